-- The types whose classes are declared for stand-ins.
CREATE TABLE t (fee money, opens timetz, card macaddr, long_card macaddr8, flags bit(9), path varbit, reach circle);
INSERT INTO t
SELECT i % 11 - 3, format('%s:00%s', i % 24, to_char(i % 7 - 3, 'S09'))::timetz, lpad(to_hex(i * 65537), 12, '0')::macaddr,
       rpad(to_hex(i), 16, '7')::macaddr8, (i * 4)::bit(9), left(i::bit(20)::text, i % 21)::varbit,
       circle(point(i % 9, i % 13), nullif(i % 5, 4))
FROM generate_series(1, 90) AS i;
CREATE INDEX t_idx ON t USING :method (fee, opens, card, long_card, flags, path, reach) WITH (fillfactor = 10);

INSERT INTO conditions VALUES ('fee < 0::money'), ($$opens >= '20:00+01'$$), ($$card < '000000100010'$$),
    ($$long_card > '8000000000000000'$$), ($$flags <> B'000000100'$$), ($$path <= '00000000'$$), ($$reach @> point '(3,3)'$$);
