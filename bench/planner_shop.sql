-- How well the planner chooses between one of our indexes and the usual B-trees on a shop's orders.
-- Regret is the time of the chosen plan over that of the best that can be forced. A query is harmed
-- if it takes over twice as long as without our index.

CALL start_over();
SET client_min_messages = warning;
DROP SCHEMA IF EXISTS shop CASCADE;
CREATE SCHEMA shop;
SET search_path = shop, public;
SELECT setseed(0.75) \gset

-- A few customers and stores have most orders. A customer keeps to one store, which has its own
-- level of prices. Business grows, and only recent orders are still open.
CREATE TABLE stores AS SELECT i AS id, i % 6 AS region, md5(i::text) AS name FROM generate_series(0, 59) AS i;
CREATE TABLE customers AS
SELECT i AS id, (random() ^ 2 * 59)::int AS store, (random() * 39)::int AS town, md5(i::text) AS name
FROM generate_series(0, 4999) AS i;
CREATE TABLE orders AS
SELECT i AS id, customer, store, timestamp '2023-01-01' + interval '730 days' * (i / 150000.0) ^ 0.8 AS placed,
       CASE WHEN i > 147000 AND luck < 0.6 THEN 'open' WHEN luck > 0.97 THEN 'returned' ELSE 'done' END AS status,
       items, ((300 + 60 * store) * items * exp(random() - random()))::int AS total, repeat(md5(i::text), 2) AS address
FROM (SELECT i, (random() ^ 3 * 4999)::int AS customer, 1 + (random() ^ 3 * 11)::int AS items, random() AS luck
      FROM generate_series(1, 150000) AS i) AS drawn JOIN customers ON customers.id = customer
ORDER BY i;
ALTER TABLE stores ADD PRIMARY KEY (id);
ALTER TABLE customers ADD PRIMARY KEY (id);
CREATE UNIQUE INDEX by_id ON orders (id);
CREATE INDEX by_customer ON orders (customer);
CREATE INDEX by_store ON orders (store);
CREATE INDEX by_placed ON orders (placed);
CREATE INDEX by_status ON orders (status);
CREATE INDEX ubtree ON orders USING ubtree (placed, store, total, items);
CREATE INDEX bubtree ON orders USING bubtree (placed, store, total, items);
VACUUM ANALYZE stores, customers, orders;

-- $1 to $2 is a period of a day to half a year, and $4 to $5 a range of totals. The store $3, the
-- customer $6, the items $7 and the id $8 are those of some order.
CREATE TABLE shapes (kind text, generic boolean, query text);
INSERT INTO shapes VALUES
    ('filter', false, 'SELECT * FROM orders WHERE id = $8'),
    ('filter', false, 'SELECT * FROM orders WHERE placed BETWEEN $1 AND $2'),
    ('filter', false, 'SELECT * FROM orders WHERE store = $3'),
    ('filter', true, 'SELECT * FROM orders WHERE placed BETWEEN $1 AND $2 AND store = $3'),
    ('filter', true, 'SELECT * FROM orders WHERE placed BETWEEN $1 AND $2 AND total BETWEEN $4 AND $5'),
    ('filter', true, 'SELECT * FROM orders WHERE placed BETWEEN $1 AND $2 AND customer = $6'),
    ('filter', false, 'SELECT * FROM orders WHERE store = $3 AND total BETWEEN $4 AND $5 AND items = $7'),
    ('filter', false, 'SELECT * FROM orders WHERE status = ''open'' AND total > $4'),
    ('filter', false, 'SELECT * FROM orders WHERE store IN ($3, $3 + 7, $3 + 20) AND total > $5 AND placed > $1'),
    ('filter', false, 'SELECT * FROM orders WHERE customer = $6 OR total BETWEEN $4 AND $5'),
    ('list', true, 'SELECT * FROM orders WHERE store = $3 ORDER BY placed DESC LIMIT 20'),
    ('list', true, 'SELECT * FROM orders WHERE customer = $6 ORDER BY placed DESC LIMIT 20'),
    ('list', true, 'SELECT * FROM orders WHERE total BETWEEN $4 AND $5 ORDER BY placed DESC LIMIT 50'),
    ('list', true, 'SELECT * FROM orders WHERE placed BETWEEN $1 AND $2 ORDER BY total DESC LIMIT 10'),
    ('list', false, 'SELECT * FROM orders WHERE customer = $6 ORDER BY total DESC LIMIT 10'),
    ('list', false, 'SELECT * FROM orders WHERE status = ''open'' ORDER BY total DESC LIMIT 10'),
    ('list', false, 'SELECT * FROM orders WHERE status = ''done'' AND store = $3 ORDER BY total LIMIT 25'),
    ('list', false, 'SELECT * FROM orders WHERE placed < $1 AND items >= $7 ORDER BY placed DESC LIMIT 25'),
    ('list', false, 'SELECT * FROM orders WHERE store = $3 AND total > $4 ORDER BY id DESC LIMIT 25'),
    ('aggregate', true, 'SELECT sum(total) FROM orders WHERE placed >= $1 AND placed < $2 AND store = $3'),
    ('aggregate', true, 'SELECT count(*) FROM orders WHERE placed BETWEEN $1 AND $2'),
    ('aggregate', false, 'SELECT count(*) FROM orders WHERE store = $3'),
    ('aggregate', false, 'SELECT max(total) FROM orders WHERE customer = $6'),
    ('aggregate', false, 'SELECT min(placed) FROM orders WHERE store = $3 AND items = $7'),
    ('aggregate', false, 'SELECT store, avg(total) FROM orders WHERE placed BETWEEN $1 AND $2 GROUP BY store'),
    ('aggregate', false, 'SELECT status, count(*) FROM orders WHERE total BETWEEN $4 AND $5 AND placed > $1 GROUP BY status'),
    ('join', true, 'SELECT name, total FROM orders JOIN customers AS c ON c.id = customer WHERE placed BETWEEN $1 AND $2 AND total > $5'),
    ('join', false, 'SELECT sum(total) FROM orders JOIN stores AS s ON s.id = store WHERE region = $3 % 6 AND placed BETWEEN $1 AND $2'),
    ('join', false, 'SELECT count(*) FROM orders JOIN customers AS c ON c.id = customer WHERE town = $6 % 40 AND total BETWEEN $4 AND $5'),
    ('join', false, 'SELECT name, o.* FROM stores AS s, LATERAL (SELECT * FROM orders WHERE store = s.id AND placed < $2 ORDER BY placed DESC LIMIT 3) AS o WHERE region = $3 % 6'),
    ('join', false, 'SELECT b.id FROM orders AS a JOIN orders AS b ON b.store = a.store AND b.placed BETWEEN a.placed AND a.placed + interval ''1 hour'' WHERE a.id BETWEEN $8 AND $8 + 20');

