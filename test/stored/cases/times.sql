-- Dates and times.
CREATE TABLE t (d date, ts timestamp, tz timestamptz, tm time, span interval);
INSERT INTO t
SELECT date '1999-12-20' + i % 23, timestamp '2020-01-01' + i % 7 * interval '1 hour',
       to_timestamp(i % 11 * 86400), time '0:00' + i % 5 * interval '5 hours', make_interval(0, i % 3, 0, i % 4)
FROM generate_series(1, 60) AS i;
INSERT INTO t VALUES ('infinity', '-infinity', 'infinity', '24:00', '-178000000 years'), (NULL, NULL, NULL, NULL, NULL);
CREATE INDEX t_idx ON t USING :method (d, ts, tz, tm, span) WITH (fillfactor = 10);

INSERT INTO conditions VALUES ($$d >= '2000-01-01'$$), ($$ts < '2020-01-01 03:00' AND tm > '9:00'$$),
    ($$tz > date '1970-01-05'$$), ($$span <= '31 days'$$);
