-- recurring(), against what extract() says of each instant.
\pset tuples_only on
\pset format unaligned
SET DateStyle = ISO;
SET TimeZone = 'UTC';

SELECT unnest(recurring(tsrange '[1991-03-23,1991-05-10)', 'Friday 20:30 - Saturday 8:30'));

-- Windows are clipped to the range, bounds and all, and merge where they touch.
SELECT recurring('(2024-01-01 23:00:00.5,2024-01-02 23:00]', '22:00-06:00');
SELECT recurring('[2024-01-01 06:00,2024-01-01 22:00]', '22:00-06:00');
SELECT recurring('[2024-01-01 06:00,2024-01-01 22:00)', '22:00-06:00');
SELECT recurring('[2024-01-01,2024-01-17)', 'fri-mon');
SELECT recurring('empty', 'sat'), recurring(NULL, 'sat') IS NULL;
SELECT recurring('[4714-11-24 BC,294276-12-31]', 'mon-sun');
SELECT recurring('[4714-11-24 BC,4714-11-26 BC)', '22:00-06:00', 'Pacific/Auckland');
SELECT recurring('[294276-12-30,294276-12-31 23:59:59.999999]', '22:00-06:00', 'America/New_York');

CREATE TABLE schedules (every text, test text);
INSERT INTO schedules VALUES
    ('22:00-06:00', $$t >= '22:00' OR t < '06:00'$$),
    ('mon-fri', 'd <= 5'),
    ('Sundays', 'd = 7'),
    ('01:15-02:30', $$t >= '01:15' AND t < '02:30'$$),
    ('2:30am-3am', $$t >= '02:30' AND t < '03:00'$$),
    (U&'\FEFFMON\2013Fri\00A09am - 5 P.M.;', $$d <= 5 AND t >= '09:00' AND t < '17:00'$$),
    ('sat-sun 23:30-1:30', $$d >= 6 AND t >= '23:30' OR d IN (7, 1) AND t < '01:30'$$),
    ('Sun 1:30:00 - Tues 8:15', $$d = 7 AND t >= '01:30' OR d = 1 OR d = 2 AND t < '08:15'$$);

-- How many quarters of an hour the windows hold, and how many of those near them are misjudged.
CREATE FUNCTION judged(during tstzrange, every text, test text, zone text,
                       OUT inside bigint, OUT wrong bigint, OUT wrong_without_zone bigint)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($q$
        SELECT count(*) FILTER (WHERE instant <@ recurring($1, $2, $3)),
               count(*) FILTER (WHERE instant <@ recurring($1, $2, $3) <> (instant <@ $1 AND (%1$s))),
               count(*) FILTER (WHERE clock <@ recurring($4, $2) <> (clock <@ $4 AND (%1$s)))
        FROM generate_series(lower($1) - interval '3h', upper($1) + '3h', '15min') AS instant,
             timezone($3, instant) AS clock,
             LATERAL (SELECT extract(isodow FROM clock), clock::time) AS parts (d, t)$q$, test)
    INTO inside, wrong, wrong_without_zone
    USING during, every, zone, tsrange(lower(during)::timestamp, upper(during)::timestamp);
END
$$;

-- Clocks that change by an hour, by half an hour, at midnight, by a whole day, and not at all
SELECT zone, around, min(inside) > 0, sum(wrong), sum(wrong_without_zone)
FROM (VALUES ('America/New_York', date '2024-03-10'), ('America/New_York', '2024-11-03'),
             ('Europe/Dublin', '1999-10-31'), ('Australia/Lord_Howe', '2024-04-07'),
             ('America/Havana', '2023-11-05'), ('America/Sao_Paulo', '2017-10-15'),
             ('Pacific/Apia', '2011-12-30'), ('Europe/Paris', '9000-03-30'),
             ('Asia/Kathmandu', '1900-01-01'), ('pst', '2024-03-10'), ('MSK', '2014-10-26'),
             ('UTC+3', '2024-03-10')) AS changes (zone, around),
     schedules, judged(tstzrange(around - 5, around + 5), every, test, zone)
