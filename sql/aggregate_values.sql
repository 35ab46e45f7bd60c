-- The aggregate scan at the edges of each type: results, scales and errors are the server's own.
SELECT method() \gset
\pset format unaligned
\pset tuples_only on
SET datestyle = iso;
SET cpu_index_tuple_cost = 1000;

-- The rows, or the error, once they are known to equal a sequential scan's.
CREATE FUNCTION outcome(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    expected CONSTANT text := error_of(format($q$SELECT rows_by(%L, '{seq}', 'Seq Scan')$q$, query));
    found CONSTANT text := error_of(format($q$SELECT rows_by(%L, '{index,indexonly,aggregate}', 'UbtreeAggregate')$q$, query));
BEGIN
    IF found <> expected THEN
        RAISE '% ends with "%", not with "%"', query, found, expected;
    ELSIF found <> 'no error' THEN
        RETURN found;
    END IF;
    PERFORM checked_aggregate(query);
    RETURN array_to_string(rows_by(query, '{index,indexonly,aggregate}', 'UbtreeAggregate'), ' ');
END
$$;

CREATE TABLE edges (k int, s smallint, i int, b bigint, f float8, n numeric, t timestamp, d date, flag bool);
INSERT INTO edges SELECT 1, 32767, 2147483647, 9223372036854775807, 1e308, 9999999999999999, 'infinity', 'infinity', true
FROM generate_series(1, 3);
INSERT INTO edges SELECT 2, -32768, -2147483648, -9223372036854775808, '-Infinity', '-Infinity', '-infinity', '-infinity', false
FROM generate_series(1, 3);
INSERT INTO edges VALUES (3, 1, 1, 1, 'NaN', 'NaN', '1999-12-31 23:59:59.999999', '0001-01-01 BC', NULL),
    (3, -1, -1, -1, 'Infinity', 'Infinity', '2000-01-01', '2000-01-01', true),
    (4, 0, 0, 0, '-0', 0.000, '4714-11-24 BC', NULL, NULL),
    (5, 7, 7, 7, 0.5, 2.5, '294276-12-31 23:59', NULL, NULL), (5, 8, NULL, 8, 0.25, 31415926535897932384.6264, NULL, NULL, NULL);
INSERT INTO edges (k) VALUES (6);
CREATE INDEX ON edges USING :method (k) INCLUDE (s, i, b, f, n, t, d, flag);
VACUUM ANALYZE edges;

SELECT outcome(format('SELECT k, count(%s), sum(%1$s), avg(%1$s), min(%1$s), max(%1$s) FROM edges WHERE k > %s GROUP BY k', c, low))
FROM (VALUES ('s', 0), ('i', 0), ('b', 0), ('n', 0), ('f', 1), ('f', 0)) AS v (c, low);
SELECT outcome(format('SELECT sum(b), avg(b), sum(i), avg(s), sum(n), min(t), max(d), bool_and(flag), bool_or(flag), count(*) FROM edges WHERE k %s', test))
FROM unnest('{= 1, = 2, = 6, = 7, < 3, = ANY (ARRAY[NULL::int])}'::text[]) AS test;
SELECT outcome('SELECT k, count(*) FROM edges WHERE k = 7 GROUP BY k') = '' AS no_groups;
SELECT outcome(format('SELECT %s, count(*) FROM edges WHERE k < 5 GROUP BY 1', key))
FROM unnest(ARRAY['t::date', 'date_trunc(''hour'', t)', 'b / 4611686018427387904', 'b / 2', 'i / -1', 'i / 0',
                  'date_bin(''1 day'', t, ''2000-01-01 12:00'')', 'date_trunc(''fortnight'', t)']) AS key;

-- Overflow, but only in the rows that count.
SELECT outcome(format('SELECT %s FROM edges WHERE %s', total, test))
FROM (VALUES ('sum(s + s)', 'k = 1'), ('sum(i * 2)', 'k = 2'), ('sum(b + 1)', 'k = 1'), ('sum(0 - b)', 'k = 2'),
             ('count(i + 1)', 'k = 1'), ('sum(i * 2)', 'k > 2'), ('sum(i + 1) FILTER (WHERE k > 1)', 'k < 3'),
             ('sum(b * 10.00), sum(i::bigint * i)', 'k = 1'), ('sum(b * 2000000000000000000 + i)', 'k = 5 AND i IS NULL'),
             ('sum(100 / i)', 'k = 4'), ('sum(100 / i)', 'i <> 0')) AS v (total, test);
DROP TABLE edges;

-- Leaves of different scales, with equal keys that look different. Sums take the greatest scale.
CREATE TABLE scales AS
SELECT i AS k, round((dice(i, 1, 2000) - 1000) / 8.0, i / 2000) AS n, (i % 3 * 0.00001)::numeric(9, 5) AS tiny
FROM generate_series(0, 11999) AS i;
CREATE INDEX ON scales USING :method (k) INCLUDE (n, tiny);
VACUUM ANALYZE scales;
SELECT outcome('SELECT k / 4000, sum(n), avg(n), sum(n * tiny), sum(n - n), max(tiny), min(tiny * k) FROM scales GROUP BY 1');
SELECT outcome('SELECT trim_scale(n), count(*) FROM scales GROUP BY n HAVING n BETWEEN 2 AND 2.5');
DROP TABLE scales;

-- Clocks that change by an hour, by half of one, at midnight, and by a whole day.
CREATE TABLE ticks AS
SELECT start + i * interval '7 minutes' AS at, i
FROM unnest('{2011-03-11 +00, 2011-04-01 +00, 2011-10-14 +00, 2011-11-04 +00, 2011-12-27 +00, 1883-11-16 +00}'::timestamptz[]) AS start,
     generate_series(1, 1000) AS i;
CREATE INDEX ON ticks USING :method (at, i);
VACUUM ANALYZE ticks;
CREATE FUNCTION groups_in_zone(zone text, key text) RETURNS int LANGUAGE plpgsql SET timezone = 'UTC' AS $$
BEGIN
    PERFORM set_config('timezone', zone, true);
    RETURN checked_aggregate(format('SELECT %s, count(*), sum(i), min(at), max(at) FROM ticks GROUP BY 1', key));
END
$$;
SELECT zone, array_agg(groups_in_zone(zone, key) ORDER BY place) <> '{}' AS compared
FROM unnest('{America/New_York, Australia/Lord_Howe, America/Havana, America/Sao_Paulo, Pacific/Apia, America/St_Johns,
              Asia/Kathmandu, UTC}'::text[]) AS zone,
     unnest(ARRAY['at::date', 'date_trunc(''day'', at)', 'date_trunc(''hour'', at)', 'date_trunc(''minute'', at)',
                  'extract(hour FROM at)', 'date_trunc(''day'', at, ''Europe/Paris'')']) WITH ORDINALITY AS k (key, place)
GROUP BY zone ORDER BY zone COLLATE "C";
SET timezone = 'America/New_York';
SELECT outcome($$SELECT at::date, count(*) FROM ticks WHERE at BETWEEN '2011-11-05' AND '2011-11-06 23:59:59' GROUP BY 1$$);
DROP TABLE ticks;

-- Strings that the index keeps only the start of, padded ones, and types of several slots.
CREATE DOMAIN small AS int CHECK (VALUE < 100);
CREATE TABLE notes AS
SELECT (i % 10)::small AS k, repeat('x', 600) || i % 4 AS long, (ARRAY['a', 'b c'])[i % 3]::char(4) AS code,
       inet '192.0.2.0/24' + i % 5 AS host, int4range(i % 2, nullif(i % 3, 0) + 1) AS span, point(i % 7, 1) AS spot
FROM generate_series(1, 600) AS i;
CREATE INDEX ON notes USING :method (k, long, code, host, span, spot);
VACUUM ANALYZE notes;
SELECT outcome(query) FROM unnest(ARRAY[
    'SELECT right(long, 2), count(*), sum(k) FROM notes GROUP BY long',
    'SELECT right(min(long), 1), right(max(long), 1), count(long) FILTER (WHERE long LIKE ''%2'') FROM notes',
    'SELECT count(*) FROM notes WHERE long = repeat(''x'', 600) || 3',
    'SELECT count(*) FROM notes WHERE long IN (repeat(''x'', 600) || 3, repeat(''x'', 600) || 7) AND k < 5',
    'SELECT code, min(host), max(k) FROM notes GROUP BY code',
    'SELECT span, count(*), max(code) FROM notes WHERE span && int4range(1, 2) GROUP BY span',
    'SELECT sum(spot[0]), count(spot) FROM notes WHERE spot <@ circle ''(0,0),3''']) AS query;

DROP TABLE notes;
DROP DOMAIN small;
DROP FUNCTION outcome, groups_in_zone;
