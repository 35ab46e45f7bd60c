# A comparison finds rows with a label that another session has added. The reader already holds its
# locks, so nothing makes it refresh its caches.

setup
{
    CREATE TYPE severity AS ENUM ('info', 'fatal');
    CREATE TABLE alerts AS SELECT unnest(enum_range(NULL::severity)) AS level;
    DO $$ BEGIN EXECUTE format('CREATE INDEX ON alerts USING %s (level)', method()); END $$;
}

teardown
{
    DROP TABLE alerts;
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
teardown { COMMIT; DEALLOCATE above; }

session writer
step add_error { ALTER TYPE severity ADD VALUE 'error' BEFORE 'fatal'; }
step add_debug { ALTER TYPE severity ADD VALUE 'debug' BEFORE 'info'; }
step insert { INSERT INTO alerts VALUES ('error'), ('debug'); }

permutation read add_error add_debug insert read
