-- The queries behind a list, in pages of index, table and visibility map, at two sizes of table. The
-- planner is left alone. P is the index's pages, d its dimensions and k the LIMIT.

CALL start_over();
CREATE TABLE list_cases (place serial, name text, query text, peer text, ours text, allowed text, peer_query text);
CREATE TABLE list_results (place int, size int, method text, pages int, peer int, allowed float8);

CREATE FUNCTION pages_with(definition text, query text, OUT pages int, OUT index_pages int) LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'CREATE INDEX tried ON ' || definition;
    EXECUTE query;  -- fills the caches
    EXECUTE 'EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, FORMAT JSON) ' || query INTO plan;
    pages := (plan #>> '{0,Plan,Shared Hit Blocks}')::int + (plan #>> '{0,Plan,Shared Read Blocks}')::int;
    index_pages := pg_relation_size('tried') / 8192;
    DROP INDEX tried;
END
$$;

-- $1 is an id, $2 its time and $3 a day, all in the middle of the table.
INSERT INTO list_cases (name, query, peer, ours, allowed) VALUES
    ('keyset page', 'SELECT * FROM tickets WHERE (opened, id) < ($2, $1) ORDER BY opened DESC, id DESC LIMIT 20',
     '(opened, id)', '(opened, owner)', 'peer + 2 * p ^ (1 / 2.0) + 20'),
    ('keyset page with OR', 'SELECT * FROM tickets WHERE opened < $2 OR (opened = $2 AND id < $1) ORDER BY opened DESC, id DESC LIMIT 20',
     '(opened, id)', '(opened, owner)', 'peer + 2 * p ^ (1 / 2.0) + 20'),
    ('keyset page among ties', 'SELECT * FROM tickets WHERE (urgency, opened) < (2, $2) ORDER BY urgency DESC, opened DESC LIMIT 20',
     '(urgency, opened)', '(urgency, opened, owner)', 'peer + 2 * p ^ (2 / 3.0) + 20'),
    ('max', 'SELECT max(opened) FROM tickets', '(opened)', '(opened, owner, minutes)', 'peer + 2 + 10'),
    ('min', 'SELECT min(minutes) FROM tickets', '(minutes)', '(opened, owner, minutes)', 'peer + 2 + 10'),
    ('newest 20', 'SELECT * FROM tickets ORDER BY opened DESC LIMIT 20', '(opened)', '(opened, owner, minutes)', 'peer + 40 + 10'),
    ('20 of many ties', 'SELECT urgency FROM tickets ORDER BY urgency DESC LIMIT 20', '(urgency)', '(urgency, opened, owner)', 'peer + 40 + 10'),
    ('two columns', 'SELECT urgency, opened FROM tickets ORDER BY urgency DESC, opened DESC LIMIT 20',
     '(urgency, opened)', '(urgency, opened, owner)', 'peer + 40 + 10'),
    ('three columns, mixed', 'SELECT * FROM tickets ORDER BY urgency DESC, owner, opened DESC LIMIT 20',
     '(urgency DESC, owner, opened DESC)', '(urgency, opened, owner)', 'peer + 40 + 10'),
    ('a text and a time', 'SELECT * FROM tickets ORDER BY status, opened DESC LIMIT 20', '(status, opened DESC)', '(status, opened)', 'peer + 40 + 10'),
    ('URLs', 'SELECT url FROM tickets ORDER BY url DESC LIMIT 20', '(url)', '(url, owner)', 'peer + 40 + 10'),
    ('uuids', 'SELECT token FROM tickets ORDER BY token LIMIT 20', '(token)', '(token, owner)', 'peer + 40 + 10'),
    ('max of a numeric', 'SELECT max(fee) FROM tickets', '(fee)', '(fee, owner)', 'peer + 2 + 10'),
    ('lower end', 'SELECT id FROM tickets WHERE lower(days) BETWEEN $3 AND $3 + 2', '(lower(days))', '(days)', '3 * peer + 10'),
    ('upper end', $$SELECT id FROM tickets WHERE upper(days) < '1990-01-06'$$, '(upper(days))', '(days)', '3 * peer + 10'),
    ('ties sorted on another column', 'SELECT * FROM tickets ORDER BY urgency, id LIMIT 1', '(urgency)', '(urgency, minutes)', '2 * peer');
UPDATE list_cases SET peer_query = (SELECT query FROM list_cases WHERE name = 'keyset page') WHERE name = 'keyset page with OR';
INSERT INTO list_cases (name, query, peer, ours, allowed, peer_query) VALUES
    ('enclosing row', 'SELECT owner FROM tickets WHERE $1 * 100 + 10 BETWEEN low AND high LIMIT 1', $$USING gist (int4range(low, high, '[]'))$$,
     '(low, high)', 'peer + 2 * log(2, p::numeric)', $$SELECT owner FROM tickets WHERE int4range(low, high, '[]') @> $1 * 100 + 10 LIMIT 1$$),
    ('OVERLAPS on ends', 'SELECT id FROM tickets WHERE (lower(days), upper(days)) OVERLAPS ($3, $3 + 2)', 'USING gist (days)',
     '(days)', '3 * peer + 10', 'SELECT id FROM tickets WHERE days && daterange($3, $3 + 2)'),
    ('OVERLAPS on columns', $$SELECT id FROM tickets WHERE (opened, closed) OVERLAPS ($2, interval '1 hour')$$, 'USING gist (tstzrange(opened, closed))',
     '(opened, closed)', '3 * peer + 10', $$SELECT id FROM tickets WHERE tstzrange(opened, closed) && tstzrange($2, $2 + interval '1 hour')$$);

CREATE FUNCTION filled(query text, size int) RETURNS text LANGUAGE sql
RETURN replace(replace(replace(query, '$1', (size / 2)::text), '$3', $$date '2006-05-02'$$),
               '$2', format('timestamptz %L', timestamptz '2025-01-01' + size / 8 * interval '5 minutes'));

CREATE PROCEDURE count_pages(size int) LANGUAGE plpgsql AS $$
DECLARE
    c list_cases;
    method text;
    peer int;
    ours record;
    allowed float8;
BEGIN
    FOR c IN SELECT * FROM list_cases ORDER BY place LOOP
        peer := (pages_with('tickets ' || c.peer, filled(coalesce(c.peer_query, c.query), size))).pages;
        FOREACH method IN ARRAY '{ubtree,bubtree}'::text[] LOOP
            ours := pages_with(format('tickets USING %s %s', method, c.ours), filled(c.query, size));
            EXECUTE format('SELECT %s FROM (SELECT $1, $2) AS v (peer, p)', c.allowed) INTO allowed USING peer, ours.index_pages;
            INSERT INTO list_results VALUES (c.place, size, method, ours.pages, peer, allowed);
        END LOOP;
    END LOOP;
END
$$;

SELECT FROM setseed(0.3) \gset
SELECT step FROM unnest('{50000,400000}'::int[]) AS size, unnest(ARRAY[format($$
    CREATE TABLE tickets AS
    SELECT i AS id, opened, opened + random() * interval '2 hours' AS closed, (random() * 400)::int AS owner, (random() * 3000)::int AS minutes,
           floor(random() * 4)::int AS urgency, (ARRAY['closed', 'new', 'open'])[1 + floor(random() * 3)] COLLATE "C" AS status,
           ('https://example.org/tickets/' || i) COLLATE "C" AS url, md5(i::text)::uuid AS token, round((random() * 900)::numeric, 2) AS fee,
           i * 100 AS low, i * 100 + 20 + (random() * 79)::int AS high, daterange(day, day + 1 + i %% 3) AS days
    FROM (SELECT i, timestamptz '2025-01-01' + i / 4 * interval '5 minutes' AS opened, date '1990-01-01' + (random() * 12000)::int AS day
          FROM generate_series(1, %s) AS i) AS s$$, size),
    'VACUUM ANALYZE tickets', format('CALL count_pages(%s)', size), 'DROP TABLE tickets']) WITH ORDINALITY AS steps (step, n)
ORDER BY size, n \gexec

\echo Pages a query
SELECT name, size AS rows, peer, min(pages) FILTER (WHERE method = 'ubtree') AS ubtree, min(pages) FILTER (WHERE method = 'bubtree') AS bubtree
FROM list_results JOIN (SELECT place, name FROM list_cases) AS c USING (place) GROUP BY place, name, size, peer ORDER BY place, size;
SELECT target.* FROM list_results AS r JOIN list_cases USING (place),
     target(format('%s, %s rows, %s: at most %s pages', name, size, method, floor(r.allowed)), pages, high => r.allowed)
ORDER BY place, size, method;
DROP TABLE list_cases, list_results;
DROP ROUTINE count_pages, filled, pages_with;
