# A comparison finds rows with a label that another session has added. The reader already holds its
# locks, so nothing makes it refresh its caches.

setup
{
    CREATE TYPE severity AS ENUM ('info', 'fatal');
    CREATE TABLE alerts AS SELECT unnest(enum_range(NULL::severity)) AS level;
    CREATE TABLE flag ();
    DO $$ BEGIN EXECUTE format('CREATE INDEX ON alerts USING %s (level)', method()); END $$;
}

teardown
{
    DROP TABLE alerts, flag;
    DROP TYPE severity;
}

session reader
setup
{
    SET enable_seqscan = off;
    PREPARE above AS SELECT level FROM alerts WHERE level > 'info' ORDER BY level;
    BEGIN;
}
step read { EXECUTE above; }
step read_strictly { COMMIT; BEGIN ISOLATION LEVEL SERIALIZABLE; EXECUTE above; }
step raise { INSERT INTO flag DEFAULT VALUES; }
teardown { COMMIT; DEALLOCATE above; }

session writer
step add_error { ALTER TYPE severity ADD VALUE 'error' BEFORE 'fatal'; }
step add_debug { ALTER TYPE severity ADD VALUE 'debug' BEFORE 'info'; }
step insert { INSERT INTO alerts VALUES ('error'), ('debug'); }
# As after the OIDs have wrapped around.
step renumber { UPDATE pg_enum SET oid = 16001 WHERE enumtypid = 'severity'::regtype AND enumlabel = 'error'; }
step insert_strictly
{
    BEGIN ISOLATION LEVEL SERIALIZABLE;
    SELECT count(*) FROM flag;
    INSERT INTO alerts VALUES ('error');
    COMMIT;
}

permutation read add_error add_debug insert read

# A write skew through such a label fails.
permutation read_strictly add_error insert_strictly raise
permutation read_strictly add_error renumber insert_strictly raise
