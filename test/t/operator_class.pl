#!/usr/bin/perl
# Builds the example of docs/operator-classes.md against the installed headers, and uses it.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Test::More;
use Ubtree qw(@METHODS new_server);

# The extension is installed in a private copy of PostgreSQL, and the example goes there too.
my $root = "$ENV{TESTDIR}/install";
my ($includes) = run_command([ $ENV{PG_CONFIG}, '--includedir-server' ]);
local $ENV{MAKEFLAGS} = '';
local $ENV{CCACHE_DISABLE} = 1;
my $folder = PostgreSQL::Test::Utils::tempdir();
system_or_bail('cp', '-R', 't/circles', $folder);
command_ok(
    [
        'make', '-C', "$folder/circles", 'install', "DESTDIR=$root",
        "UBTREE_HEADERS=$root$includes/extension/ubtree"
    ],
    'the example compiles');

my $node = new_server('main', '');
$node->safe_psql(
    'postgres', q{
    CREATE EXTENSION circles;
    CREATE TABLE masts AS
    SELECT id, circle(point(id * 37 % 1000, id * 91 % 997), id % 30) AS reach
    FROM generate_series(1, 5000) AS id
    UNION ALL VALUES (-1, circle '(0,0),Infinity'), (-2, '(NaN,0),1'), (-3, '(0,0),NaN'), (-4, NULL)});

my $query = q{
    SELECT p, ARRAY(SELECT id FROM masts WHERE reach @> p ORDER BY id)
    FROM unnest(ARRAY[point '(37,92)', '(500,500)', '(-0,0)', '(Infinity,0)']) AS p};
my $expected = $node->safe_psql('postgres', $query);
for my $method (@METHODS)
{
    $node->safe_psql('postgres', "CREATE INDEX masts_idx ON masts USING $method (reach)");
    like($node->safe_psql('postgres', "SET enable_seqscan = off; EXPLAIN $query"),
        qr/Index Cond: \(reach \@>/, "$method is searched");
    is($node->safe_psql('postgres', "SET enable_seqscan = off; $query"),
        $expected, "$method finds what a scan finds");
    $node->safe_psql('postgres', "SELECT ubtree_check('masts_idx', true); DROP INDEX masts_idx");
}
is( $node->safe_psql(
        'postgres', "SELECT bool_and(amvalidate(oid)) FROM pg_opclass WHERE opcname = 'circle_ops'"),
    't',
    'the classes are valid');

done_testing();
