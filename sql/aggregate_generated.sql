-- Generated aggregates, keys and conditions against a sequential scan, in each state of the table.
SELECT method() \gset
SET timezone = 'America/New_York';

-- Floats are in quarters, so that their sums are the same in any order.
CREATE TYPE tier AS ENUM ('gold', 'bronze', 'silver');
CREATE VIEW generated_sales AS
SELECT i AS id, timestamptz '2021-03-01' + i * interval '31 minutes' AS at,
       nullif(dice(i, 1, 200) - 60, 7) AS price, dice(i, 2, 12)::smallint AS items,
       nullif(dice(i, 3, 9), 0) * 1000000000000000000 * (1 - 2 * dice(i, 4, 2)) + dice(i, 5, 1000) AS big,
       (nullif(dice(i, 6, 400), 3) / 4.0)::float8 AS weight, nullif(dice(i, 7, 40), 0) > 1 AS paid,
       (enum_range(NULL::tier))[dice(i, 8, 4)] AS tier, date '2021-01-01' + dice(i, 9, 90) AS due,
       timestamp '1999-12-20' + dice(i, 10, 40000) * interval '61 seconds' AS packed,
       CASE WHEN i > 6000 THEN dice(i, 11, 70000) END AS late,
       ((nullif(dice(i, 12, 3000000), 5) - 500000) / 100.0)::numeric(15, 2) AS amount,
       (dice(i, 13, 12) / 20.0)::numeric(5, 3) AS rate, (ARRAY['open', 'sent', 'Lost'])[dice(i, 14, 4)] AS status,
       'https://example.org/' || dice(i, 15, 3000) AS link, md5(dice(i, 16, 20)::text)::uuid AS buyer,
       dice(i, 17, 50) * interval '5 hours' AS wait, 0 AS unindexed
FROM generate_series(1, 12000) AS i;
CREATE TABLE sales WITH (autovacuum_enabled = off) AS SELECT * FROM generated_sales WHERE id % 4 > 0;
CREATE INDEX sales_idx ON sales USING :method (at, price, items, packed, link, rate)
INCLUDE (big, weight, paid, tier, due, late, amount, status, buyer, wait);

CREATE FUNCTION pick(seed bigint, salt int, VARIADIC choices text[]) RETURNS text LANGUAGE sql
RETURN choices[1 + dice(seed, salt, cardinality(choices))];

CREATE FUNCTION some_condition(seed bigint) RETURNS text LANGUAGE sql RETURN pick(seed, 1,
    format('at >= %L', date '2021-03-01' + dice(seed, 2, 260)),
    format('at < %L', date '2021-03-01' + dice(seed, 2, 260)),
    format('price BETWEEN %s AND %1$s + 70', dice(seed, 2, 200) - 90),
    format('items IN (%s, 5, 11)', dice(seed, 2, 12)),
    format('packed < timestamptz %L', date '1999-12-20' + dice(seed, 2, 30)),
    format('price %% 3 = %s', dice(seed, 2, 3)), format('link LIKE ''https://example.org/%s%%''', dice(seed, 2, 12)),
    format('link IN (''https://example.org/%s'', ''https://example.org/7'')', dice(seed, 2, 3000)),
    'rate BETWEEN 0.2 AND 0.35', 'status <> ''open''',
    'price IS NULL', 'price IS NOT NULL', 'paid',
    'weight > 30', 'tier = ''gold''', '(items < 3 OR late > 50000)', 'price / 10 = 2', 'price > 1000');

CREATE FUNCTION some_number(seed bigint) RETURNS text LANGUAGE sql RETURN pick(seed, 3,
    'price', 'items', 'big', 'late', 'weight', 'weight::real / 1::real', 'price * items', 'price - late',
    'items + 1::smallint', 'big - price', 'price * 0.25', '(1 - items * 0.001) * late', 'big * 1.5',
    'late::bigint * late', 'price * weight', 'abs(price)', 'coalesce(late, price)', '7',
    'amount', 'rate', 'amount * rate', 'amount * (1 - rate) + price', 'amount * amount * amount');

CREATE FUNCTION some_aggregate(seed bigint) RETURNS text LANGUAGE sql RETURN pick(seed, 4,
    'count(*)', format('count(%s)', some_number(seed)),
    format('sum(%s)', replace(some_number(seed), '::real', '')), format('avg(%s)', some_number(seed)),
    format('min(%s)', some_number(seed)), format('max(%s)', some_number(seed)),
    format('%s(%s)', pick(seed, 5, 'min', 'max', 'count'), pick(seed, 6, 'at', 'tier', 'due', 'packed', 'status', 'link', 'wait')),
    format('%s(%s)', pick(seed, 5, 'bool_and', 'bool_or', 'every'), pick(seed, 6, 'paid', 'price < 138')),
    pick(seed, 5, 'avg(packed - due)', 'sum(wait)'))
    || CASE WHEN dice(seed, 7, 4) = 0 THEN format(' FILTER (WHERE %s)', some_condition(seed + 1)) ELSE '' END;

