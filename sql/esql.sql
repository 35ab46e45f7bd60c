-- ESQL, against the same queries in plain SQL.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned
SET DateStyle = ISO;
SET TimeZone = 'America/Vancouver';

-- Times are multiples of 15 minutes, so that many rows lie on the ends of windows.
CREATE TABLE vpddb AS
SELECT i AS compno, dice(i, 1, 50) AS ea, dice(i, 2, 5) AS pcode,
       483000 + 10 * dice(i, 3, 1600) AS xcoord, 5449000 + 10 * dice(i, 4, 1200) AS ycoord,
       timestamp '1991-01-01' + dice(i, 5, 181 * 96) * interval '15 min' AS compdatetime,
       ('{theft,Theft,robbery,arson}'::text[])[1 + dice(i, 6, 4)] AS compcod
FROM generate_series(1, 12000) AS i;
INSERT INTO vpddb VALUES (0, 0, 0, 490000, 5455000, 'infinity', 'theft'),
    (-1, 0, 0, 490000, 5455000, '-infinity', 'theft'), (-2, 0, 0, NULL, NULL, NULL, NULL);
CREATE INDEX ON vpddb USING :method (xcoord, ycoord, compdatetime);
ANALYZE vpddb;

CREATE TABLE streets (name text, first_number int, last_number int, line path);
INSERT INTO streets VALUES
    ('ABC St', 1000, 1700, '[(485000,5451000),(488000,5455000),(490000,5455000)]'),
    ('ABC St', 2300, 1700, '[(490000,5461000),(490000,5455000)]'),
    ('St. John''s Sq', 0, 400, '((486000,5452000),(487000,5452000),(487000,5453000),(486000,5453000))'),
    ('Lost Ln', 1, NULL, '[(0,0),(1,1)]');

-- Counts the rows of an ESQL query, and raises an error unless they are those of the plain one by
-- every kind of scan, with the index conditions named, and through esql_run too.
CREATE FUNCTION agreed(query text, plain text, shows text DEFAULT 'Index Cond') RETURNS int
LANGUAGE plpgsql AS $$
DECLARE
    translated CONSTANT text := esql(query, streets => 'streets');
BEGIN
    IF rows_by(translated, '{seq}', 'Seq Scan') <> rows_by(plain, '{seq}', 'Seq Scan') OR
       rows_by(format('SELECT r FROM esql_run(%L, streets => ''streets'') AS r', query), '{seq}', '') <>
       rows_by(format('SELECT to_jsonb(p) FROM (%s) AS p', plain), '{seq}', 'Seq Scan') THEN
        RAISE E'other rows than in plain SQL:\n%', translated;
    END IF;
    RETURN checked(translated, shows);
END
$$;
\set plane 'Index Cond: [^\\n]*xcoord >= [^\\n]*xcoord <= [^\\n]*ycoord >= [^\\n]*ycoord <= '
\set space :plane '[^\\n]*compdatetime >= [^\\n]*compdatetime <= '
\set windows '[^\\n]*compdatetime <@ '
\set plane_every :plane :windows
\set space_every :space :windows

-- The distance from a segment, without the server's geometry
CREATE FUNCTION off_segment(x float8, y float8, ax float8, ay float8, bx float8, by float8)
RETURNS float8 LANGUAGE sql AS $$
    SELECT sqrt((x - ax - t * (bx - ax)) ^ 2 + (y - ay - t * (by - ay)) ^ 2)
    FROM greatest(0, least(1, ((x - ax) * (bx - ax) + (y - ay) * (by - ay))
                              / ((bx - ax) ^ 2 + (by - ay) ^ 2))) AS t
$$;

-- The thesis's two examples
\set example 'SELECT ea FROM vpddb WHERE SQUARE = (483757, 5455223, 487563, 5458399) WHEN STARTING "March 23, 1991 00:00" FOR 1 MONTHS 17 DAYS EVERY FRIDAY "20:30"- SATURDAY "8:30"'
SELECT esql(:'example');
SELECT agreed(:'example', $$
    SELECT ea FROM vpddb
    WHERE xcoord BETWEEN 483757 AND 487563 AND ycoord BETWEEN 5455223 AND 5458399
      AND compdatetime BETWEEN '1991-03-23' AND '1991-05-10'
      AND to_char(compdatetime, 'ID HH24:MI') BETWEEN '5 20:30' AND '6 08:30'$$, :'space_every');
\set example 'SELECT xcoord, ycoord FROM vpddb WHERE STREET ABC St RANGE 1200 - 2000 DISTANCE 500 compcod = "theft" WHEN EVERY Tues "16:30" - Wed "8:15"'
SELECT esql(:'example', streets => 'streets');
SELECT agreed(:'example', $$
    SELECT xcoord, ycoord FROM vpddb
    WHERE compcod = 'theft' AND to_char(compdatetime, 'ID HH24:MI') BETWEEN '2 16:30' AND '3 08:15'
      AND least(off_segment(xcoord, ycoord, 486200, 5452600, 488000, 5455000),
                off_segment(xcoord, ycoord, 488000, 5455000, 490000, 5455000),
                off_segment(xcoord, ycoord, 490000, 5455000, 490000, 5458000)) <= 500$$, :'plane_every');

