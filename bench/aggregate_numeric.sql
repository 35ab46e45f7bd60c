-- Sums over a box of numeric(15,2) columns, as in TPC-H's query 6, beside a covering B-tree.

CALL start_over();
SELECT setseed(0.1) \gset
CREATE TABLE claims AS
SELECT date '2018-01-01' + (random() * 2500)::int AS filed, (floor(random() * 12) / 20)::numeric(15,2) AS rate,
       floor(random() * 60)::numeric(15,2) AS hours, (random() * 80000)::numeric(15,2) AS amount,
       (ARRAY['open', 'paid', 'refused', 'withdrawn'])[1 + floor(random() * 4)] AS status
FROM generate_series(1, 200000);
VACUUM ANALYZE claims;

INSERT INTO queries (shape, query)
SELECT shape, format(head, format($$FROM claims WHERE filed BETWEEN '%s-01-01' AND '%1$s-12-31'
                                    AND rate BETWEEN %s AND %2$s + 0.10 AND hours < 28$$, year, step * 0.05))
FROM (VALUES (1, 'sum(amount * rate)', 'SELECT sum(amount * rate) %s'),
             (2, 'by status', 'SELECT sum(amount) %s GROUP BY status ORDER BY 1')) AS s (place, shape, head),
     generate_series(2018, 2023) AS year, generate_series(1, 8) AS step
ORDER BY place;

CALL enter_twice('ubtree', '{"claims USING ubtree (filed, rate, hours) INCLUDE (amount, status)"}');
CALL enter('covering B-tree', '{"claims (filed, rate, hours) INCLUDE (amount, status)"}');
CALL race(rounds => 5);

\echo Milliseconds a query
SELECT contender, shape, ms FROM by_shape \crosstabview
\echo Index pages a query
SELECT contender, shape, pages FROM by_shape \crosstabview
SELECT t.* FROM ratios('covering B-tree', 'ubtree'), target('the sum 2x as fast as with the covering B-tree', ms, 2) AS t
WHERE shape = 'sum(amount * rate)';
DROP TABLE claims;
