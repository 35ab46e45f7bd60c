-- The new server writes to the indexes that the old one made.
SELECT format('DELETE FROM %I WHERE id %% 3 = 0', method),
       format('VACUUM %I', method),
       format('INSERT INTO %I SELECT * FROM readings WHERE id > 10000', method)
FROM unnest('{ubtree,bubtree}'::text[]) AS method \gexec
INSERT INTO periods VALUES (0, 510, 511);
