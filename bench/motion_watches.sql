-- A hundred overlapping watches on a million synthetic vehicles, beside one query that covers them.

SET timezone = 'UTC';
CALL start_over();
SELECT FROM setseed(0.5) \gset
CREATE UNLOGGED TABLE vehicles AS
SELECT id, moving_value(1000 * random(), 0.06 * random() - 0.03,
                        timestamptz '2026-01-01 10:00' - random() * interval '10 minutes') AS km
FROM generate_series(1, 1000000) AS id;
VACUUM ANALYZE vehicles;
CALL enter('ubtree', '{"vehicles USING ubtree (km)"}');
CALL enter('bubtree', '{"vehicles USING bubtree (km)"}');

-- Each watch is 2 km long, and all lie within 20 km and a minute.
WITH watches AS MATERIALIZED (
    SELECT place, place + 18 * random() AS low, timestamptz '2026-01-01 10:01' + random() * interval '30 s' AS start
    FROM generate_series(100, 900, 200) AS place, generate_series(1, 100)
), batches AS (
    SELECT periods, array_agg(moving_value_query(low, low + 2, during)) AS batch,
           moving_value_query(min(low), max(low) + 2, range_merge(range_agg(during))) AS cover
    FROM watches, LATERAL (VALUES ('one period', tstzrange '[2026-01-01 10:01,2026-01-01 10:02]'),
                                  ('own periods', tstzrange(start, start + interval '30 s'))) AS p (periods, during)
    GROUP BY periods, place
)
INSERT INTO queries (shape, query)
SELECT format('%s, %s, %s', periods, output, form), format('SELECT %s FROM vehicles WHERE km && %s', output, operand)
FROM batches, unnest('{count(*),count(id)}'::text[]) AS output,
     LATERAL (VALUES ('batch', format('ANY (%L::moving_value_query[])', batch)),
                     ('cover', format('moving_value_query %L', cover))) AS forms (form, operand)
ORDER BY 1;

CALL race();
SELECT contender, shape, answers[1] AS "rows", rounded(ms, 2) AS ms, rounded(pages, 0) AS pages FROM best ORDER BY 1 DESC, 2;
SELECT target.*
FROM best AS batch JOIN best AS cover ON (cover.contender, cover.shape) = (batch.contender, replace(batch.shape, 'batch', 'cover')),
     target(format('%s, %s: within 3x of the cover', batch.contender, batch.shape), batch.ms / cover.ms, high => 3)
WHERE batch.shape ~ 'batch' ORDER BY batch.contender DESC, batch.shape;
CALL start_over();
DROP TABLE vehicles;
