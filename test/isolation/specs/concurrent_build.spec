# Rows that are written in any phase of CREATE INDEX CONCURRENTLY get one entry each. An open
# transaction holds the build up before it scans the table, and another before it validates.

setup
{
    CREATE TABLE t (a int, b int, r int4multirange) WITH (autovacuum_enabled = off, fillfactor = 70);
    CREATE FUNCTION write_rows(first int, last int) RETURNS void LANGUAGE sql AS $$
        INSERT INTO t
        SELECT i, dice(i, 1, 1000), int4multirange(int4range(i, i + 2), int4range(i + 5, i + 7))
        FROM generate_series(first, last) AS i;
        UPDATE t SET b = b + 1 WHERE a BETWEEN first - 500 AND first - 400;
        DELETE FROM t WHERE a BETWEEN first - 300 AND first - 201;
    $$;
    SELECT FROM write_rows(1, 2000);
    DO $$ BEGIN EXECUTE format('CREATE INDEX t_idx ON t USING %s (a, b, r)', method()); END $$;
}

teardown
{
    DROP FUNCTION write_rows;
    DROP TABLE t;
}

# A statement that cannot run in a function cannot be told its method. REINDEX goes through the
# same phases, and takes the method from the old index.
session builder
step ubtree { CREATE INDEX CONCURRENTLY t_new ON t USING ubtree (b, r); }
step bubtree { CREATE INDEX CONCURRENTLY t_new ON t USING bubtree (b, r); }
step reindex { REINDEX INDEX CONCURRENTLY t_idx; }
step thinned
{
    SELECT entries < written / 2 AS thinned
    FROM ubtree_stats('t_new'), (SELECT 20 * count(*) AS written FROM t) AS churn;
}
step verify
{
    SELECT indexrelid::regclass, indisvalid, ubtree_check(indexrelid, true),
           checked('SELECT a FROM t WHERE b >= 0 AND r && int4range(0, 10000)')
    FROM pg_index WHERE indrelid = 't'::regclass ORDER BY indexrelid::regclass::text;
}

session one
step before_scan { BEGIN; SELECT FROM write_rows(2001, 3000); }
step commit_one { COMMIT; }
step before_validation { BEGIN; SELECT FROM write_rows(4001, 6000); }
# A lock alone holds the build up, and keeps no row from becoming dead.
step hold_one { BEGIN; LOCK t IN ROW EXCLUSIVE MODE; }
step churn
{
    DO $$ BEGIN FOR i IN 1..20 LOOP UPDATE t SET b = b + 1; COMMIT; END LOOP; END $$;
}

session two
step during_scan { BEGIN; SELECT FROM write_rows(3001, 4000); }
step hold_two { BEGIN; LOCK t IN ROW EXCLUSIVE MODE; }
step commit_two { COMMIT; }

permutation before_scan ubtree during_scan commit_one before_validation commit_two commit_one verify
permutation before_scan bubtree during_scan commit_one before_validation commit_two commit_one verify
permutation before_scan reindex during_scan commit_one before_validation commit_two commit_one verify

# Inserts remove dead entries from an index that has yet to be validated.
permutation hold_one ubtree hold_two commit_one churn commit_two thinned verify
permutation hold_one bubtree hold_two commit_one churn commit_two thinned verify
