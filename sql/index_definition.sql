-- What CREATE INDEX takes, and what it refuses.
SELECT method() \gset
\pset tuples_only on
\pset format unaligned

SELECT format('CREATE TABLE wide AS SELECT %s FROM generate_series(1, 5000) AS i',
              string_agg(format('dice(i, %s, 100) AS c%1$s', n), ', ')) AS create_wide,
       string_agg('c' || n, ', ') FILTER (WHERE n <= 16) AS sixteen
FROM generate_series(1, 17) AS n \gset
:create_wide;

CREATE INDEX one_column ON wide USING :method (c17);
SELECT checked('SELECT c17 FROM wide WHERE c17 < 10'), ubtree_check('one_column', true);
CREATE INDEX sixteen_columns ON wide USING :method (:sixteen);
INSERT INTO wide SELECT * FROM wide WHERE c1 < 30;
SELECT checked('SELECT c2, c9 FROM wide WHERE c1 < 50 AND c8 > 50 AND c16 = 3');
SELECT ubtree_check('sixteen_columns', true);
DROP INDEX one_column, sixteen_columns;

CREATE INDEX expressions ON wide USING :method ((c1 + c2), sqrt(c3)) WHERE c4 > 50;
INSERT INTO wide SELECT * FROM wide WHERE c2 < 10;
SELECT checked('SELECT c1 FROM wide WHERE c1 + c2 < 20 AND sqrt(c3) > 5 AND c4 > 50');
SELECT ubtree_check('expressions', true);
DROP INDEX expressions;

-- fillfactor
CREATE INDEX dense ON wide USING :method (c1, c2, c3) WITH (fillfactor = 100);
CREATE INDEX sparse ON wide USING :method (c1, c2, c3) WITH (fillfactor = 25);
SELECT pg_relation_size('sparse') > 2 * pg_relation_size('dense');
DROP INDEX dense, sparse;

-- A build that spills to disk, in several passes
CREATE TABLE long AS
SELECT dice(i, 1, 1000000)::bigint * i AS a, i AS b FROM generate_series(1, 400000) AS i;
SET maintenance_work_mem = '1MB';
SET temp_file_limit = '100kB';
SELECT error_of(format('CREATE INDEX ON long USING %s (a, b)', method()));
RESET temp_file_limit;
CREATE INDEX spilled ON long USING :method (a, b);
SELECT checked('SELECT * FROM long WHERE a < 1000000000 AND b > 300000');
SELECT ubtree_check('spilled', true);
RESET maintenance_work_mem;

CREATE TABLE odd (j jsonb, n numeric, i int);
SELECT replace(error_of(format(statement, method())), method(), 'METHOD')
FROM unnest(ARRAY[
    'CREATE INDEX ON odd USING %s (j)',
    'CREATE INDEX too_wide ON wide USING %s (' || :'sixteen' || ', c17)',
    'CREATE UNIQUE INDEX ON odd USING %s (i)',
    'CREATE INDEX ON odd USING %s (i DESC)',
    'CREATE INDEX ON odd USING %s (i) INCLUDE (j)',
    'CREATE INDEX ON odd USING %s (i) WITH (fillfactor = 5)',
    'CREATE INDEX ON odd USING %s (i) WITH (min_fill = 51)',
    'CREATE INDEX ON odd USING %s (i) WITH (colour = red)']) AS statement;

-- The built-in operator classes are sound, and amvalidate can tell one that is not.
SELECT count(*) > 10, bool_and(amvalidate(c.oid))
FROM pg_opclass AS c JOIN pg_am AS a ON a.oid = opcmethod WHERE amname = method();
CREATE OPERATOR CLASS backwards FOR TYPE int USING :method AS
    OPERATOR 1 >, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 99 <>,
    FUNCTION 1 ubtree_class(internal);
CREATE OPERATOR CLASS unserved FOR TYPE pg_lsn USING :method AS
    OPERATOR 3 =, FUNCTION 1 ubtree_class(internal);
SELECT amvalidate(oid) FROM pg_opclass WHERE opcname IN ('backwards', 'unserved') ORDER BY opcname;
SELECT error_of(format('CREATE INDEX ON odd USING %s ((i::text::pg_lsn) unserved)', method())) ~ '^42';
DROP OPERATOR FAMILY backwards USING :method;
DROP OPERATOR FAMILY unserved USING :method;

DROP TABLE wide, long, odd;
