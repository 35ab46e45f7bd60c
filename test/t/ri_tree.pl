#!/usr/bin/perl
# An RI-tree works with the extension off the search path, and comes through dump and restore.
use strict;
use warnings;

use Test::More;
use Ubtree qw(new_server);

my $node = new_server('ri_tree', '');
$node->safe_psql('postgres', q{
    CREATE SCHEMA "Our Schema";
    ALTER EXTENSION ubtree SET SCHEMA "Our Schema";
    CREATE TABLE spans AS
    SELECT i AS "Lower", i + abs(i) % 70 AS upper, i % 13 AS value FROM generate_series(-500, 2000) AS i;
    CREATE TABLE stays AS
    SELECT daterange(date '2020-01-01' + i, date '2020-01-01' + i + i % 30) AS days, i % 7 AS room
    FROM generate_series(1, 500) AS i;
    SELECT "Our Schema".ri_create_indexes('spans', 'Lower', 'upper', 'value', 'hilbert-full-mix');
    SELECT "Our Schema".ri_create_indexes('stays', 'days', 'days', 'room', 'plain');
    CREATE VIEW in_march AS
    SELECT * FROM "Our Schema".ri_search(NULL::stays, '2020-03-01', '2020-03-31', '2');
    CREATE DATABASE restored});

my $dump = $node->basedir . '/dump';
$node->command_ok(['pg_dump', '--format=custom', "--file=$dump", 'postgres'], 'dump');
$node->command_ok(['pg_restore', '--exit-on-error', '--dbname=restored', $dump], 'restore');

my @searches = (
    [   'spans', '"Our Schema".ri_search(NULL::spans, 100, 400, 3, 8)',
        '"Lower" <= 400 AND upper >= 100 AND value BETWEEN 3 AND 8'
    ],
    ['stays', 'in_march', q{days && '[2020-03-01,2020-03-31]' AND room >= 2}]);
for my $database (qw(postgres restored))
{
    for my $search (@searches)
    {
        my ($table, $source, $condition) = @$search;
        my $expected = $node->safe_psql($database, "SELECT t FROM $table AS t WHERE $condition ORDER BY t");
        my $found = $node->safe_psql($database, "
            BEGIN;
            SELECT t FROM $source AS t ORDER BY t;
            SELECT pg_stat_get_xact_numscans('$table'::regclass)");
        is($found, "$expected\n0", "$database: $table is searched with no sequential scan");
    }
}

is( $node->safe_psql('restored', q{
        SELECT FROM "Our Schema".ri_drop_indexes('spans');
        SELECT FROM "Our Schema".ri_drop_indexes('stays');
        SELECT count(*) FROM pg_indexes WHERE schemaname = 'public'}),
    0, 'the restored indexes can be dropped');

done_testing();
