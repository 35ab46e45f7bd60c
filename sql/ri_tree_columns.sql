-- ri_search returns generated columns, whether they are stored or, from PostgreSQL 18 on, virtual.
SELECT CASE WHEN current_setting('server_version_num')::int >= 180000 THEN 'VIRTUAL' ELSE 'STORED' END AS kind \gset
CREATE TABLE stays (first int, last int, nights int GENERATED ALWAYS AS (last - first) :kind);
INSERT INTO stays VALUES (1, 4), (3, 9), (20, 21);
SELECT ri_create_indexes('stays', 'first', 'last');
SELECT * FROM ri_search(NULL::stays, 4, 5) ORDER BY first;
DROP TABLE stays;
