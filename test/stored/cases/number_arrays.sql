-- Arrays of elements that have ordinals of their own.
CREATE TABLE t (a float8[]);
INSERT INTO t SELECT ARRAY[i % 7, -0.5 * (i % 3), 'NaN']::float8[] FROM generate_series(1, 30) AS i;
CREATE INDEX t_idx ON t USING :method (a);

INSERT INTO conditions VALUES ($$a && '{-0,6}'$$), ($$a @> '{NaN,-1}'$$);
