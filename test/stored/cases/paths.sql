-- Paths, some with more segments than entries.
CREATE TABLE t (p path);
INSERT INTO t
SELECT string_agg(point(i + k * k % 7, i % 5 + k)::text, ',' ORDER BY k)::path
FROM generate_series(1, 12) AS i, generate_series(1, 2 + i % 6) AS k GROUP BY i;
INSERT INTO t VALUES ('[(0,0),(0.1,1e30)]'), (NULL);
CREATE INDEX t_idx ON t USING :method (p path_ops (max_entries = 4));

INSERT INTO conditions VALUES ($$p && box '(3,3),(5,4)'$$), ($$p ?# path '[(0,2.5),(9,2.5)]'$$);