-- Each shape five times, and five more as a generic plan if it is marked so.
CREATE TABLE asked AS
SELECT row_number() OVER () AS number, CASE WHEN as_generic THEN 'generic' ELSE kind END AS kind, query, as_generic,
       format('%L, %L, %s, %s, %s, %s, %s, %s', placed - period, placed, store, total, (total * (1 + width))::int,
              customer, items, id) AS arguments
FROM (SELECT shapes.*, as_generic, 1 + (random() * 149999)::int AS id, interval '1 day' * 180 ^ random() AS period,
             0.02 * 200 ^ random() AS width
      FROM shapes, unnest('{f,t}'::boolean[]) AS as_generic, generate_series(1, 5)
      WHERE generic OR NOT as_generic) AS drawn JOIN orders USING (id);

-- The indexes that the planner may see, and the kinds of node that it may not use.
CREATE TABLE ways AS
WITH btrees (names) AS (VALUES ('{by_id,by_customer,by_store,by_placed,by_status}'::text[])),
beside (method, indexes) AS (SELECT method, names || method FROM btrees, unnest('{none,ubtree,bubtree}'::text[]) AS method)
SELECT row_number() OVER () AS way, * FROM (
    SELECT method, indexes, off::text[]
    FROM beside, unnest('{"{}","{nestloop}","{hashjoin,mergejoin}","{sort}","{indexscan}"}'::text[]) AS off
    UNION ALL
    SELECT CASE WHEN name ~ 'ubtree' THEN name ELSE 'none' END, ARRAY[name, 'by_id'], off::text[]
    FROM btrees, unnest(names || '{ubtree,bubtree}') AS name,
         unnest('{"{seqscan,bitmapscan}","{seqscan,indexscan}","{seqscan,sort}"}'::text[]) AS off
    UNION ALL
    SELECT 'none', '{by_id}', '{indexscan,bitmapscan}') AS all_ways;

CREATE TABLE chosen (way int, number int, plan text);
CREATE TABLE runs (number int, plan text, round int, ms float8, pages int, row_count float8);
CREATE INDEX ON runs (number);
CREATE VIEW timed AS SELECT number, plan, min(ms) AS ms, min(pages) AS pages FROM runs GROUP BY 1, 2;

-- A plan is timed under the first way that gives it. Later rounds leave out the hopeless ones.
CREATE PROCEDURE run_way(this ways, this_round int) LANGUAGE plpgsql AS $$
DECLARE
    q record;
    statement text;
    line text;
    shown text;
    result jsonb;
