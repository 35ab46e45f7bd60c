#!/usr/bin/perl
# A statement's memory does not grow with its rescans, or with the rows that it inserts.
use strict;
use warnings;

use Test::More;
use Ubtree qw(@METHODS server_with_oracle setting);

my $rescans = setting('RESCANS', 10_000);
my $inserts = setting('INSERTS', 150_000);

my $node = server_with_oracle('node', "autovacuum = off\njit = off\nshared_buffers = 256MB\nmax_wal_size = 1GB");
$node->safe_psql('postgres', q{
    CREATE FUNCTION memory() RETURNS bigint LANGUAGE plpgsql
    AS 'BEGIN RETURN sum(used_bytes) FROM pg_backend_memory_contexts; END';
    CREATE FUNCTION statement_memory() RETURNS bigint LANGUAGE sql
    RETURN (SELECT sum(used_bytes) FROM pg_backend_memory_contexts WHERE name ~ 'ExecutorState|ubtree')});

# What has been added between the second of ten samples and the last. The first fills the caches.
# It must not sort the samples, because a sort takes memory as the rows go by.
sub growth
{
    my ($count) = @_;
    return "SELECT max(used) FILTER (WHERE i = $count / 10 * 10) - max(used) FILTER (WHERE i = $count / 10 * 2)";
}

sub sampled
{
    my ($count) = @_;
    return "SELECT i, CASE WHEN i % ($count / 10) = 0 THEN memory() END AS used
            FROM (SELECT generate_series(1, $count)) AS g (i) OFFSET 0";
}

sub is_flat
{
    my ($growth, $allowance, $name) = @_;
    return ok($growth =~ /^-?\d+$/ && $growth < $allowance, "$name: $growth bytes more");
}

for my $method (@METHODS)
{
    $node->safe_psql('postgres', "
        DROP TABLE IF EXISTS t, big;
        CREATE TABLE t AS
        SELECT i AS a, i % 100 AS b, point(i, i % 100) AS p, int4multirange(int4range(i, i + 2)) AS r
        FROM generate_series(0, 999) AS i;
        CREATE INDEX ON t USING $method (a, b);
        CREATE INDEX ON t USING $method (p);
        CREATE INDEX ON t USING $method (r);
        VACUUM ANALYZE t");

    for my $case (
        [ 'Index Only Scan', 'index,indexonly', 'WHERE a IN (i % 1000, 5) AND b >= 0' ],
        [ 'UbtreeAggregate', 'index,indexonly,aggregate', 'WHERE a IN (i % 1000, 5) AND b % 1000 >= i % 2' ],
        [ 'Bitmap Index Scan', 'bitmap', 'WHERE p <@ circle(point(i % 1000, i % 100), 2)' ],
        [ 'Index Cond: .r', 'index', 'WHERE r @> i % 1000' ],
        [ 'Order By', 'index', 'WHERE p <@ box(point(i % 1000, 0), point(i % 1000 + 9, 99)) ORDER BY p <-> point(0, i % 7) LIMIT 1' ])
    {
        my ($shows, $scans, $rest) = @$case;
        my $query = "${\ growth($rescans)} FROM (${\ sampled($rescans)}) AS s,
            LATERAL (SELECT count(*) FROM (SELECT FROM t $rest) AS f) AS found (n)
            WHERE n > 0";
        is_flat($node->safe_psql('postgres', "
            SET cpu_index_tuple_cost = 1; SET enable_sort = off; SET enable_memoize = off;
            SELECT btrim((rows_by(\$\$$query\$\$, '{$scans}', 'Nested Loop.*$shows'))[1], '()')"),
            32_000, "$method, $rescans rescans, $shows");
    }

    # Each new generation takes two copies of its map.
    is_flat($node->safe_psql('postgres', "
        CREATE TABLE big (i int, b int, used bigint);
        CREATE INDEX big_idx ON big USING $method (i, b);
        INSERT INTO big SELECT i, hashint4(i), used FROM (${\ sampled($inserts)}) AS s;
        ${\ growth($inserts)} FROM big"),
        500_000, "$method, $inserts inserts");
    is($node->safe_psql('postgres', "SELECT entries, generations > 1 FROM ubtree_stats('big_idx')"),
        "$inserts|t", "$method: which opened generations");

    # The difference between the first partition and the last, for each of those between.
    is_flat($node->safe_psql('postgres', "
        CREATE TABLE spread_$method (part int, a int, b int, used bigint) PARTITION BY LIST (part);
        SELECT format('CREATE TABLE ${method}_%s PARTITION OF spread_$method FOR VALUES IN (%1\$s)', generate_series(0, 20)) \\gexec
        CREATE INDEX ON spread_$method USING $method (a, b);
        INSERT INTO spread_$method
        SELECT i / 3000, i * 7919 % 10007, i, CASE WHEN i % 3000 = 2999 THEN statement_memory() END
        FROM (SELECT generate_series(0, 21 * 3000 - 1)) AS numbers (i);
        SELECT (max(used) - min(used)) / 20 FROM spread_$method"),
        8_000, "$method, each partition of an insert");
}

done_testing();
