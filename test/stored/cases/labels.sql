-- Identifiers, and the types that are indexed by a hash or an OID.
CREATE TYPE colour AS ENUM ('red', 'green', 'blue');
-- As pg_upgrade would, give the labels the OIDs that they had when the index was written.
UPDATE pg_enum SET oid = CASE :'method' WHEN 'ubtree' THEN 900000 ELSE 900100 END + 2 * enumsortorder::int
WHERE enumtypid = 'colour'::regtype;

CREATE TABLE t (u uuid, address inet, word text, code char(4), c colour);
INSERT INTO t
SELECT CASE i % 2 WHEN 0 THEN md5((i % 8)::text) ELSE lpad((i % 8)::text, 32, '0') END::uuid,
       CASE i % 3 WHEN 0 THEN inet '2001:db8::' ELSE inet '192.0.2.0' END + i % 9,
       repeat('ab', i % 7), nullif(i % 5, 4), (enum_range(NULL::colour))[1 + i % 3]
FROM generate_series(1, 60) AS i;
CREATE INDEX t_idx ON t USING :method (u, address, word, code, c) WITH (fillfactor = 10);

INSERT INTO conditions VALUES ($$u < '00000000-0000-0000-0000-000000000004'$$), ($$address > '192.0.2.4'$$),
    ($$word = 'abab'$$), ($$code = '2 '$$), ($$c = 'green'$$);
