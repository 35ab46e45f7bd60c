-- Runs cases/:case.sql for :method, in a schema of its own. A case fills a table t, creates an index
-- t_idx, and adds conditions to search by. It only inserts, so that its rows have the same TIDs every
-- time, and a stored index fits the table. Once released, a case never changes.
\ir enter.sql
CREATE SCHEMA :schema;
CREATE TABLE conditions (condition text);
\set file cases/ :case .sql
\ir :file
