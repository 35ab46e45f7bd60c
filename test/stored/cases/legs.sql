-- Arrays of trajectories, with entries for segments and for several legs.
CREATE TABLE t (legs trajectory[]);
INSERT INTO t
SELECT array_agg(trajectory(ARRAY[to_timestamp(100 * k + i), to_timestamp(100 * k + 30), to_timestamp(100 * k + 50)],
                            ARRAY[point(i, k), point(i + k, 0), point(k, k)]) ORDER BY k)
FROM generate_series(1, 12) AS i, generate_series(1, 1 + i % 6) AS k GROUP BY i;
INSERT INTO t VALUES ('{}'), ('{NULL}'), (NULL);
CREATE INDEX t_idx ON t USING :method (legs ubtree_legs_ops (max_entries = 4));

INSERT INTO conditions VALUES ($$legs && trajectory_query(box '(9,0),(11,1)')$$),
    ($$legs && trajectory_query_at(to_timestamp(305))$$);