BEGIN
    UPDATE pg_index SET indisvalid = indexrelid::regclass::text = ANY (this.indexes) WHERE indrelid = 'orders'::regclass;
    FOR q IN
        SELECT asked.*, plan FROM asked LEFT JOIN chosen AS c ON (c.way, c.number) = (this.way, asked.number)
        WHERE this_round = 1 OR (c.number, plan) IN (
            SELECT number, plan FROM (SELECT *, min(ms) OVER (PARTITION BY number) AS least FROM timed) AS t
            WHERE ms < 3 * least
            UNION ALL SELECT number, plan FROM chosen JOIN ways USING (way) WHERE off = '{}')
    LOOP
        CONTINUE WHEN EXISTS (SELECT FROM runs WHERE (number, plan, round) = (q.number, q.plan, this_round));
        EXECUTE 'PREPARE q (timestamp, timestamp, int, int, int, int, int, int) AS ' || q.query;
        statement := format('EXECUTE q (%s)', q.arguments);
        PERFORM set_config('plan_cache_mode', CASE WHEN q.as_generic THEN 'force_generic_plan' ELSE 'force_custom_plan' END, true);
        PERFORM set_config('enable_' || node, 'off', true) FROM unnest(this.off) AS node;
        shown := '';
        FOR line IN EXECUTE 'EXPLAIN (COSTS OFF) ' || statement LOOP
            shown := shown || line || E'\n';
        END LOOP;
        IF NOT EXISTS (SELECT FROM runs WHERE (number, plan, round) = (q.number, shown, this_round)) THEN
            FOR repeat IN 1..3 LOOP
                EXECUTE 'EXPLAIN (ANALYZE, TIMING OFF, BUFFERS, FORMAT JSON) ' || statement INTO result;
                INSERT INTO runs
                VALUES (q.number, shown, this_round, (result #> '{0,Execution Time}')::float8,
                        (result #> '{0,Plan,Shared Hit Blocks}')::int + (result #> '{0,Plan,Shared Read Blocks}')::int,
                        (result #> '{0,Plan,Actual Rows}')::float8);
                EXIT WHEN (result #> '{0,Execution Time}')::float8 > 2;
            END LOOP;
        END IF;
        PERFORM set_config('enable_' || node, 'on', true) FROM unnest(this.off) AS node;
        IF this_round = 1 THEN
            INSERT INTO chosen VALUES (this.way, q.number, shown);
        END IF;
        DEALLOCATE q;
    END LOOP;
END
$$;

SELECT format('CALL run_way(%L, %s)', ways, round) FROM generate_series(1, 3) AS round, ways ORDER BY round, way \gexec
UPDATE pg_index SET indisvalid = true WHERE indrelid = 'orders'::regclass;
DO $$
BEGIN
    IF EXISTS (SELECT FROM runs GROUP BY number HAVING count(DISTINCT row_count) > 1) THEN
        RAISE 'the plans of a query return different numbers of rows';
    END IF;
END
$$;

CREATE VIEW outcomes AS
WITH tried AS MATERIALIZED (SELECT * FROM chosen JOIN ways USING (way) JOIN timed USING (number, plan))
SELECT taken.method, number, kind, taken.plan, taken.ms, taken.pages, taken.ms / min(other.ms) AS regret,
       taken.ms / min(other.ms) FILTER (WHERE other.method = 'none' AND other.off = '{}') AS slowdown,
       (array_agg(other.plan ORDER BY other.ms))[1] AS best_plan
FROM tried AS taken JOIN tried AS other USING (number) JOIN asked USING (number)
WHERE taken.off = '{}' AND other.method IN ('none', taken.method)
GROUP BY 1, 2, 3, 4, 5, 6;

\echo Regret in the geometric mean, beside each index
SELECT method, coalesce(kind, 'all'), rounded(geometric_mean(array_agg(regret)), 2)
FROM outcomes GROUP BY method, ROLLUP (kind) ORDER BY method, kind \crosstabview
\echo Its factors: from the queries whose chosen or best plan has our index, and from the others
SELECT method, rounded(exp(avg(ln(regret) * ours)), 2) AS ours, rounded(exp(avg(ln(regret) * (1 - ours))), 2) AS others
FROM outcomes, LATERAL (SELECT (plan || best_plan ~ 'ubtree')::int) AS has (ours) WHERE method <> 'none' GROUP BY method;
SELECT method, count(*) AS queries, count(*) FILTER (WHERE slowdown > 2) AS harmed,
       rounded(max(slowdown), 1) AS "worst slowdown", rounded(1 / geometric_mean(array_agg(slowdown)), 2) AS "mean gain"
FROM outcomes WHERE method <> 'none' GROUP BY method;
SELECT target.*
FROM (SELECT method, geometric_mean(array_agg(regret)) AS regret, 100 * avg((slowdown > 2)::int) AS harmed
      FROM outcomes WHERE method <> 'none' GROUP BY method) AS totals,
     LATERAL (SELECT * FROM target(method || ': regret at most 1.2', regret, 0, 1.2)
              UNION ALL SELECT * FROM target(method || ': at most 2% of the queries harmed', harmed, 0, 2)) AS target;
RESET search_path;