CREATE FUNCTION some_key(seed bigint) RETURNS text LANGUAGE sql RETURN pick(seed, 8,
    'price', 'items', 'paid', 'tier', 'due', 'weight', 'price / 7', 'price / -16 * 16', 'late / 5000',
    'big / 1000000000000000000', 'at::date', 'packed::date', 'price + items', 'tier::text',
    'status', 'buyer', 'rate', 'wait', 'left(link, 21)', 'lower(status)',
    format('date_trunc(%L, %s)', pick(seed, 9, 'hour', 'day', 'week', 'month'), pick(seed, 10, 'at', 'packed')),
    format('extract(%s FROM %s)', pick(seed, 9, 'hour', 'dow', 'month', 'second'), pick(seed, 10, 'at', 'packed')),
    format('date_bin(''50 hours'', %s, ''2000-01-03 01:02'')', pick(seed, 10, 'at', 'packed')),
    'width_bucket(weight, 10, 90, 5)', 'width_bucket(price, 0, 100, 8)');

CREATE FUNCTION some_query(seed bigint) RETURNS text LANGUAGE sql RETURN (
    SELECT concat('SELECT ', keys || ', ', aggregates, ' FROM sales', ' WHERE ' || conditions, ' GROUP BY ' || keys,
                  CASE WHEN dice(seed, 14, 6) = 0 THEN ' HAVING count(*) + max(items) > 12' END)
    FROM (SELECT string_agg(some_key(100 * seed + i), ', ') FROM generate_series(1, dice(seed, 11, 3)) AS i) AS k (keys),
         (SELECT string_agg(some_aggregate(100 * seed + 2 * i), ', ') FROM generate_series(0, dice(seed, 12, 4)) AS i) AS a (aggregates),
         (SELECT string_agg(some_condition(100 * seed + 50 + i), ' AND ') FROM generate_series(1, dice(seed, 13, 4)) AS i) AS c (conditions));

-- Where nearly every row is a group, a plain scan would be chosen.
SET cpu_index_tuple_cost = 1000;
CREATE FUNCTION try_queries(first int, count int, OUT queries bigint, OUT groups bigint) LANGUAGE sql AS $$
    SELECT count(*), sum(checked_aggregate(some_query(seed))) FROM generate_series(first, first + count - 1) AS seed;
$$;

-- No visibility map, and then one that is all set.
ANALYZE sales;
SELECT * FROM try_queries(0, 20);
VACUUM sales;
SELECT * FROM try_queries(100, 150);

-- Rows of the same transaction, and those rolled back.
CREATE PROCEDURE change_sales() LANGUAGE sql AS $$
    INSERT INTO sales SELECT * FROM generated_sales WHERE id % 4 = 0 ORDER BY dice(id, 12, 1000000), id;
    UPDATE sales SET price = price + 1 WHERE id % 1000 < 40;
    UPDATE sales SET unindexed = 1 WHERE id % 1000 BETWEEN 20 AND 70;
    DELETE FROM sales WHERE id % 1500 < 90 OR items = 4 AND id < 2000;
$$;
BEGIN;
CALL change_sales();
SELECT * FROM try_queries(300, 25);
ROLLBACK;
SELECT * FROM try_queries(400, 25);

-- A cursor keeps its snapshot.
BEGIN;
SET LOCAL enable_seqscan = off;
CREATE VIEW sales_totals AS SELECT count(*), sum(price), max(at) FROM sales WHERE items < 9;
SELECT plan_of('TABLE sales_totals') ~ 'UbtreeAggregate' AS aggregate_scan;
DECLARE before CURSOR FOR TABLE sales_totals;
SELECT rows_by('TABLE sales_totals', '{seq}', 'Seq Scan');
CALL change_sales();
FETCH before;
COMMIT;
SELECT * FROM try_queries(500, 25);

-- With little memory, groups are handed out in several rounds. Some pages are all-visible.
VACUUM sales;
UPDATE sales SET unindexed = 2 WHERE id % 700 = 0;
SET work_mem = '64kB';
SELECT * FROM try_queries(600, 25);
RESET work_mem;
BEGIN ISOLATION LEVEL SERIALIZABLE;
SELECT * FROM try_queries(700, 15);
COMMIT;

DROP VIEW sales_totals;
DROP TABLE sales;
DROP VIEW generated_sales;
DROP TYPE tier;
DROP ROUTINE try_queries, some_query, some_key, some_aggregate, some_number, some_condition, pick, change_sales;
