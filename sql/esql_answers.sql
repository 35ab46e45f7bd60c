-- ESQL at the edges: spellings of streets and times, borders of areas, and far-off rows.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
SET DateStyle = ISO;
SET TimeZone = 'UTC';

-- Each street passes through the row of its number.
CREATE TABLE vpddb AS SELECT i AS id, 1 AS xcoord, 10 * i AS ycoord FROM generate_series(1, 12) AS i;
CREATE TABLE streets AS
SELECT name, 1 AS first_number, 9 AS last_number, format('[(0,%s),(9,%1$s)]', 10 * i)::path AS line
FROM unnest(ARRAY['King’s Rd', 'North–South Way', 'Elm  St', U&' Oak\00A0Ave ', 'St James''', 'Rue de l’École',
                  'Große Straße', 'St. John''s Sq', 'Park Way', 'Parkway', 'KING''S RD', NULL])
     WITH ORDINALITY AS names (name, i);
CREATE FUNCTION ids(query text) RETURNS text LANGUAGE sql
RETURN (SELECT string_agg(r ->> 'id', ' ' ORDER BY r -> 'id') FROM esql_run('SELECT id ' || query, streets => 'streets') AS r);
SELECT name, ids(format('WHERE STREET %s RANGE 1 - 9 DISTANCE 1', name))
FROM unnest(ARRAY['"King’s Rd"', '"king''s rd"', 'Kingʼs Rd', 'King´s Rd', 'North–South Way', 'north - south way',
                  '"Elm  St"', 'ELM ST', 'Elm St,', '"Elm St",', 'Oak Ave', 'St James’', 'rue de l''École',
                  U&'Rue de l'' E\0301cole', 'große straße', 'St.John’s Sq', 'park way', 'parkway']) AS name;
-- The case of other letters takes ICU.
SELECT CASE WHEN to_regcollation('"und-x-icu"') IS NULL THEN true
            ELSE ids(format('WHERE STREET %s RANGE 1 - 9 DISTANCE 1', name)) = id END
FROM (VALUES ('rue de l''école', '6'), ('GROSSE STRASSE', '7')) AS names (name, id);
SELECT error_of($$SELECT ids('WHERE STREET Elm RANGE 1 - 9 DISTANCE 1')$$);

-- Borders. On a lattice of tenths, each type finds what exact arithmetic does.
CREATE FUNCTION on_tenths(type text, origin numeric) RETURNS SETOF int LANGUAGE plpgsql AS $$
DECLARE
    pair text[];
    translated text;
