#!/usr/bin/perl
# Moving values and trajectories off the search path, in a moved extension, and through a dump.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Test::More;
use Ubtree qw(new_server);

my $node = new_server('motion', "datestyle = 'SQL, DMY'\ntimezone = 'Asia/Kolkata'");
$node->safe_psql(
    'postgres', q{
    CREATE SCHEMA "Far Away";
    ALTER EXTENSION ubtree SET SCHEMA "Far Away";
    SET search_path = public, "Far Away";
    CREATE TABLE things AS
    SELECT moving_value(i / 7.0, 0.1, '2026-02-01 10:00+00') AS m,
           (SELECT trajectory(array_agg(to_timestamp(n / 3.0)), array_agg(point(n / 7.0, i)))
            FROM generate_series(1, i) AS n) AS t,
           trajectory_query(box(point(0, 0), point(i, i)), '[2026-02-01,)') AS q
    FROM generate_series(1, 400) AS i;
    CREATE INDEX ON things (m) WHERE reaches(m, m, '(0,0),(9,9)', '[2026-02-01 10:00+00,)');
    CREATE VIEW low AS SELECT * FROM things
    WHERE reaches(m, m, '(0,0),(10,10)', '[2026-02-01 10:00+00,)')
      AND t && trajectory_query(box '(0,0),(99,99)');
    ANALYZE things;
});

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
$node->safe_psql('postgres', 'CREATE DATABASE restored');
$node->command_ok([ 'pg_dump', '--format=custom', "--file=$dump", 'postgres' ], 'dump');
$node->command_ok([ 'pg_restore', '--exit-on-error', '--dbname=restored', $dump ], 'restore');

my $digest = q{
    SELECT md5(string_agg("Far Away".moving_value_send(m) || "Far Away".trajectory_send(t) ||
                          "Far Away".trajectory_query_send(q), '' ORDER BY m))
    FROM things};
is( $node->safe_psql('restored', $digest),
    $node->safe_psql('postgres', $digest),
    'every bit is restored');
is($node->safe_psql('restored', 'SELECT count(*) FROM low'), 70, 'a restored view works');
is( $node->safe_psql(
        'restored', q{SELECT sum(cardinality("Far Away".parts_of(t, '{[2,2]}'))) FROM things}),
    398,
    'parts_of finds its array type');

# Without its operator and its constructor, the planner would guess 1% and not split the call.
like(
    $node->safe_psql(
        'postgres',
        q{EXPLAIN SELECT FROM things WHERE "Far Away".reaches(m, m, '(0,0),(99,99)', '(,)')}),
    qr/rows=400 .*reaches_by_axis/s,
    'the planner finds its support off the search path');

done_testing();