-- Its four sample queries
SELECT agreed('SELECT ea FROM vpddb WHERE SQUARE = (483700, 5449400, 498450, 5460094)
               WHEN STARTING "Jan 21, 1991 00:00:00" FOR 5 DAYS 10 HOURS', $$
    SELECT ea FROM vpddb
    WHERE xcoord >= 483700 AND xcoord <= 498450 AND ycoord >= 5449400 AND ycoord <= 5460094
      AND compdatetime >= '1991-01-21' AND compdatetime <= '1991-01-26 10:00'$$, :'space');
SELECT agreed(
    format('SELECT ea FROM vpddb WHERE SQUARE = (%s, %s, %s, %s) WHEN EVERY "%s" - "%s"', VARIADIC a),
    format('SELECT ea FROM vpddb WHERE xcoord >= %s AND ycoord >= %s AND xcoord <= %s AND ycoord <= %s
            AND compdatetime::time BETWEEN %L AND %L AND isfinite(compdatetime)', VARIADIC a), :'plane_every')
FROM (VALUES ('{488138,5452243,495764,5457688,10:00:00,11:00:00}'::text[]),
             ('{486658,5451608,497071,5457598,13:15:00,17:20:00}'),
             ('{486227,5452228,495836,5459609,16:00:00,21:15:00}')) AS samples (a);

-- Circles, streets, aggregates and general conditions
SELECT agreed('SELECT compno FROM vpddb WHERE CENTER = (490000.5, 5455000) RADIUS = 2500.25',
    'SELECT compno FROM vpddb WHERE (xcoord - 490000.5) ^ 2 + (ycoord - 5455000.0) ^ 2 <= 2500.25 ^ 2',
    :'plane');
SELECT agreed($$SELECT compno WHERE street st. john's sq RANGE 450-250 DISTANCE 300$$, $$
    SELECT compno FROM vpddb
    WHERE xcoord IS NOT NULL
      AND least(off_segment(xcoord, ycoord, 486500, 5453000, 486000, 5453000),
                off_segment(xcoord, ycoord, 486000, 5453000, 486000, 5452000)) <= 300$$, :'plane');
SELECT agreed('SELECT compno WHERE STREET "ABC St" RANGE 1500 - 1500 DISTANCE 400',
    'SELECT compno FROM vpddb WHERE (xcoord - 488000) ^ 2 + (ycoord - 5455000) ^ 2 <= 400 ^ 2');
SELECT agreed('select CompCod, Count(*), avg(EA), MAX(vpddb.ea), min(pcode), sum(pcode) from VPDDB
               where square = (490000, 5455000, -1e7, -.5) ea < 5 or ea >= 45 and pcode != 2', $$
    SELECT compcod, count(*), avg(ea), max(ea), min(pcode), sum(pcode) FROM vpddb
    WHERE xcoord <= 490000 AND ycoord <= 5455000 AND (ea < 5 OR (ea >= 45 AND pcode <> 2))
    GROUP BY compcod$$, :'plane');
SELECT agreed('SELECT * FROM public.vpddb WHERE (compcod = Theft OR ea = PCODE) AND compno > -2
               AND SQUARE = (0, 0, 485000, 6000000)', $$
    SELECT * FROM vpddb WHERE (compcod = 'Theft' OR ea = pcode) AND xcoord <= 485000$$);
SELECT agreed('SELECT compno, streets.name FROM streets, vpddb WHERE ea = streets.first_number
               WHEN EVERY Sat - Mon "22:00" - "2:00" STARTING 1991-06-01', $$
    SELECT compno, name FROM vpddb JOIN streets ON ea = first_number
    WHERE compdatetime >= '1991-06-01'
      AND (extract(isodow FROM compdatetime) IN (6, 7, 1) AND compdatetime::time >= '22:00'
           OR extract(isodow FROM compdatetime) IN (7, 1, 2) AND compdatetime::time <= '02:00')$$,
    'Index Cond: ' || :'windows');
SELECT esql_run('SELECT MIN(ea), MIN(compno), MAX(ea) FROM vpddb');
SELECT esql('SELECT COUNT(ea) FROM vpddb WHEN EVERY Tuesday - Thursday') \gexec
SELECT count(*) FROM vpddb WHERE extract(isodow FROM compdatetime) BETWEEN 2 AND 4;

-- The index gets windows where the period is open too, and nothing else reads the table.
SELECT checked(query, 'Index Cond: ' || :'windows'), plan_of(query) !~ 'InitPlan'
FROM unnest('{"",STARTING 1991-06-01}'::text[]) AS period,
     esql(format('SELECT compno FROM vpddb WHEN %s EVERY Sat "1:00" - "3:00"', period)) AS query;

-- Other spellings of one query
SELECT count(*), count(DISTINCT (SELECT r FROM esql_run(query) AS r)), min(r::text)
FROM unnest(ARRAY[
    'SELECT COUNT(ea) FROM vpddb WHERE compcod = "theft" WHEN STARTING "Jan 21, 1991 21:00" FOR 36 DAYS',
    $$select count(EA)where compcod='theft'when starting'1991-01-21T21:00'for 5weeks,1day;;$$,
    U&'\FEFFSELECT\00A0COUNT(ea)\000D\000AWHERE compcod = \201Ctheft\201D ' ||
        U&'WHEN STARTING \201C1991\201101\201121 9pm\201D FOR 864 hrs ;\000D\000A',
    'SELECT COUNT(ea) WHERE compcod == theft WHEN STARTING "Jan. 21st, 1991 at 9 p.m." FOR 1 MONTH 5 DAYS',
    'SELECT COUNT("ea") WHERE compcod = theft WHEN STARTING 21 January 1991 9:00PM FOR 35.5 DAYS 720 MINUTES'
]) AS query, esql_run(query) AS r;
SELECT count(*) FROM vpddb
WHERE compcod = 'theft' AND compdatetime BETWEEN '1991-01-21 21:00' AND '1991-02-26 21:00';

-- A slanting street has its border too. These counts are of (4x - 3y)^2 <= 25 d^2, between its ends.
INSERT INTO streets VALUES ('Slant St', 0, 100, '[(-30,-40),(90,120)]');
CREATE TABLE lattice AS SELECT xcoord, ycoord FROM generate_series(0, 50) AS xcoord, generate_series(0, 50) AS ycoord;
SELECT d, (SELECT count(*) FROM esql_run('SELECT * FROM lattice WHERE STREET Slant St RANGE 0 - 100 DISTANCE ' || d, streets => 'streets')),
       (SELECT count(*) FROM lattice WHERE (4 * xcoord - 3 * ycoord) ^ 2 <= 25 * d ^ 2)
FROM unnest('{0,1,5}'::int[]) AS d;
DROP TABLE lattice;

SELECT count(DISTINCT esql(format('SELECT ea WHEN STARTING "%s"', time)))
FROM unnest(ARRAY['1991-03-23 21:30', '19910323 0930 pm', '9:30 Mar 23 1991 pm']) AS time;

DROP FUNCTION agreed, off_segment;

-- Errors
SELECT esql('SELECT ea FROM vpddb WHERE CENTER = (1, 2) RADIOS = 3');
SELECT esql('SELECT ea FROM vpddb WHEN STARTING "Feb 30, 1991"');
SELECT error_of(format('SELECT esql(%L, streets => ''streets'')', query)) FROM unnest(ARRAY[
    'SELECT ea FROM vpddb WHERE',
    'SELECT ea FROM vpddb WHEN EVERY Tues "16:30" - Wed "8:75"',
    'SELECT ea FROM vpddb; DROP TABLE vpddb',
    'SELECT ea WHERE SQUARE = (1, 2, 3, 4) OR ea = 1',
    'SELECT ea WHERE ea = 1 OR SQUARE = (1, 2, 3, 4)',
    'SELECT ea WHERE SQUARE = (1, 2, 3, 1e999999)',
    'SELECT ea WHERE CENTER = (1, 2) RADIUS = -3',
    'SELECT ea WHERE STREET XYZ St RANGE 1 - 2 DISTANCE 3',
    'SELECT ea WHERE STREET ABC St RANGE 1 - 2 DISTANCE 3',
    'SELECT ea WHERE STREET Lost Ln RANGE 1 - 2 DISTANCE 3',
    'SELECT ea FROM nowhere WHEN EVERY sat',
    'SELECT ea FROM streets WHEN EVERY sat',
    'SELECT ea FROM vpddb, vpddb WHEN EVERY sat',
    'SELECT ea WHEN STARTING "infinity"',
    'SELECT ea WHEN STARTING "1991-01-01" FOR -1 DAYS',
    'SELECT ea WHEN STARTING "1991-01-01" FOR 999999 YEARS',
    'SELECT ea WHERE ' || repeat('(', 101) || 'ea = 1' || repeat(')', 101),
    'SELECT ea' || repeat(', ea', 1664),
    rpad('SELECT ea', 1048577),
    rpad('SELECT ea', 1048576)]) AS query;
SELECT error_of(format('SELECT esql(%L, %s)',
    'SELECT ea WHERE STREET ABC St RANGE 1000 - 2000 DISTANCE 3 WHEN EVERY sat', arguments))
FROM unnest(ARRAY[$$x => 'compcod'$$, $$y => 'y'$$, $$at => 'ea', streets => 'streets'$$,
                  'streets => NULL', $$streets => 'vpddb'$$, 'streets => 1']) AS arguments;
SELECT esql(NULL) IS NULL, esql('SELECT ea', NULL) IS NULL, (SELECT count(*) FROM esql_run(NULL));

DROP TABLE vpddb, streets;
