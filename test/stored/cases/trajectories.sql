-- Trajectories, with entries for single segments and for runs of them.
CREATE TABLE t (j trajectory);
INSERT INTO t
SELECT trajectory(array_agg(timestamptz '2020-01-01 00:00+00' + (i + k) * interval '1 hour' ORDER BY k),
                  array_agg(point(i + k * k % 7, i % 5 - k) ORDER BY k))
FROM generate_series(1, 12) AS i, generate_series(1, 1 + i % 7) AS k GROUP BY i;
INSERT INTO t VALUES (NULL);
CREATE INDEX t_idx ON t USING :method (j trajectory_ops (max_entries = 4));

INSERT INTO conditions VALUES ($$passes(j, box '(5,-2),(8,0)', '[2020-01-01 04:00+00,2020-01-01 09:00+00]')$$),
    ($$present(j, '[2020-01-01 12:30+00,2020-01-01 13:00+00]')$$);
