# The aggregate scan beside writers and VACUUM. The table has 6000 rows, and the sum of `one` counts them.

setup
{
    CREATE TABLE t (a int, b int, one int DEFAULT 1, unindexed int) WITH (autovacuum_enabled = off, fillfactor = 90);
    INSERT INTO t SELECT i, dice(i, 1, 1000) FROM generate_series(1, 6000) AS i;
    DO $$ BEGIN EXECUTE format('CREATE INDEX t_idx ON t USING %s (a, b) INCLUDE (one)', method()); END $$;
    CREATE TABLE other (n int);
    CREATE FUNCTION gate(int) RETURNS boolean LANGUAGE plpgsql STABLE
    AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN true; END';
    CREATE FUNCTION totals(condition text) RETURNS text[] LANGUAGE sql SET cpu_index_tuple_cost = 1000
    RETURN rows_by('SELECT count(*), sum(one) FROM t WHERE ' || condition, ARRAY['index', 'indexonly', 'aggregate'], 'UbtreeAggregate');
}

teardown { DROP TABLE t, other; DROP FUNCTION gate, totals; }

session reader
step repeatable { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM other; }
step serializable { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step count { SELECT totals('a > 0'); }
step count_slowly { SELECT totals('a > 0 AND gate(one)'); }
step write_other { INSERT INTO other VALUES (1); }
step done { COMMIT; }

session writer
step close_gate { DO 'BEGIN PERFORM pg_advisory_lock(1); END'; }
step open_gate { DO 'BEGIN PERFORM pg_advisory_unlock(1); END'; }
step begin { BEGIN; }
step read_other { BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT count(*) FROM other; }
step delete { DELETE FROM t WHERE a > 2000; }
step delete_one { DELETE FROM t WHERE ctid = '(3,3)'; }
step insert { INSERT INTO t SELECT i, dice(i, 2, 1000) FROM generate_series(1, 5000) AS i; }
step update { UPDATE t SET unindexed = 1 WHERE a % 50 = 0; }
step vacuum { VACUUM (INDEX_CLEANUP on, TRUNCATE off) t; }
step commit { COMMIT; }
step rollback { ROLLBACK; }

# What is not committed, or is newer than the snapshot, does not count: 6000, and afterwards 4000.
permutation vacuum begin insert update delete count rollback count
permutation vacuum repeatable count insert update delete vacuum count done count

# The scan waits after its first leaf. Dead rows go, their places are reused, and leaves split: 2000.
permutation vacuum delete close_gate count_slowly vacuum insert update vacuum open_gate

# It saw the same all-visible pages a moment ago, before they were written to: 6000.
permutation vacuum close_gate count_slowly insert delete open_gate

# Each reads what the other writes, so one must fail: for a phantom, for a row on an all-visible page,
# for one that was looked up, and for one that was deleted before the scan.
permutation vacuum serializable count read_other insert write_other commit done
permutation vacuum serializable count read_other delete_one write_other commit done
permutation serializable count read_other delete_one write_other commit done
permutation vacuum serializable read_other delete_one count write_other commit done
