-- Arrays of hashed elements, some with more than max_entries.
CREATE TABLE t (a text[], n int);
INSERT INTO t SELECT ARRAY(SELECT repeat('ab', i * k % 9) FROM generate_series(1, i % 5) AS k), i FROM generate_series(1, 40) AS i;
INSERT INTO t VALUES ('{NULL}', 0), (NULL, 0);
CREATE INDEX t_idx ON t USING :method (a ubtree_array_ops (max_entries = 3), n);

INSERT INTO conditions VALUES ($$a && '{ab,x}' AND n < 30$$), ($$a @> '{ab,abab}'$$), ($$a <@ '{"",ab}'$$);
