-- What the objects of create.sql hold and find. Raises an error if an index is damaged or wrong.
SET timezone = 'UTC';

SELECT index, generations, entries
FROM (SELECT indexrelid::regclass FROM pg_index WHERE indrelid::regclass::text ~ '^b?ubtree_\d$') AS i (index),
     ubtree_check(index, true), ubtree_stats(index)
ORDER BY index::text;

SELECT method, checked(format($$SELECT * FROM %I WHERE at > '2020-02-01' AND level BETWEEN 100 AND 200$$, method))
FROM unnest('{ubtree,bubtree}'::text[]) AS method;

SELECT v, vq, md5(t::text), tq FROM typed;

DO $$
BEGIN
    ASSERT (SELECT min(generations) > 1 FROM unnest('{ubtree,bubtree}'::text[]) AS method,
                                             ubtree_stats((method || '_0_at_level_idx')::regclass));
    ASSERT ARRAY(SELECT id FROM ri_search(NULL::periods, 500, 520) ORDER BY id) =
           ARRAY(SELECT id FROM periods WHERE starts <= 520 AND ends >= 500 ORDER BY id);
END
$$;
