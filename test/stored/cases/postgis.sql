-- The types of PostGIS. The tests leave this case out on a server that lacks it.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS ubtree_postgis SCHEMA public CASCADE;
CREATE TABLE t (g geometry, on_earth geography);
INSERT INTO t SELECT g, g
FROM generate_series(1, 200) AS i, ST_MakePoint(i * 37 % 340 - 170.1, i * 11 % 160 - 80.3) AS p,
     LATERAL (SELECT CASE WHEN i % 50 = 0 THEN 'POINT EMPTY' WHEN i % 3 = 0 THEN ST_Expand(p, 2) ELSE p END) AS shapes (g);
INSERT INTO t VALUES (ST_MakePoint('NaN', 500), NULL);
CREATE INDEX t_idx ON t USING :method (g, on_earth) WITH (fillfactor = 10);

INSERT INTO conditions VALUES
    ('g && ST_MakeEnvelope(-50, -30, 40, 20)'), ($$ST_DWithin(on_earth, 'POINT(180 60)', 3000000)$$);
