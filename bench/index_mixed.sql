-- A mixed load under pgbench, with autovacuum: one index beside the three B-trees that it replaces.
-- Orders come, are changed, are searched by two of three columns, and the oldest are purged.

ALTER SYSTEM SET autovacuum = on;
ALTER SYSTEM SET autovacuum_naptime = 1;
SELECT FROM pg_reload_conf() \gset
\if :{?seconds}
\else
\set seconds 30
\endif
\setenv SECONDS_EACH :seconds
CREATE TABLE latencies (contender text, microseconds float8);
CREATE TABLE sizes (contender text, at timestamptz, bytes bigint);

\set contender 'three B-trees'
\set indexes '{"btree (placed)", "btree (shop)", "btree (amount)"}'
\ir mixed_load.psql
\set contender ubtree
\set indexes '{"ubtree (placed, shop, amount)"}'
\ir mixed_load.psql
\set contender bubtree
\set indexes '{"bubtree (placed, shop, amount)"}'
\ir mixed_load.psql

ALTER SYSTEM RESET ALL;
SELECT FROM pg_reload_conf() \gset

CREATE VIEW rates AS
SELECT contender, count(*)::float8 / :seconds AS rate,
       percentile_disc(0.99) WITHIN GROUP (ORDER BY microseconds) / 1000 AS p99
FROM latencies GROUP BY 1;
CREATE VIEW fifths AS
SELECT contender, fifth, max(bytes) / 1e6 AS mb
FROM (SELECT *, ntile(5) OVER (PARTITION BY contender ORDER BY at) AS fifth FROM sizes) AS s GROUP BY 1, 2;

SELECT contender, round(rate) AS "transactions a second", rounded(p99, 2) AS "99th percentile, ms" FROM rates ORDER BY 1;
\echo Megabytes after each fifth of the run
SELECT contender, fifth, round(mb, 2) FROM fifths ORDER BY 1, 2 \crosstabview
SELECT target.* FROM rates AS ours, rates AS peer,
     target(ours.contender || ': no fewer transactions than the B-trees', ours.rate / peer.rate, low => 1)
WHERE peer.contender = 'three B-trees' AND ours.contender <> peer.contender
UNION ALL
SELECT target.* FROM fifths AS last JOIN fifths AS middle USING (contender),
     target(contender || ': grows by at most a tenth in the last two fifths', last.mb / middle.mb, high => 1.1)
WHERE last.fifth = 5 AND middle.fifth = 3 AND contender ~ 'ubtree';

DROP VIEW rates, fifths;
DROP TABLE latencies, sizes;
