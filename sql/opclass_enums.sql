-- Comparisons of enums, whose labels are not in the order of their OIDs.
SELECT method() \gset
CREATE TYPE severity AS ENUM ('debug', 'info', 'fatal');
CREATE DOMAIN serious AS severity;
CREATE TABLE alerts (level severity, rack int, worst serious);
INSERT INTO alerts SELECT level, i % 100, level
FROM generate_series(1, 12000) AS i, LATERAL (SELECT (enum_range(NULL::severity))[1 + dice(i, 1, 3)]) AS l (level);
CREATE INDEX alerts_idx ON alerts USING :method (level, rack) WITH (fillfactor = 10);
CREATE INDEX ON alerts USING :method (worst);

SET enable_seqscan = off;
SET plan_cache_mode = force_generic_plan;
PREPARE above_info AS SELECT level, count(*) FROM alerts WHERE level > 'info' AND rack < 40 GROUP BY 1 ORDER BY 1;
EXECUTE above_info;
SELECT plan_of('EXECUTE above_info') ~ 'Index Cond: .*level >';

ALTER TYPE severity ADD VALUE 'error' BEFORE 'fatal';
ALTER TYPE severity ADD VALUE 'trace' BEFORE 'debug';
ALTER TYPE severity ADD VALUE 'panic';
INSERT INTO alerts SELECT level, 7, level FROM unnest('{error,trace,panic,NULL}'::severity[]) AS level;
EXECUTE above_info;
DEALLOCATE above_info;
RESET enable_seqscan;
RESET plan_cache_mode;

-- So many labels in one gap that the server renumbers all.
DO $$ BEGIN FOR i IN 1..30 LOOP EXECUTE format($f$ALTER TYPE severity ADD VALUE 'n%s' AFTER 'info'$f$, i); END LOOP; END $$;
INSERT INTO alerts SELECT ('n' || i)::severity, 7 FROM generate_series(1, 30) AS i;
SELECT operator, sum(checked(format('SELECT level FROM alerts WHERE rack = 7 AND level %s %L', operator, label)))
FROM unnest('{<,<=,=,>=,>,<>}'::text[]) AS operator, unnest('{trace,info,n17,error,panic}'::text[]) AS label
GROUP BY 1 ORDER BY operator COLLATE "C";
SELECT checked($$SELECT level FROM alerts WHERE level BETWEEN 'n20' AND 'error'$$),
       checked($$SELECT level FROM alerts WHERE rack = 7 AND level < ANY ('{trace,NULL,info}')$$),
       checked($$SELECT worst FROM alerts WHERE worst::severity > 'fatal'$$);

-- A rare label is found without reading the common ones.
REINDEX INDEX alerts_idx;
SELECT pages_touched('alerts_idx', $$SELECT * FROM alerts WHERE level > 'fatal' AND rack < 40$$) <
       (SELECT leaves / 4 FROM ubtree_stats('alerts_idx'));

DROP TABLE alerts;
DROP DOMAIN serious;
DROP TYPE severity;
