-- Keys and included values that are kept in strings, long ones too, in two generations.
CREATE TABLE t (url text COLLATE "C", digest bytea, amount numeric, note varchar, lasts interval);
CREATE VIEW made AS
SELECT i, 'https://example.org/' || lpad(i::text, 4, '0') || repeat('x', 600 * (i % 50 = 0)::int) AS url,
       nullif(int4send(i % 9), '\x00000003') AS digest, CASE i % 7 WHEN 0 THEN 1e30 + i ELSE i * 0.25 END AS amount,
       repeat('n', i % 4) AS note, i * interval '1 day 1 hour' AS lasts
FROM generate_series(1, 300) AS i;
INSERT INTO t SELECT url, digest, amount, note, lasts FROM made WHERE i <= 10;
CREATE INDEX t_idx ON t USING :method (url, digest) INCLUDE (amount, note, lasts) WITH (fillfactor = 10);
INSERT INTO t SELECT url, digest, amount, note, lasts FROM made, generate_series(1, 3) WHERE i > 10 ORDER BY i;

INSERT INTO conditions VALUES ($$url LIKE 'https://example.org/010%'$$), ($$url < 'https://example.org/0005'$$),
    ($$digest >= '\x00000007'$$);
