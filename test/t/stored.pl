#!/usr/bin/perl
# Index files and values that were written once, by tools/freeze.sh, can still be read and changed.
use strict;
use warnings;

use File::Basename;
use IO::Uncompress::Gunzip qw(gunzip $GunzipError);
use Stored qw($STORED stored_indexes run_for restore_indexes reads_as_stored);
use Test::More;
use Ubtree qw(server_with_oracle);

my $node = server_with_oracle('stored', "autovacuum = off\nmax_prepared_transactions = 1");

# New rows split the stored pages, and VACUUM merges them.
my $changes = qq{
    \\i $STORED/enter.sql
    INSERT INTO t SELECT t.* FROM t, generate_series(1, 1500 / (SELECT count(*) FROM t) + 1);
    \\i $STORED/answers.sql
    DELETE FROM t WHERE (ctid::text::point)[1]::int % 4 <> 0;
    VACUUM t;
    \\i $STORED/answers.sql
};

# Whether a transaction fails that inserts `word` after another has looked for 'unseen' in vain.
sub skew_fails
{
    my ($index, $word) = @_;
    my $begin = "\\i $STORED/enter.sql\nBEGIN ISOLATION LEVEL SERIALIZABLE;";
    run_for($node, $index, qq{
        CREATE TABLE public.flag ();
        $begin
        SELECT rows_by(\$\$SELECT c FROM t WHERE word = 'unseen'\$\$, '{index}', 'Index Cond');
        INSERT INTO public.flag DEFAULT VALUES;
        PREPARE TRANSACTION 'reader';});
    my $failed = !eval {
        run_for($node, $index, "$begin TABLE public.flag; INSERT INTO t (word) VALUES ('$word'); COMMIT");
        1;
    } && $@ =~ /could not serialize/;
    $node->safe_psql('postgres', "COMMIT PREPARED 'reader'; DROP TABLE public.flag");
    return $failed ? 1 : 0;
}

# The planner derives conditions from these, whatever the format.
my %derived = (
    times => [
        "(d, tm) < ('2000-01-01', '9:00')", "(span, d) > ('31 days', '2000-01-01')",
        "(tz, ts) OVERLAPS (date '1970-01-03', date '1970-01-01')"
    ],
    ranges => [ 'lower(whole) < 4 OR upper(period) IS NULL', 'upper(amount) = 3' ]);

my @formats = glob "$STORED/format-*";
ok(@formats > 0, 'there are stored files');
for my $format (@formats)
{
    my @indexes = stored_indexes($format);
    restore_indexes($node, @indexes);

    for my $index (@indexes)
    {
        my $name = basename($format) . ", $index->{case}, $index->{method}";
        my $answers = reads_as_stored($node, $index, "$name: read");

        my ($stored, $grown, $shrunk) = ($answers . run_for($node, $index, $changes)) =~ /^(\d+) entries/mg;
        ok($stored < $grown && $shrunk < $grown, "$name: written to");

        if ($index->{case} eq 'times')
        {
            my $nearest = qq{
                \\i $STORED/enter.sql
                SELECT checked_order(\$\$SELECT d |-| '2000-01-01' FROM t ORDER BY 1 LIMIT 50\$\$),
                       checked(\$\$SELECT span |-| '31 days' FROM t WHERE span <> '1 day' ORDER BY 1 LIMIT 50\$\$)};
            is(run_for($node, $index, $nearest), '50|50', "$name: nearest first");
        }

        for my $condition (@{ $derived{ $index->{case} } // [] })
        {
            is(run_for($node, $index, "\\i $STORED/enter.sql\nSELECT checked(\$\$SELECT * FROM t WHERE $condition\$\$) > 0"),
                't', "$name: $condition");
        }

        next if $index->{case} ne 'labels';
        is_deeply([ map { skew_fails($index, $_) } qw(unseen other) ], [ 1, 0 ], "$name: predicate locks");

        # Format 1 meets operators that are younger than it is, and a rebuild moves it on.
        my $younger = qq{
            \\i $STORED/enter.sql
            SELECT ubtree_format('t_idx'), min(checked('SELECT * FROM t WHERE ' || condition)) > 0
            FROM unnest(ARRAY[\$\$word > 'ab'\$\$, \$\$word LIKE 'abab%'\$\$, \$\$code <= '2'\$\$,
                              \$\$address << '192.0.2.0/24'\$\$, \$\$word ^@ ANY ('{abab,x}')\$\$,
                              \$\$word <> 'abab'\$\$, \$\$code <> '2'\$\$, \$\$address <> '2001:db8::3'\$\$,
                              \$\$u <> md5('2')::uuid\$\$, \$\$c >= 'green'\$\$]) AS condition;};
        is(run_for($node, $index, "$younger REINDEX TABLE t; $younger"), substr($format, -1) . "|t\n2|t",
            "$name: all conditions, before and after REINDEX");
    }

    gunzip("$format/values.gz", \my $values) or BAIL_OUT($GunzipError);
    my $queries = join '', map {
        my ($type, $bytes) = split /\|/;
        "SELECT '$type', '$bytes', encode(${type}_send(v), 'hex'), v FROM CAST(bytea '\\x$bytes' AS $type) AS v;\n"
    } split /\n/, $values;
    is($node->safe_psql('postgres', "BEGIN;\n\\i $STORED/forms.sql\n$queries ROLLBACK") . "\n",
        $values, basename($format) . ': values');
}

is($node->safe_psql('postgres', q{
    SELECT opcname, amname FROM pg_opclass AS c JOIN pg_am AS m ON m.oid = opcmethod
    WHERE amname IN ('ubtree', 'bubtree') AND NOT EXISTS (SELECT FROM pg_index WHERE c.oid = ANY (indclass))}),
    '', 'every operator class is in some stored index');

done_testing();
