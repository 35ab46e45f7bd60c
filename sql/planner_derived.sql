-- Conditions that the planner derives for the index: from row comparisons, OR, the ends of ranges and OVERLAPS.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

-- Periods come reversed and with NULL ends, and ranges empty, unbounded and with either kind of bound.
CREATE TABLE stays AS
SELECT i AS id, nullif(dice(i, 1, 12), 0) AS a, nullif(dice(i, 2, 40), 0)::bigint AS b, dice(i, 3, 2) = 0 AS flag,
       ('k' || nullif(dice(i, 4, 30), 0)) COLLATE "C" AS name, starts, ends,
       CASE WHEN i % 50 > 0 THEN daterange(least(starts, ends)::date, CASE WHEN i % 40 > 0 THEN greatest(starts, ends)::date END) END AS days,
       tsrange(CASE WHEN ends IS NULL OR starts <= ends THEN starts END, ends, (ARRAY['[]', '[)', '(]', '()'])[1 + i % 4]) AS during
FROM generate_series(1, 3000) AS i,
     LATERAL (SELECT timestamp '2024-03-01' + dice(i, 5, 120) * interval '12 hours') AS s (around),
     LATERAL (SELECT CASE WHEN i % 17 > 0 THEN around END, CASE WHEN i % 19 > 0 THEN around + (dice(i, 6, 9) - 2) * interval '12 hours' END) AS p (starts, ends);
CREATE INDEX stays_keys ON stays USING :method (a, b, flag, name);
CREATE INDEX stays_periods ON stays USING :method (starts, ends);
CREATE INDEX stays_ranges ON stays USING :method (days, during);
VACUUM ANALYZE stays;
SET timezone = 'Europe/Berlin';

CREATE FUNCTION pick(seed int, salt int, VARIADIC choices text[]) RETURNS text LANGUAGE sql
RETURN choices[1 + dice(seed, salt, cardinality(choices))];

-- A subquery keeps a NULL from being folded, and is a parameter to the scan.
CREATE FUNCTION number(seed int, salt int, n int) RETURNS text LANGUAGE sql
RETURN pick(seed, salt, '(SELECT NULL::int)', format('(SELECT %s)', dice(seed, salt + 1, n)), dice(seed, salt + 1, n)::text,
            dice(seed, salt + 1, n) || '::bigint', dice(seed, salt + 1, n)::text, dice(seed, salt + 1, n)::text);
CREATE FUNCTION moment(seed int, salt int) RETURNS text LANGUAGE sql
RETURN CASE WHEN dice(seed, salt, 8) = 0 THEN '(SELECT NULL::timestamp)'
            ELSE format('%s %L', pick(seed, salt + 1, 'date', 'timestamp', 'timestamptz'),
                        to_char(timestamp '2024-03-27' + dice(seed, salt + 2, 16) * interval '12 hours', 'YYYY-MM-DD HH24:MI')) END;

SELECT kind, sum(checked('SELECT id FROM stays WHERE ' || condition))
FROM generate_series(1, 24) AS seed, pick(seed, 1, '<', '<=', '>', '>=') AS op,
     LATERAL (VALUES
         ('rows', format('(a, b) %s (%s, %s)', op, number(seed, 10, 12), number(seed, 20, 40))),
         ('rows, reversed and mixed', format($$(%s, name, 1500) %s (a, 'k2', id)$$, number(seed, 10, 12), op)),
         ('spelled out', format('a %s %s OR (a = %2$s AND b %s %s)', left(op, 1), number(seed, 10, 12), pick(seed, 2, '<', '>='), number(seed, 20, 40))),
         ('under OR', format('(a, b) %s (%s, 7) OR (NOT flag AND b IS NULL) OR (name = %L AND id > 9)', op, number(seed, 10, 12), 'k' || seed)),
         ('ends', format('%s(%s) %s %s', pick(seed, 2, 'lower', 'upper'), pick(seed, 3, 'days', 'during'), pick(seed, 4, op, op, '='), moment(seed, 30))),
         ('ends, reversed or NULL', format('%s %s lower(during) OR upper(days) IS NULL', moment(seed, 30), op)),
         ('overlaps', format('(%s) OVERLAPS (%s, %s)', pick(seed, 2, 'starts, ends', 'ends, starts'), moment(seed, 30), moment(seed, 40))),
         ('overlaps of ends', format('(%s, %s) OVERLAPS (lower(%s), upper(%3$s))', moment(seed, 30), moment(seed, 40), pick(seed, 3, 'days', 'during')))
     ) AS v (kind, condition)
GROUP BY kind ORDER BY kind COLLATE "C";

