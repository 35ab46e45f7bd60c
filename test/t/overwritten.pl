#!/usr/bin/perl
# Random bytes of real index files are overwritten. Whatever is then done ends with an error or an
# answer, never with a crash or a hang.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Test::More;
use Ubtree qw(@METHODS server_with_oracle setting);

srand setting('SEED', 1);
my ($PAGE, $BODY) = (8192, 24);
my $node = server_with_oracle('node', "autovacuum = off\njit = off\nenable_seqscan = off\nenable_sort = off");

$node->safe_psql('postgres', "
    CREATE TABLE source AS
    SELECT i AS a, nullif(dice(i, 1, 1000), 7) / 3.0::float8 AS f, date '2020-01-01' + dice(i, 2, 900) AS d,
           point(dice(i, 3, 1000), dice(i, 4, 1000)) AS p, int8range(nullif(i, 9), i + dice(i, 5, 9)) AS s,
           int4multirange(int4range(i, i + 2), int4range(i + 5, i + 9)) AS r
    FROM generate_series(1, 700) AS i");

my @USES = (
    "SELECT ubtree_check('TABLE_idx', true)",
    "SELECT ubtree_stats('TABLE_idx'), length(ubtree_svg('TABLE_idx'))",
    "SELECT count(*) FROM ubtree_regions('TABLE_idx')",
    'SELECT max(length((a, f, d, p, s)::text)) FROM (SELECT a, f, d, p, s FROM TABLE WHERE a > 0 OFFSET 0) AS s',
    'SELECT max(length((a, f, d, p, s)::text)), sum(a), min(d) FROM TABLE WHERE a > 0',
    'SELECT a / 50, sum(a * 2), max(f) FROM TABLE GROUP BY 1, d OFFSET 999',
    'SELECT max(length(r::text)) FROM TABLE WHERE r && int4range(50, 600) AND f < 300',
    "SELECT sum(f) FROM (SELECT f FROM TABLE WHERE s && int8range(5, 500) ORDER BY d DESC) AS s",
    "SELECT p <-> point '(3,4)' FROM TABLE WHERE p <@ circle '((9,9),700)' ORDER BY 1 OFFSET 999",
    'SET enable_indexscan = off; SELECT sum(f) FROM TABLE WHERE a > 5; RESET enable_indexscan',
    'INSERT INTO TABLE SELECT * FROM source WHERE a % 2 = 0',
    "SELECT ubtree_reorganize('TABLE_idx')",
    'DELETE FROM TABLE WHERE a + 0 > 100; VACUUM TABLE');

# Most of what steers a reader is near the start of a page.
sub scribble
{
    my ($contents) = @_;
    my $page = $PAGE * int rand length($$contents) / $PAGE;
    my $reach = (100, 700, $PAGE)[ rand 3 ];
    substr $$contents, $page + rand $reach, 1, chr((0, 255, rand 256, rand 8)[ rand 4 ]) for 0 .. rand 8;
    return;
}

# The server accepts any header in which the free space starts before it ends.
sub end_free_space_early
{
    my ($contents) = @_;
    for (my $page = 0; $page < length $$contents; $page += $PAGE)
    {
        substr $$contents, $page + 14, 2, substr $$contents, $page + 12, 2;
    }
    return;
}

sub end_used_part_early
{
    my ($contents) = @_;
    for (my $page = 0; $page < length $$contents; $page += $PAGE)
    {
        substr $$contents, $page + 12, 2, pack 'v', $BODY;
    }
    return;
}

my @damages = (\&end_free_space_early, \&end_used_part_early, (\&scribble) x setting('DAMAGES', 12));
my %damage_of;
for my $method (@METHODS)
{
    $damage_of{"${method}_$_"} = $damages[$_] for keys @damages;
}
my @tables = sort keys %damage_of;
my @paths = split /\n/, $node->safe_psql('postgres', join '', map { "
    CREATE TABLE $_ AS TABLE source;
    CREATE INDEX ${_}_idx ON $_ USING ${\ s/_.*//r} (a, f, d, p, s, r);
    VACUUM $_;
    SELECT pg_relation_filepath('${_}_idx');" } @tables);

$node->stop;
for my $i (keys @tables)
{
    my $path = $node->data_dir . "/$paths[$i]";
    my $contents = slurp_file($path);
    $damage_of{ $tables[$i] }->(\$contents);
    open my $file, '>:raw', $path or BAIL_OUT("$path: $!");
    print {$file} $contents;
    close $file;
}
$node->start;

my ($noticed, @faults) = (0);
for my $table (@tables)
{
    my ($status, undef, $errors) = $node->psql('postgres',
        join(";\n", "SET statement_timeout = '30s'", @USES) =~ s/(?<!AS )TABLE/$table/gr,
        on_error_stop => 0, extra_params => ['--set=VERBOSITY=sqlstate']);
    ++$noticed if $errors =~ /XX002/;

    # Neither a cancel nor a mistake in the statements above.
    next if $status == 0 && $errors !~ /ERROR: +(?:57|42)/;
    push @faults, "$table: $errors";
    last;
}
is(join("\n", @faults), '', 'no crash or hang on ' . @tables . ' damaged indexes');
cmp_ok($noticed, '>', @tables / 4, "$noticed of them were reported as corrupted");

done_testing();
