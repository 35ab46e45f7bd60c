#!/usr/bin/perl
# ubtree_postgis: installed in any schema, used by a connection's first query, dumped, and dropped.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Test::More;
use Ubtree qw(has_postgis new_server);

if (!has_postgis())
{
  SKIP: { skip 'this server has no PostGIS', 1; }
    done_testing();
    exit;
}

my $node = new_server('postgis', "autovacuum = off\nenable_seqscan = off\njit = off");
$node->safe_psql('postgres', 'CREATE ROLE keeper; CREATE DATABASE apart OWNER keeper; CREATE DATABASE restored');

# No schema of the three extensions is on the search path. The owner has put a decoy beside PostGIS.
$node->safe_psql('apart', q{
    CREATE SCHEMA "G is" AUTHORIZATION keeper; CREATE SCHEMA two; CREATE SCHEMA three AUTHORIZATION keeper; CREATE SCHEMA "F our";
    CREATE EXTENSION postgis SCHEMA "G is"; CREATE EXTENSION ubtree SCHEMA two;
    SET SESSION AUTHORIZATION keeper;
    CREATE FUNCTION "G is".decoy("G is".geography, "G is".geography) RETURNS boolean RETURN false;
    CREATE OPERATOR "G is".&&~ (LEFTARG = "G is".geography, RIGHTARG = "G is".geography, FUNCTION = "G is".decoy);
    CREATE EXTENSION ubtree_postgis SCHEMA three;
    RESET SESSION AUTHORIZATION;
    ALTER EXTENSION ubtree_postgis SET SCHEMA "F our";
    CREATE TABLE t AS SELECT i, g, g::"G is".geography AS on_earth FROM generate_series(1, 80) AS i, "G is".ST_Point(i, i, 4326) AS g;
    CREATE INDEX ON t USING bubtree (g, i);
    CREATE INDEX ON t USING ubtree (on_earth)});

# Each query has a connection of its own.
sub is_served
{
    my ($database) = @_;
    my $point = q{'SRID=4326;POINT(7 7.1)'};
    my %plans = (
        qq{WHERE "G is".ST_DWithin(g, $point, 1.4) ORDER BY i} => qr/Index Cond: \(g OPERATOR\("G is".&&\)/,
        qq{WHERE "G is".ST_DWithin($point, on_earth, 155000) ORDER BY i} => qr/Index Cond: \(on_earth OPERATOR\("F our".&&~\)/,
        qq{ORDER BY on_earth OPERATOR("G is".<->) $point LIMIT 2} => qr/Order By: \(on_earth /);
    for my $rest (sort keys %plans)
    {
        like($node->safe_psql($database, "EXPLAIN SELECT i FROM t $rest"), $plans{$rest}, "$database: plan of $rest");
        is($node->safe_psql($database, "SELECT i FROM t $rest"), "7\n8", "$database: rows of $rest");
    }
    return;
}

is_served('apart');
my ($dump) = run_command([ 'pg_dump', $node->connstr('apart') ]);
$node->safe_psql('restored', $dump);
is_served('restored');

is( $node->safe_psql('apart', q{
        SELECT pg_describe_object(classid, objid, 0) FROM pg_depend JOIN pg_extension AS e ON e.oid = refobjid
        WHERE deptype = 'e' AND extname = 'ubtree_postgis' AND obj_description(objid, classid::regclass::name) IS NULL}),
    '', 'every object has a comment');
is( $node->safe_psql('apart', q{
        DROP EXTENSION ubtree_postgis CASCADE;
        SELECT count(*) FROM pg_opfamily WHERE opfnamespace = '"F our"'::regnamespace;
        SELECT count(*) FROM t}),
    "0\n80", 'dropping it leaves no family, and all rows');

done_testing();
