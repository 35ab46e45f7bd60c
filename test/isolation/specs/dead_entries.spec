# A scan removes the entries of rows that are dead to all, and of no others.

setup
{
    CREATE TABLE t (a int, b int, filler char(350) DEFAULT '') WITH (autovacuum_enabled = off);
    INSERT INTO t SELECT i, i FROM generate_series(1, 200) AS i;
    DO $$ BEGIN EXECUTE format('CREATE INDEX t_idx ON t USING %s (a, b)', method()); END $$;
}

teardown { DROP TABLE t; }

session old
setup { SET enable_seqscan = off; }
step snapshot { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM t; }
step look { SELECT checked('SELECT a FROM t WHERE a > 0'); }
# Others work out anew which rows are dead once another transaction has ended.
step leave { DO $$ BEGIN PERFORM pg_current_xact_id(); END $$; COMMIT; }

session reader
setup
{
    SET enable_seqscan = off;
    SET enable_bitmapscan = off;
}
step scan { SELECT checked('SELECT a FROM t WHERE a > 0'); }
step open
{
    BEGIN;
    DECLARE rows NO SCROLL CURSOR FOR SELECT a FROM t WHERE a > 0;
    FETCH 1 FROM rows;
}
step close { COMMIT; }

session writer
step delete_few { DELETE FROM t WHERE a + 0 <= 20; }
step delete_many { DELETE FROM t WHERE a + 0 <= 100; }
step vacuum { VACUUM (INDEX_CLEANUP on) t; }
step reuse
{
    WITH new AS (INSERT INTO t SELECT i, i FROM generate_series(1, 10) AS i RETURNING ctid)
    SELECT min(ctid), max(ctid) FROM new;
}
step churn
{
    DO $$ BEGIN FOR i IN 1..20 LOOP UPDATE t SET b = b + 1; COMMIT; END LOOP; END $$;
}
step state { SELECT entries, ubtree_check('t_idx', true) FROM ubtree_stats('t_idx'); }

# An older snapshot keeps its rows from a scan, and from an insert into a full leaf.
permutation snapshot delete_many scan state look leave scan state
permutation snapshot churn state look leave

# The cursor has met dead rows. By the time that it removes their entries, new rows with the same
# values have their places.
permutation delete_few open vacuum reuse close state scan
permutation delete_many open vacuum reuse close state scan
