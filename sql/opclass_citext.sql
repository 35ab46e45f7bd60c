-- citext, through the extension ubtree_citext.
SELECT method() \gset
BEGIN;
CREATE EXTENSION citext;
CREATE TABLE teams (name citext, rack int);
INSERT INTO teams
SELECT (ARRAY['Team', 'TEAM', 'team'])[1 + i % 3] || dice(i, 1, 500), i % 100 FROM generate_series(1, 3000) AS i;
CREATE VIEW odd AS
SELECT unnest(ARRAY['', 'a', 'A', 'a ', E'A\001', 'Team1', 'TEAM12', '_', 'Z', repeat('Xy', 200), repeat('xY', 200),
                    repeat('xy', 3000), repeat('XY', 3000), repeat('XY', 3000) || 'z']) AS name;
INSERT INTO teams SELECT name, 1 FROM odd UNION ALL SELECT NULL, 1;

-- An index that is older than the extension keeps its classes.
CREATE INDEX older ON teams USING :method (rack) INCLUDE (name);
CREATE EXTENSION ubtree_citext;
SELECT checked('SELECT name FROM teams WHERE rack = 1'), ubtree_check('older', true);
DROP INDEX older;
SELECT bool_and(amvalidate(c.oid)) FROM pg_opclass AS c JOIN pg_am AS m ON m.oid = opcmethod
WHERE amname = method() AND opcname = 'citext_ops';

CREATE FUNCTION try_citext(under text) RETURNS TABLE (operator text, rows bigint) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE INDEX teams_idx ON teams USING %s (name COLLATE %I, rack) WITH (fillfactor = 10)', method(), under);
    RETURN QUERY
    SELECT symbol, sum(checked(format('SELECT name FROM teams WHERE rack < 3 AND name COLLATE %I %s %L', under, symbol, name),
                               'Index Cond: .*name'))
    FROM unnest('{<,<=,=,>=,>,<>}'::text[]) AS symbol, odd GROUP BY 1 ORDER BY symbol COLLATE "C";
    PERFORM ubtree_check('teams_idx', true);
    DROP INDEX teams_idx;
END
$$;
SELECT * FROM try_citext('C');
SELECT * FROM try_citext('default') WHERE operator IN ('=', '<>');

CREATE INDEX teams_idx ON teams USING :method (name, rack) WITH (fillfactor = 10);
INSERT INTO teams VALUES ('tEaM12', 2), ('A', 2);
SELECT rows_by($$SELECT DISTINCT name::text FROM teams WHERE name = 'TEAM12'$$, '{index,indexonly}', 'Index Only'),
       checked($$SELECT name FROM teams WHERE name IN ('TEAM12', 'a', 'team120', 'nobody')$$),
       pages_touched('teams_idx', $$SELECT * FROM teams WHERE name = 'TEAM12'$$) < (SELECT leaves / 3 FROM ubtree_stats('teams_idx'));

CREATE TABLE logins (name citext, during int4range, EXCLUDE USING :method (name WITH =, during WITH &&));
INSERT INTO logins VALUES ('Ann', '[1,5)'), ('ANN', '[4,6)'), ('ANN', '[5,6)'), ('Anne', '[1,5)') ON CONFLICT DO NOTHING RETURNING *;
ROLLBACK;
