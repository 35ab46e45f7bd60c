# Each transaction finds a box empty, and then inserts into the other's. One of them must fail.

setup
{
    CREATE TABLE t AS SELECT i AS a, dice(i, 1, 1000) AS b FROM generate_series(1, 2000) AS i;
    DO $$ BEGIN EXECUTE format('CREATE INDEX t_idx ON t USING %s (a, b)', method()); END $$;
}

teardown { DROP TABLE t; }

session one
setup { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step by_index { SELECT rows_by('SELECT count(*) FROM t WHERE a < 0', ARRAY['index'], 'Index Scan'); }
step by_index_only { SELECT rows_by('SELECT count(*) FROM t WHERE a < 0', ARRAY['index', 'indexonly'], 'Index Only'); }
step write_one { INSERT INTO t VALUES (1, -1); }
step commit_one { COMMIT; }

session two
setup { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step by_bitmap { SELECT rows_by('SELECT count(*) FROM t WHERE b < 0', ARRAY['bitmap'], 'Bitmap Index'); }
step write_two { INSERT INTO t VALUES (-1, 1); }
step commit_two { COMMIT; }

permutation by_index by_bitmap write_one write_two commit_one commit_two
permutation by_index_only by_bitmap write_one write_two commit_one commit_two

# The phantom is there before the scan, but not committed.
permutation write_two by_index by_bitmap write_one commit_two commit_one

# One after the other, both succeed.
permutation by_index write_one commit_one by_bitmap write_two commit_two
