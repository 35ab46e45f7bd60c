-- Numbers, to the ends of their ranges.
CREATE TABLE t (i2 int2, i4 int4, i8 int8, f4 float4, f8 float8, n numeric, o oid, b bool);
INSERT INTO t
SELECT i % 7, nullif(i % 11, 5) - 6, (i - 60) * 4294967296, i % 13 / 4.0, -i / 8.0, i % 17 * 1.01, i % 5, i % 3 = 0
FROM generate_series(1, 120) AS i;
INSERT INTO t VALUES
    (-32768, -2147483648, -9223372036854775808, '-0', '-Infinity', '-Infinity', 0, NULL),
    (32767, 2147483647, 9223372036854775807, 'NaN', 'NaN', 'NaN', 4294967295, true),
    (NULL, NULL, NULL, 'Infinity', 1e-320, 123456789012345678901234567890.5, NULL, false);
CREATE INDEX t_idx ON t USING :method (i2, i4, i8, f4, f8, n, o, b) WITH (fillfactor = 10);

INSERT INTO conditions VALUES ('i2 < 3 AND i4 >= 0'), ('i8 > 0 AND b'), ('f4 = 0'), ('f8 > -5'), ('n > 9.09'),
    ('o IN (1, 4294967295)'), ('i4 IS NULL');
