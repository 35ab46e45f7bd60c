#!/usr/bin/perl
# Index files and values that were written once, by tools/freeze.sh, can still be read and changed.
use strict;
use warnings;

use File::Basename;
use IO::Uncompress::Gunzip qw(gunzip $GunzipError);
use PostgreSQL::Test::Utils;
use Stage qw($STAGE add_oracle);
use Test::More;
use Ubtree qw(new_server);

my $folder = "$STAGE/test/stored";
my $node = new_server('stored', 'autovacuum = off');
add_oracle($node);

# Runs psql's input with the variables of a stored index.
sub run_for
{
    my ($index, $input) = @_;
    return $node->safe_psql('postgres', $input,
        extra_params => [ "--set=case=$index->{case}", "--set=method=$index->{method}" ]);
}

# New rows split the stored pages, and VACUUM merges them.
my $changes = qq{
    \\i $folder/enter.sql
    INSERT INTO t SELECT t.* FROM t, generate_series(1, 1500 / (SELECT count(*) FROM t) + 1);
    \\i $folder/answers.sql
    DELETE FROM t WHERE (ctid::text::point)[1]::int % 4 <> 0;
    VACUUM t;
    \\i $folder/answers.sql
};

my @formats = glob "$folder/format-*";
ok(@formats > 0, 'there are stored files');
for my $format (@formats)
{
    my @indexes = map { /(\w+)\.(\w+)\.gz$/ ? { case => $1, method => $2, file => $_ } : () } glob "$format/*";
    $node->safe_psql('postgres', "DROP SCHEMA IF EXISTS " . join(', ', map { "$_->{case}_$_->{method}" } @indexes) . ' CASCADE');

    # Each case makes its table anew, and then the stored file takes the place of its index.
    $_->{path} = run_for($_, "\\i $folder/create.sql\nSELECT pg_relation_filepath('t_idx')") for @indexes;
    $node->stop;
    for my $index (@indexes)
    {
        gunzip($index->{file}, $node->data_dir . "/$index->{path}") or BAIL_OUT($GunzipError);
    }
    $node->start;

    for my $index (@indexes)
    {
        my $name = basename($format) . ", $index->{case}, $index->{method}";
        my $answers = slurp_file($index->{file} =~ s/gz$/txt/r);
        is(run_for($index, "\\i $folder/answers.sql") . "\n", $answers, "$name: read");

        my ($stored, $grown, $shrunk) = ($answers . run_for($index, $changes)) =~ /^(\d+) entries/mg;
        ok($stored < $grown && $shrunk < $grown, "$name: written to");
    }

    gunzip("$format/values.gz", \my $values) or BAIL_OUT($GunzipError);
    my $queries = join '', map {
        my ($type, $bytes) = split /\|/;
        "SELECT '$type', '$bytes', encode(${type}_send(v), 'hex'), v FROM CAST(bytea '\\x$bytes' AS $type) AS v;\n"
    } split /\n/, $values;
    is($node->safe_psql('postgres', "BEGIN;\n\\i $folder/forms.sql\n$queries ROLLBACK") . "\n",
        $values, basename($format) . ': values');
}

is($node->safe_psql('postgres', q{
    SELECT opcname, amname FROM pg_opclass AS c JOIN pg_am AS m ON m.oid = opcmethod
    WHERE amname IN ('ubtree', 'bubtree') AND NOT EXISTS (SELECT FROM pg_index WHERE c.oid = ANY (indclass))}),
    '', 'every operator class is in some stored index');

done_testing();
