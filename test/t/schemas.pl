#!/usr/bin/perl
# The extension in a schema that is not on the search path: created, moved, dumped and dropped.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Test::More;
use Ubtree qw(@METHODS server_with_oracle);

my $node = server_with_oracle('schemas', 'autovacuum = off');

# The number of rows in each catalog of the database.
my $catalogs = q{
    SELECT format('SELECT %L, count(*) FROM %I', relname, relname) FROM pg_class
    WHERE relnamespace = 'pg_catalog'::regnamespace AND relkind = 'r' AND NOT relisshared
    ORDER BY relname \gexec};
$node->safe_psql('postgres', 'DROP EXTENSION ubtree; CREATE SCHEMA "Far Away"; CREATE SCHEMA moved');
my $without = $node->safe_psql('postgres', $catalogs);

$node->safe_psql('postgres', 'CREATE EXTENSION ubtree SCHEMA "Far Away"');
$node->safe_psql('postgres', qq{
    CREATE TABLE t_$_ AS
    SELECT dice(i, 1, 1000) AS a, i % 3 = 0 AS flag, point(dice(i, 2, 100), dice(i, 3, 100)) AS p,
           int4range(i, i + dice(i, 4, 50)) AS r, int4multirange(int4range(i, i + 2), int4range(i + 9, i + 11)) AS parts,
           "Far Away".moving_value(i, i % 5, '2026-01-01 00:00+00') AS m
    FROM generate_series(1, 1000) AS i;
    CREATE INDEX plain_$_ ON t_$_ USING $_ (a, flag, p) INCLUDE (r)
    WITH (curve = hilbert, weights = '4, 1, 2', fillfactor = 40, min_fill = 20);
    CREATE INDEX partial_$_ ON t_$_ USING $_ (r, m, (a % 7)) WHERE NOT flag;
    CREATE INDEX parts_$_ ON t_$_ USING $_ (parts "Far Away".multirange_ops (max_entries = 1));
    ANALYZE t_$_}) for @METHODS;

sub indexes_work
{
    my ($database, $schema, $when) = @_;
    my @conditions = (
        'a BETWEEN 100 AND 300', 'flag', q{p <@ circle '(50,50),20'}, 'parts @> 500',
        q{a <@ '{[1,50),[900,)}'::int4multirange},
        "NOT flag AND $schema.allen_holds(r, 'during', int4range(100, 400))",
        "NOT flag AND $schema.reaches(m, 300, 400, timestamptz '2026-01-01 00:01+00')");
    for my $method (@METHODS)
    {
        my @checks = map { "checked(\$\$SELECT a FROM t_$method WHERE $_\$\$, 'Index Cond')" } @conditions;
        push @checks, "checked_order('SELECT a FROM t_$method WHERE flag ORDER BY a DESC')";
        $node->safe_psql($database, "
            INSERT INTO t_$method SELECT * FROM t_$method LIMIT 100;
            SELECT $schema.ubtree_check(indexrelid, true) FROM pg_index WHERE indrelid = 't_$method'::regclass");
        cmp_ok($node->safe_psql($database, 'SELECT least(' . join(', ', @checks) . ')'),
            '>', 0, "$method: $when");
    }
    return;
}

indexes_work('postgres', '"Far Away"', 'off the search path');
$node->safe_psql('postgres', 'ALTER EXTENSION ubtree SET SCHEMA moved');
indexes_work('postgres', 'moved', 'in another schema');
is($node->safe_psql('postgres', q{
    SELECT pg_describe_object(classid, objid, 0) FROM pg_depend
    WHERE (refclassid, refobjid) = ('pg_namespace'::regclass, '"Far Away"'::regnamespace)}),
    '', 'nothing stays behind in the first schema');

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump.sql';
$node->command_ok([ 'pg_dump', "--file=$dump", 'postgres' ], 'dump');
$node->safe_psql('postgres', 'CREATE DATABASE restored');
$node->safe_psql('restored', slurp_file($dump));
my $definitions = q{SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' ORDER BY indexname};
my $restored = $node->safe_psql('restored', $definitions);
is($restored, $node->safe_psql('postgres', $definitions), 'indexes are restored as they were');
like($restored, qr/max_entries='1'.*curve=hilbert, weights='4, 1, 2'/s, 'with their options');
indexes_work('restored', 'moved', 'after a restore');

my (undef, undef, $refusal) = $node->psql('postgres', 'DROP EXTENSION ubtree');
like($refusal, qr/index plain_$_ depends on/, "$_: an index holds the extension") for @METHODS;
$node->safe_psql('postgres', 'DROP EXTENSION ubtree CASCADE');

# The library, and so its planner hook, stays loaded in a session that drops the extension.
is($node->safe_psql('restored', q{
    SELECT count(*) > 0 FROM t_ubtree WHERE flag;
    DROP EXTENSION ubtree CASCADE;
    CREATE INDEX ON t_ubtree (a);
    SELECT checked('SELECT a FROM t_ubtree WHERE flag AND a < 100 ORDER BY a') > 0;
    CREATE EXTENSION ubtree;
    CREATE INDEX ON t_bubtree USING bubtree (a, flag);
    SELECT checked_order('SELECT a FROM t_bubtree WHERE flag ORDER BY a') > 0}),
    "t\nt\nt", 'a session goes on without the extension, and with a new one');

$node->safe_psql('postgres', "DROP TABLE t_$_") for @METHODS;
is($node->safe_psql('postgres', $catalogs), $without, 'DROP EXTENSION leaves nothing in any catalog');

done_testing();
