# Of two overlapping bookings that are inserted at the same time, only one gets in.

setup
{
    CREATE TABLE t (room int, during int4range, who text);
    DO $$ BEGIN
        EXECUTE format('ALTER TABLE t ADD CONSTRAINT apart EXCLUDE USING %s (room WITH =, during WITH &&)', method());
    END $$;
}

teardown { DROP TABLE t; }

session one
setup { BEGIN; }
step book { INSERT INTO t VALUES (1, '[10,20)', 'one'); }
step outgrow
{
    INSERT INTO t SELECT 2 + i % 50, int4range(i, i + 1) FROM generate_series(1, 6000) AS i;
    SELECT generations > 1 AS outgrown FROM ubtree_stats('apart');
}
step commit { COMMIT; }
step abort { ROLLBACK; }

session two
step overlap { INSERT INTO t VALUES (1, '[15,25)', 'two'); }
step overlap_or_nothing { INSERT INTO t VALUES (1, '[15,25)', 'two') ON CONFLICT DO NOTHING; }
step adjoin { INSERT INTO t VALUES (1, '[20,25)', 'two'); }
step show { SELECT * FROM t WHERE room = 1 ORDER BY during; }

permutation book overlap commit show
permutation book overlap abort show
permutation book overlap_or_nothing commit show
permutation book overlap_or_nothing abort show
permutation book adjoin commit show

# The two entries are in different generations.
permutation book outgrow overlap commit show
permutation book outgrow overlap_or_nothing commit show
