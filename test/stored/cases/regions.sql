-- Regions of several polygons.
CREATE TABLE t (r polygon[]);
INSERT INTO t
SELECT ARRAY[polygon(box(point(i, 0), point(i + 2, 2))), NULL, polygon(box(point(-i, 50), point(-i, 60)))]
FROM generate_series(1, 12) AS i;
INSERT INTO t VALUES ('{}'), (NULL);
CREATE INDEX t_idx ON t USING :method (r);

INSERT INTO conditions VALUES ($$r @> point '(5,1)'$$), ($$r && polygon '(-3.5,55),(0,55),(0,70)'$$);