-- Nothing follows from a NOT, nor from an OR with an arm that the index knows nothing of.
SELECT plan_of(query) !~ 'Index Cond', cardinality(rows_by(query, '{index,bitmap}', 'Scan'))
FROM unnest(ARRAY['NOT (a, b) < (5, 7)', '(a, b) < (2, 7) OR id = 77', '(id, a) < (77, 3)', '((a, b) < (5, 7)) IS NULL',
                  $$NOT (starts, ends) OVERLAPS (date '2024-03-09', date '2024-03-11')$$, '(a, b) < (b, 3)']) AS condition,
     concat('SELECT id FROM stays WHERE ', condition) AS query;

-- Joins, whose values come from the other side.
CREATE TABLE probes AS SELECT a AS x, b AS y, starts AS since, ends AS until FROM stays WHERE id IN (1, 2, 3, 17, 19, 323) OR id < 40 AND a IS NULL;
ANALYZE probes;
SET enable_material = off;
SELECT checked(format('SELECT count(*), count(id), sum(id) FROM probes %s', joined))
FROM unnest(ARRAY['LEFT JOIN stays ON (starts, ends) OVERLAPS (since, until)', 'JOIN stays ON lower(days) BETWEEN since AND until',
                  'LEFT JOIN stays ON (a, b) > (x + 8, y)', 'LEFT JOIN stays ON (a, b) < (1, 3) AND x > 4']) AS joined;
SELECT rows_by(query, '{index,bitmap}', 'Join') = rows_by(query, '{seq}', 'Seq Scan')
FROM unnest(ARRAY['stays LEFT JOIN probes ON (a, b) < (x, y) AND a > 9', 'stays LEFT JOIN probes ON (a, b) < (2, 7)',
                  'stays FULL JOIN probes ON b = y AND (a, b) < (x, 9)',
                  'probes LEFT JOIN stays ON b = y AND a = 3 WHERE (a, b) < (x, y) OR a IS NULL']) AS joined,
     concat('SELECT count(*), count(id), count(x) FROM ', joined) AS query;
RESET enable_material;

SELECT checked('SELECT a, count(*) FROM stays WHERE (a, b) < (5, 7) GROUP BY a', 'Cond');

-- A keyset page in a generic plan, with a parameter for each place.
SET plan_cache_mode = force_generic_plan;
SET enable_sort = off;
PREPARE page (int, int, int) AS SELECT a, b FROM stays WHERE a < $1 OR (a = $2 AND b < $3) ORDER BY a DESC, b DESC LIMIT 2;
SELECT plan_of('EXECUTE page(5, 5, 20)') ~ 'Index Cond.*Order By';
EXECUTE page(5, 5, 20);
EXECUTE page(NULL, 7, 3);
EXECUTE page(3, NULL, NULL);
RESET enable_sort;
RESET plan_cache_mode;

-- Two columns that enclose a value are told from two that are unrelated.
CREATE TABLE spans AS SELECT i * 10 AS low, i * 10 + 7 AS high, dice(i, 1, 200000) AS other, i FROM generate_series(1, 20000) AS i;
CREATE INDEX ON spans USING :method (low, high);
CREATE INDEX ON spans USING :method (low, other);
ANALYZE spans;
SELECT plan_of(format('SELECT i FROM spans WHERE 100005 BETWEEN low AND %s LIMIT 1', name)) ~ 'Index' FROM unnest('{high,other}'::text[]) AS name;

-- Under a policy only leakproof clauses reach the index, and none needs a right to the operator.
BEGIN;
CREATE ROLE regress_pager;
GRANT SELECT ON stays TO regress_pager;
ALTER TABLE stays ENABLE ROW LEVEL SECURITY;
CREATE POLICY odd ON stays USING (id % 2 = 1);
SET LOCAL ROLE regress_pager;
SELECT checked('SELECT id FROM stays WHERE (a, b) < (2, 7)', 'Index Cond.*\|\?\|');
SELECT cardinality(rows_by($$SELECT id FROM stays WHERE lower(days) = '2024-03-09'$$, '{index}', '^(?!.*Index Cond)'));
RESET ROLE;
REVOKE EXECUTE ON FUNCTION ubtree_may_meet FROM PUBLIC;
SET LOCAL ROLE regress_pager;
SELECT checked('SELECT id FROM stays WHERE (a, b) < (2, 7)', '^(?!.*\|\?\|).*Index Cond');
ROLLBACK;

-- No query can write a sieve of its own.
SELECT left(error_of($$SELECT FROM stays WHERE a |?| ROW('IS NULL', 0)$$), 5);

DROP TABLE stays, probes, spans;
DROP FUNCTION number, moment, pick;