GROUP BY zone, around ORDER BY zone COLLATE "C", around;

-- An hour that comes twice counts twice, and one that is skipped not at all.
SELECT recurring('[2024-11-03,2024-11-04)', '01:00-01:30', 'America/New_York');
SELECT recurring('[2024-03-10,2024-03-11)', '02:00-03:00', 'America/New_York');
SELECT recurring('[2024-07-01,2024-07-02)', '12:00-13:00', 'CET');

-- MSK names Moscow's standard time, also in the years that had a summer time.
SELECT lower(recurring(tstzrange(day, day + '1 day'), '09:00-10:00', 'MSK')) AT TIME ZONE 'MSK'
FROM unnest('{2010-07-01,2012-07-01,2020-07-01}'::timestamptz[]) AS day;

SELECT recurring_days('[2024-01-01,2024-01-15]', 'sat-sun'), recurring_days('[2024-01-01,2024-01-15]', 'mon 9-17');

-- Daylight saving goes on past the end of the zone's table.
SELECT count(*), count(*) FILTER (WHERE timezone('Europe/Paris', lower(w))::time <> '12:00')
FROM unnest(recurring('[2000-01-01,3300-01-01)', 'wed 12:00-13:00', 'Europe/Paris')) AS w;

-- Opening hours, as hours a week and the first two windows, or the error.
CREATE FUNCTION reading(schedule text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT format('%s hours, %s', (extract(epoch FROM sum(upper(w) - lower(w))) / 3600)::float8,
                          (array_agg(to_char(lower(w), 'Dy HH24:MI-') || to_char(upper(w), 'HH24:MI')))[1:2])
            FROM unnest(recurring('[2024-01-01,2024-01-08)', schedule)) AS w);
EXCEPTION WHEN invalid_datetime_format THEN RETURN SQLERRM;
END
$$;
SELECT to_json(schedule), reading(schedule) FROM unnest(ARRAY[
    'weekdays 9:00-5:00', 'Mon-Fri 9-5:30', 'mon 9-12, 1-5', 'Mon 9am - Fri 5', 'mon 01:00-05:00 pm',
    'mon 09:00-11:00pm', 'mon 09:00am-05:00', 'Daily Mon-Fri 9am-5pm', 'every weekend day 10-14',
    'mon 9am, wed 9am', 'Mo-Su 10:00-20:00; Tu off', E'Closed Monday\nTue-Sun 10am-6pm', '24/7',
    'daily 9-17; sun 12-18', 'Mo-Fr 09:00-17:00; PH off', 'closed sun']) AS schedule;

-- The planner sees the windows.
EXPLAIN (COSTS OFF)
SELECT FROM generate_series(timestamp '2024-01-01', '2024-01-08', '1h') AS t
WHERE t <@ recurring('[2024-01-01,2024-01-08)', 'sat');

-- A million windows are the most.
SELECT upper(recurring(tsrange('2000-01-01', date '2000-01-01' + 1000000), '1:00-2:00'));
SELECT error_of(format('SELECT recurring(%s)', arguments)) FROM unnest(ARRAY[
    $$tsrange('2000-01-01', date '2000-01-01' + 1000001), '1:00-2:00'$$,
    $$'[4000-01-01 BC,290000-01-01)', 'sat', 'Europe/Paris'$$,
    $$'[2024-01-01,)', 'sat'$$,
    $$'[-infinity,2024-01-01)', 'sat', 'UTC'$$,
    $$'empty', 'sat', 'Mars/Olympus'$$,
    $$'empty', 'sat', ''$$,
    $$'empty', repeat(' ', 1048574) || 'sat'$$,
    $$'empty', ''$$,
    $$'empty', 'mon-fry'$$,
    $$'empty', 'tue thu'$$,
    $$'empty', '9-5'$$,
    $$'empty', '09:00'$$,
    $$'empty', '09:00-24:30'$$]) AS arguments;

DROP FUNCTION judged, reading;
DROP TABLE schedules;
