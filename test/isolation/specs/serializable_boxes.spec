# Predicate locks cover what was read and little more, whatever becomes of the tree meanwhile.
#
# "two" reads a table that "one" writes. So if two also inserts a row that one has looked for, there
# is a cycle, and two must fail. The commits say whether that was noticed.

setup
{
    CREATE TABLE t (a int, b int, name text, during int4range) WITH (autovacuum_enabled = off, parallel_workers = 2);
    INSERT INTO t SELECT i, dice(i, 1, 1000), 'n' || i, int4range(10 * i, 10 * i + 5)
    FROM generate_series(1, 3000) AS i WHERE i NOT BETWEEN 1000 AND 1100;
    CREATE TABLE empty (a int, b int);
    CREATE TABLE parted AS SELECT int4multirange(int4range(i, i + 1)) AS m FROM generate_series(1, 2000, 4) AS i;
    CREATE TABLE flag (raised boolean);
    DO $$ BEGIN EXECUTE format('CREATE INDEX t_idx ON t USING %1$s (a, b);
                                CREATE INDEX ON t USING %1$s (name, during);
                                CREATE INDEX ON empty USING %1$s (a, b);
                                CREATE INDEX parted_idx ON parted USING %1$s (m)', method()); END $$;
    CREATE FUNCTION found(query text, shows text DEFAULT 'Index Cond') RETURNS int LANGUAGE sql
    RETURN cardinality(rows_by(query, ARRAY['index', 'indexonly'], shows));
    CREATE FUNCTION generations() RETURNS bigint[] LANGUAGE sql
    RETURN ARRAY(SELECT DISTINCT generation FROM ubtree_regions('t_idx') ORDER BY 1);
}

teardown
{
    DROP FUNCTION found, generations;
    DROP TABLE t, empty, parted, flag;
}

session one
setup { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step box { SELECT found('SELECT a FROM t WHERE a BETWEEN 1040 AND 1060 AND b BETWEEN 400 AND 600'); }
step point { SELECT found('SELECT a FROM t WHERE a = 1050 AND b = 500'); }
step list { SELECT found('SELECT a FROM t WHERE a IN (1010, 1050, 1090) AND b = 500'); }
step first_only { SELECT found('SELECT a FROM t WHERE a = 1050'); }
step second_only { SELECT found('SELECT a FROM t WHERE b = 5000'); }
step beyond { SELECT found('SELECT a FROM t WHERE a > 4000'); }
step below { SELECT found('SELECT a FROM t WHERE a < -100'); }
step nulls { SELECT found('SELECT a FROM t WHERE a IS NULL'); }
step period { SELECT found($$SELECT a FROM t WHERE name = 'n7' AND during && '[500,600)'$$); }
step least { SELECT found('SELECT a FROM t WHERE b BETWEEN 400 AND 600 AND a > 1000 ORDER BY a LIMIT 1', 'Order By'); }
step in_empty { SELECT found('SELECT a FROM empty WHERE a BETWEEN 1 AND 9'); }
step parts { SELECT count(*) FROM ubtree_parts('parted_idx', int4range(1002, 1004)); }
step many { SELECT sum(found(format('SELECT a FROM t WHERE a = %s AND b = 500', i))) FROM generate_series(1001, 1050) AS i; }
step aggregate
{
    SET LOCAL cpu_index_tuple_cost = 1000;
    SELECT rows_by('SELECT count(*) FROM t WHERE a BETWEEN 1040 AND 1060 AND b BETWEEN 400 AND 600',
                   ARRAY['index', 'indexonly', 'aggregate'], 'UbtreeAggregate');
}
step parallel
{
    SET LOCAL parallel_setup_cost = 0;
    SET LOCAL parallel_tuple_cost = 0;
    SET LOCAL cpu_tuple_cost = 100;
    SET LOCAL parallel_leader_participation = off;
    SET LOCAL max_parallel_workers_per_gather = 2;
    SELECT found('SELECT a FROM t WHERE a BETWEEN 1040 AND 1060 AND b BETWEEN 400 AND 600', 'Parallel Index');
}
step commit_one { INSERT INTO flag VALUES (true); COMMIT; }

session two
setup { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step look { SELECT count(*) FROM flag; }
step inside { INSERT INTO t VALUES (1050, 500); }
step beside { INSERT INTO t VALUES (1050, 700), (1070, 500), (3500, 500), (-50, 500); }
step inside_slowly
{
    INSERT INTO t SELECT a, 500 FROM unnest(ARRAY[1, 1, 1050]) AS a WHERE a = 1 OR pg_advisory_xact_lock(1) IS NOT NULL;
}
step moved_inside { UPDATE t SET a = 1050, b = 500 WHERE ctid = '(0,1)'; }
step far_out { INSERT INTO t VALUES (2000000000, 5000), (-2000000000, 1), (NULL, 1); }
step long_period { INSERT INTO t VALUES (1, 1, 'n7', '[0,)'); }
step short_period { INSERT INTO t VALUES (1, 1, 'n7', '[599,610)'); }
step other_periods { INSERT INTO t VALUES (1, 1, 'n7', '[700,800)'), (1, 1, 'n8', '[0,)'); }
step into_empty { INSERT INTO empty VALUES (5, 5); }
step part_inside { INSERT INTO parted VALUES (int4multirange('[1,2)', '[1003,1004)')); }
step part_beside { INSERT INTO parted VALUES (int4multirange('[1,2)', '[1500,1600)')); }
step commit_two { COMMIT; }

session other
step split { INSERT INTO t SELECT 1 + i % 3000, dice(i, 2, 1000) FROM generate_series(1, 6000) AS i; SELECT generations(); }
step close_gate { SELECT FROM pg_advisory_lock(1); }
step open_gate { SELECT FROM pg_advisory_unlock(1); }
step thin_out { DELETE FROM t WHERE a % 50 <> 0; }
step move_on { INSERT INTO t SELECT 100000 + i, dice(i, 2, 1000) FROM generate_series(1, 6000) AS i; SELECT cardinality(generations()) > 1; }
step move_on_in_vain { BEGIN; INSERT INTO t SELECT 100000 + i, dice(i, 2, 1000) FROM generate_series(1, 6000) AS i; ROLLBACK; }
step purge { DELETE FROM t; }
step vacuum { VACUUM t; }
step merged { SELECT free_pages > 0 FROM ubtree_stats('t_idx'); }
step retired { SELECT 1 <> ALL (generations()); }
step reorganize { SELECT FROM ubtree_reorganize('t_idx'); }

# Both commit.
permutation box point list second_only beyond below nulls beside look commit_one commit_two
permutation aggregate beside look commit_one commit_two
permutation parallel beside look commit_one commit_two
permutation period other_periods look commit_one commit_two
permutation parts part_beside look commit_one commit_two
permutation box split beside look commit_one commit_two
permutation move_on box beside look commit_one commit_two

# Two fails.
permutation box inside look commit_one commit_two
permutation box look commit_one inside commit_two
permutation inside box look commit_one commit_two
permutation box moved_inside look commit_one commit_two
permutation point inside look commit_one commit_two
permutation list inside look commit_one commit_two
permutation first_only inside look commit_one commit_two
permutation second_only far_out look commit_one commit_two
permutation beyond far_out look commit_one commit_two
permutation below far_out look commit_one commit_two
permutation nulls far_out look commit_one commit_two
permutation period long_period look commit_one commit_two
permutation period short_period look commit_one commit_two
permutation least inside look commit_one commit_two
permutation in_empty into_empty look commit_one commit_two
permutation parts part_inside look commit_one commit_two
permutation many inside look commit_one commit_two
permutation aggregate inside look commit_one commit_two
permutation parallel inside look commit_one commit_two
permutation box split reorganize inside look commit_one commit_two
permutation box move_on inside look commit_one commit_two
permutation thin_out box vacuum merged inside look commit_one commit_two
permutation purge box move_on_in_vain vacuum retired inside look commit_one commit_two

# The insert goes to a tree that it found before the scan's generation opened.
permutation close_gate inside_slowly move_on box open_gate look commit_one commit_two
