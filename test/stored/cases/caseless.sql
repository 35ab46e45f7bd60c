-- citext. All locales agree on the lower case of these letters.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS ubtree_citext SCHEMA public CASCADE;
CREATE TABLE t (name citext COLLATE "C");
INSERT INTO t SELECT (ARRAY['Team', 'TEAM', 'team'])[1 + i % 3] || i % 70 || repeat('X', 600 * (i % 50 = 0)::int)
FROM generate_series(1, 200) AS i;
CREATE INDEX t_idx ON t USING :method (name) WITH (fillfactor = 10);

INSERT INTO conditions VALUES ($$name = 'tEAm12'$$), ($$name >= 'TEAM5'$$);
