-- What the index of :case and :method looks like and finds. Raises an error if it is damaged, holds
-- other entries than the rows would get today, or finds other rows than a sequential scan.
\ir enter.sql
SELECT format('%s entries, %s leaves, height %s, %s generations', entries, leaves, height, generations)
FROM ubtree_check('t_idx', true), ubtree_stats('t_idx');
SELECT format('%s: %s rows, %s', condition, checked(query), md5(rows_by(query, '{index}', 'Index Cond')::text))
FROM conditions, concat('SELECT * FROM t WHERE ', condition) AS query;
