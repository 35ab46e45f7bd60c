-- Points and boxes.
CREATE TABLE t (p point, b box);
INSERT INTO t
SELECT point(i % 9 - 4, i % 7 / 2.0), box(point(i % 5, i % 11), point(i % 5 + i % 3, i % 11 + 2))
FROM generate_series(1, 60) AS i;
INSERT INTO t VALUES ('(Infinity,-0)', '(-Infinity,0),(0,Infinity)'), (NULL, NULL);
CREATE INDEX t_idx ON t USING :method (p, b) WITH (fillfactor = 10);

INSERT INTO conditions VALUES ($$p <@ box '(-1,0),(3,2)'$$), ($$p >> point '(1,1)'$$), ($$b && box '(0,0),(1,3)'$$),
    ($$b @> point '(3,5)'$$);
