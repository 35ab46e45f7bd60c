-- Polygons, each covered by a few boxes.
CREATE TABLE t (p polygon);
INSERT INTO t SELECT polygon(3 + i % 4, circle(point(i, i * i % 11), 1 + i % 3)) FROM generate_series(1, 12) AS i;
INSERT INTO t VALUES (NULL);
CREATE INDEX t_idx ON t USING :method (p polygon_ops (max_entries = 4));

INSERT INTO conditions VALUES ($$p @> point '(5,3)'$$), ($$p && polygon '(0,0),(6,6),(7,0)'$$);
