-- Where more columns stop paying: three million uniform rows under an index of 2, 4, 8 or 16.
-- Each query finds a thousandth of the rows.

CALL start_over();
SELECT FROM setseed(0.5) \gset
SELECT format('CREATE TABLE uniform AS SELECT %s FROM generate_series(1, 3000000)',
              string_agg(format('(random() * 1000000)::int AS c%s', i), ', '))
FROM generate_series(1, 16) AS i \gexec
VACUUM ANALYZE uniform;

SELECT format('CALL enter(%L, ARRAY[%L])', n || ' columns',
              format('uniform USING ubtree (%s)', (SELECT string_agg('c' || i, ', ') FROM generate_series(1, n) AS i)))
FROM unnest('{2,4,8,16}'::int[]) AS n \gexec
CALL enter('B-tree on the first', '{uniform (c1)}');
INSERT INTO contenders (name, indexes, plans) VALUES ('sequential scan', '{}', '{any}');

INSERT INTO queries (shape, query)
SELECT limited || ' limited', 'SELECT count(*) FROM uniform WHERE '
       || string_agg(format('c%s BETWEEN %s AND %s', i, start, start + width), ' AND ' ORDER BY i)
FROM (SELECT limited, n, i, width, (random() * (1000000 - width))::int AS start
      FROM unnest('{1,2,4,8,16}'::int[]) AS limited, generate_series(1, 3) AS n, generate_series(1, limited) AS i,
           LATERAL (SELECT (1000000 * 0.001 ^ (1.0 / limited))::int) AS w (width) OFFSET 0) AS sides
GROUP BY limited, n ORDER BY limited, n;
CALL race(rounds => 2);

\echo Milliseconds and index pages a query, by how many columns it limits
SELECT contender, shape, ms FROM by_shape \crosstabview
SELECT contender, shape, pages FROM by_shape \crosstabview
SELECT * FROM builds(3000000);
DROP TABLE uniform;