BEGIN
    EXECUTE format('CREATE TABLE tenths AS
                    SELECT i, j, (%2$s + i * 0.1)::%1$s AS xcoord, (%2$s + j * 0.1)::%1$s AS ycoord
                    FROM generate_series(-15, 15) AS i, generate_series(-15, 15) AS j', type, origin);
    EXECUTE format('CREATE INDEX ON tenths USING %s (xcoord, ycoord)', method());
    INSERT INTO streets VALUES ('Tenth St', 1, 9, format('[(%s,%1$s),(%s,%s)]', origin, origin + 0.6, origin + 0.8)::path);
    FOREACH pair SLICE 1 IN ARRAY ARRAY[
        [format('SQUARE = (%s, %1$s, %s, %2$s)', origin + 0.1, origin + 0.7), 'least(i, j) >= 1 AND greatest(i, j) <= 7'],
        [format('SQUARE = (-1e400, -1e30, %s, 1e400)', origin - 0.3), 'i <= -3'],
        [format('CENTER = (%s, %s) RADIUS = 1.3', origin + 0.1, origin - 0.2), '(i - 1) ^ 2 + (j + 2) ^ 2 <= 169'],
        [format('CENTER = (%s, %s) RADIUS = 0.4999999', origin, origin), 'i ^ 2 + j ^ 2 < 25'],
        [format('CENTER = (%s, %1$s) RADIUS = 0', origin + 0.7), 'i = 7 AND j = 7'],
        ['STREET Tenth St RANGE 1 - 9 DISTANCE 0.5',
         '3 * i + 4 * j BETWEEN 0 AND 50 AND abs(4 * i - 3 * j) <= 25 OR i ^ 2 + j ^ 2 <= 25 OR (i - 6) ^ 2 + (j - 8) ^ 2 <= 25'],
        [format('xcoord = %s AND ycoord >= %s', origin + 0.1, origin + 0.7), 'i = 1 AND j >= 7']]
    LOOP
        translated := esql('SELECT i, j FROM tenths WHERE ' || pair[1], streets => 'streets');
        IF rows_by(translated, '{seq}', '') <> rows_by('SELECT i, j FROM tenths WHERE ' || pair[2], '{seq}', '') THEN
            RAISE E'other rows than in plain SQL:\n%', translated;
        END IF;
        RETURN NEXT checked(translated, 'Index Cond: [^\n]*xcoord[^\n]*ycoord');
    END LOOP;
    DELETE FROM streets WHERE name = 'Tenth St';
    DROP TABLE tenths;
END
$$;
SET extra_float_digits = -3;
SELECT type, origin, ARRAY(SELECT on_tenths(type, origin))
FROM (VALUES ('real', 0), ('real', -123456), ('float8', 0), ('float8', 5455223), ('numeric', 5455223)) AS t (type, origin);
RESET extra_float_digits;

-- The ends of the types
DROP TABLE vpddb;
CREATE TABLE vpddb (id int, xcoord bigint, ycoord float8);
INSERT INTO vpddb VALUES (1, -9223372036854775808, 0), (2, 9223372036854775807, 0), (3, 0, 1e-200),
    (4, 0, 'Infinity'), (5, 0, 'NaN'), (6, 0, 0.30000000000000004), (7, 0, 1.7e308);
CREATE INDEX ON vpddb USING :method (xcoord, ycoord);
SELECT area, ids('WHERE ' || area) FROM unnest(ARRAY[
    'SQUARE = (-1e30, -1e400, 1e30, 1e400)', 'SQUARE = (1e30, 0, 1e31, 1)', 'SQUARE = (-0.5, 0, 0.5, 0.3)',
    'CENTER = (0, 0) RADIUS = 0.3', 'CENTER = (0, 0.30000000000000004) RADIUS = 0',
    'CENTER = (0, 0) RADIUS = 1e400', 'CENTER = (0, 0) RADIUS = 9223372036854775807']) AS area;
SELECT checked(esql('SELECT id WHERE SQUARE = (-1e30, 0, 1e30, 1)'), 'Index Cond: [^\n]*xcoord >= [^\n]*xcoord <= ');

-- EVERY beside far-off rows, and in long periods. The index still gets the windows of the other rows.
CREATE FUNCTION on_far_rows(type text, schedule text, plain text) RETURNS SETOF int LANGUAGE plpgsql AS $$
DECLARE
    period text;
    translated text;
BEGIN
    EXECUTE format($q$CREATE TABLE dated AS SELECT at::%s AS compdatetime FROM (
        SELECT timestamp '2024-01-01' + i * interval '3 hours' FROM generate_series(1, 2500) AS i
        UNION ALL
        SELECT day + i * interval '3 hours' FROM generate_series(0, 55) AS i,
            unnest('{4000-01-01 BC,0001-01-01,9999-12-25,294276-12-24}'::timestamp[]) AS day
        UNION ALL VALUES (timestamp 'infinity'), ('-infinity'), (NULL)) AS times (at)$q$, type);
    EXECUTE format('CREATE INDEX ON dated USING %s (compdatetime)', method());
    ANALYZE dated;
    FOREACH period IN ARRAY ARRAY['', 'STARTING 0001-01-01', 'STARTING 0001-01-01 FOR 20000 YEARS'] LOOP
        translated := esql(format('SELECT * FROM dated WHEN %s EVERY %s', period, schedule));
        IF rows_by(translated, '{seq}', '') <> rows_by(format(
            'SELECT * FROM dated WHERE isfinite(compdatetime) AND %s AND (%L OR compdatetime >= ''0001-01-01'')
             AND (%L OR compdatetime < ''20001-01-01'')', plain, period = '', period !~ 'FOR'), '{seq}', '')
        THEN
            RAISE E'other rows than in plain SQL:\n%', translated;
        END IF;
        RETURN NEXT checked(translated, 'Index Cond: [^\n]*compdatetime <@ ');
    END LOOP;
    DROP TABLE dated;
END
$$;
SET TimeZone = 'Europe/Brussels';
SELECT type, ARRAY(SELECT on_far_rows(type, '"9:00" - "12:00"', $$compdatetime::time BETWEEN '9:00' AND '12:00'$$))
FROM unnest('{timestamp,timestamptz}'::text[]) AS type;
SELECT ARRAY(SELECT on_far_rows('date', 'Sat - Sun', 'extract(isodow FROM compdatetime) >= 6'));
SET TimeZone = 'UTC';
SELECT esql_during(timestamptz '294276-12-31 23:59', every, zone), esql_during(date '5874897-12-31', every)
FROM (VALUES ('8:00-9:00', 'Asia/Tokyo'), ('8:00-9:00', 'UTC'), ('23:00-1:00', 'UTC')) AS t (every, zone);
SELECT error_of($$SELECT esql_during(now(), 'sat', 'Nowhere')$$);

-- A small area has too few rows to be worth a list of windows.
DROP TABLE vpddb;
CREATE TABLE vpddb AS
SELECT i AS id, dice(i, 1, 100) AS xcoord, dice(i, 2, 100) AS ycoord, timestamptz '2024-01-01' + i * interval '1 hour' AS compdatetime
FROM generate_series(1, 8000) AS i;
CREATE INDEX ON vpddb USING :method (xcoord, ycoord, compdatetime);
ANALYZE vpddb;
SELECT side, checked(query), plan_of(query) ~ 'compdatetime <@'
FROM unnest('{5,80}'::int[]) AS side,
     esql(format('SELECT id WHERE SQUARE = (1, 1, %s, %1$s) WHEN EVERY 9am-11am', side)) AS query;

-- An offset stays one, and what may be the end of a period is refused.
SELECT start, substring(esql(format('SELECT id WHEN STARTING "%s"', start)) FROM '''(.*)''')
FROM unnest(ARRAY['Jan 6, 2024 09:00-05', 'Jan 6, 2024 9am -05:00', '2024-01-06 09:00-05:00', '2024-01-06T09:00-11:00',
                  '2024-01-06 09:00:00-11:00', '2024-01-06 9:00+11', '6-Jan-2024 9 p.m. PST']) AS start;
SELECT esql('SELECT id WHEN STARTING "Jan 6, 2024 9am-11am"');
SELECT error_of(format('SELECT esql(%L)', 'SELECT id WHEN STARTING ' || start))
FROM unnest(ARRAY['Jan 6, 2024 9:00–11:00', '"2024-01-06 09:00 - 11:00"', 'Jan 6 2024 9am-noon', 'today - 1']) AS start;

DROP FUNCTION ids, on_tenths, on_far_rows;
DROP TABLE vpddb, streets;
