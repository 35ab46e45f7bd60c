#!/usr/bin/perl
# A statement that fails midway leaves no lock, pin, file or broken tree behind.
use strict;
use warnings;

use Test::More;
use Ubtree qw(@METHODS log_is_clean server_with_oracle);

my $node = server_with_oracle('node', "autovacuum = off\nmaintenance_work_mem = 1MB");
$node->safe_psql('postgres', q{
    CREATE EXTENSION pg_buffercache;
    CREATE FUNCTION trip(b int) RETURNS int LANGUAGE sql IMMUTABLE RETURN b + 0 / (b + 1);

    -- Unlike a function in SQL, this does not notice the cancel itself.
    CREATE FUNCTION cancel(pid int) RETURNS boolean LANGUAGE internal STABLE AS 'pg_cancel_backend';
    CREATE TABLE me (pid int);
    CREATE FUNCTION pages_before_cancel(query text) RETURNS bigint LANGUAGE plpgsql
    SET enable_seqscan = off SET enable_indexscan = off AS $$
    DECLARE
        before CONSTANT bigint := pg_stat_get_xact_blocks_fetched('t_idx'::regclass);
    BEGIN
        DELETE FROM me;
        INSERT INTO me VALUES (pg_backend_pid());
        EXECUTE query;
        RETURN NULL;
    EXCEPTION WHEN query_canceled THEN
        RETURN pg_stat_get_xact_blocks_fetched('t_idx'::regclass) - before;
    END
    $$;

    CREATE PROCEDURE cancel_build(wanted text, workers int) LANGUAGE plpgsql AS $$
    BEGIN
        LOOP
            PERFORM pg_cancel_backend(pid) FROM pg_stat_progress_create_index AS p
            WHERE phase ~ wanted AND (phase !~ 'loading' OR tuples_total = 40000 AND tuples_done > 0)
              AND EXISTS (SELECT FROM pg_stat_activity WHERE leader_pid = p.pid) = (workers > 0);
            EXIT WHEN FOUND;
            COMMIT;
        END LOOP;
    END
    $$});

# It stays connected, and so would keep what it has leaked.
my $session = $node->background_psql('postgres', on_error_stop => 0);
my $pid = $session->query_safe("SET work_mem = '64kB'; SELECT pg_backend_pid();");

sub files
{
    return $node->safe_psql('postgres', "
        CHECKPOINT;
        SELECT count(*) FROM pg_database, pg_ls_dir('base/' || oid) AS name
        WHERE datname = 'postgres' AND name ~ '^\\d+\$'");
}

sub nothing_is_left
{
    my ($name) = @_;
    return is($node->safe_psql('postgres', "
        SELECT (SELECT count(*) FROM pg_locks WHERE pid = $pid),
               (SELECT count(*) FROM pg_buffercache WHERE pinning_backends > 0 AND relfilenode IN
                   (pg_relation_filenode('t'), pg_relation_filenode('t_idx'))),
               (SELECT count(*) FROM pg_ls_tmpdir()),
               (SELECT count(*) FROM pg_stat_activity WHERE leader_pid = $pid)"),
        '0|0|0|0', "$name: no lock, pin, temporary file or worker");
}

for my $method (@METHODS)
{
    my $rows = 'SELECT i, dice(i, 1, 100000), int4multirange(int4range(i, i + 1)) FROM generate_series';
    $node->safe_psql('postgres', "
        DROP TABLE IF EXISTS t;
        CREATE TABLE t (a, b, r) AS $rows(1, 40000) AS i;
        CREATE INDEX t_idx ON t USING $method (a, trip(b), r);
        VACUUM ANALYZE t");
    my $files = files();
    my $leaves = $node->safe_psql('postgres', "SELECT leaves FROM ubtree_stats('t_idx')");

    my $small = 'SET LOCAL temp_file_limit = 100; SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off;';
    for my $case (
        [ 'a build without room', '53400', "$small REINDEX INDEX t_idx" ],
        [ 'a check without room', '53400', "$small SELECT ubtree_check('t_idx', true)" ],
        [ 'a scan of parts without room', '53400', "$small SELECT sum(b) FROM t WHERE r && int4range(0, NULL)" ],
        [ 'an ordered scan without room', '53400',
            "$small SET LOCAL enable_sort = off; SELECT sum(a) FROM (SELECT a FROM t ORDER BY a) AS s" ],
        [ 'an expression in a build', '22012', "CREATE INDEX ON t USING $method (a, trip(39000 - a))" ],
        [ 'an expression in an insert', '22012', 'INSERT INTO t SELECT i, 9000 - i FROM generate_series(1, 9999) AS i' ])
    {
        my ($what, $state, $statements) = @$case;
        like($session->query_safe("SELECT error_of(\$\$$statements\$\$);"), qr/^$state/, "$method: $what");
        nothing_is_left("$method, $what");
    }
    cmp_ok($node->safe_psql('postgres', "SELECT leaves FROM ubtree_stats('t_idx')"),
        '>', $leaves, "$method: the failed insert had split leaves");

    # The cancel arrives while the key is computed. A bitmap scan returns only once it is complete.
    like($session->query_safe(
            "SELECT pages_before_cancel('SELECT (SELECT sum(b) FROM t WHERE a > cancel(pid)::int) FROM me');"),
        qr/^[1-9]$/, "$method: a scan of $leaves leaves stops within a few pages");
    nothing_is_left("$method, a cancelled scan");

    my $aggregate = 'SELECT (SELECT count(*) FROM t WHERE a > cancel(pid)::int) FROM me';
    like($session->query_safe("SELECT plan_of('$aggregate') ~ 'UbtreeAggregate', pages_before_cancel('$aggregate');"),
        qr/^t\|[1-9]$/, "$method: so does an aggregate scan");
    nothing_is_left("$method, a cancelled aggregate scan");

    # The build is repeated until it is caught in the phase.
    for my $workers (0, 2)
    {
        $node->safe_psql('postgres', "ALTER TABLE t SET (parallel_workers = $workers)");
        for my $phase ('scanning table', 'sorting entries', 'loading entries')
        {
            $session->query_until(qr/started/, "\\echo started
                DO \$\$ BEGIN LOOP REINDEX INDEX t_idx; END LOOP; EXCEPTION WHEN query_canceled THEN END \$\$;\n");
            $node->safe_psql('postgres', "SET statement_timeout = '180s'; CALL cancel_build('$phase', $workers)");
            $session->query_safe('SELECT;');
            nothing_is_left("$method, a build with $workers workers cancelled while $phase");
        }
    }

    is(files(), $files, "$method: no file of an abandoned build");
    is($session->query_safe("SELECT checked('SELECT a FROM t WHERE a <= 5000') FROM ubtree_check('t_idx', true);"),
        5000, "$method: the index is sound");
}
$session->quit;
log_is_clean($node, 'the server found nothing leaked', 'terminating background worker');

done_testing();
