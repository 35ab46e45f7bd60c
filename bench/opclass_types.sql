-- Pages touched, of index and table, for types that are more than a number: beside a B-tree, or
-- beside GiST where a B-tree cannot serve.

CREATE EXTENSION IF NOT EXISTS ubtree_citext CASCADE;
CREATE EXTENSION IF NOT EXISTS ubtree_btree_gist;
SELECT FROM setseed(0.3) \gset

CREATE FUNCTION pages_of(statement text) RETURNS float8 LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, FORMAT JSON) ' || statement INTO plan;
    RETURN (plan #>> '{0,Plan,Shared Hit Blocks}')::float8 + (plan #>> '{0,Plan,Shared Read Blocks}')::float8;
END
$$;

CREATE TYPE stage AS ENUM ('new', 'paid', 'picked', 'packed', 'sent', 'arrived', 'closed');
ALTER TYPE stage ADD VALUE 'lost' BEFORE 'new';
CREATE TABLE things AS
SELECT i AS id, (random() * 5000)::int AS grams, (random() * 99)::int AS rack,
       md5('t' || i)::uuid AS label, round((random() * 900)::numeric, 2) AS fee, 'depot ' || i % 977 AS depot,
       inet '100.64.0.0' + (random() * 4e6)::int AS source, inet 'fd00:1:2:3::' + i * 1000003::int8 AS address,
       lpad(to_hex(i), 32, '0')::uuid AS counted, ('018e00aa111172228000' || left(md5('s' || i), 12))::uuid AS shared,
       ('01HQ3K' || upper(lpad(to_hex(i / 3), 5, '0') || left(md5('u' || i), 15))) COLLATE "C" AS ulid,
       ('https://example.org/firmware/stable/' || lpad(i::text, 7, '0')) COLLATE "C" AS url,
       upper(left(md5('h' || i), 9)) COLLATE "C" AS host, ('Team' || i % 3000)::citext COLLATE "C" AS team,
       CASE WHEN i % 900 = 0 THEN 'lost' ELSE (enum_range('new'::stage, NULL))[2 + i % 6] END AS stage,
       decode(md5('b' || i), 'hex') AS digest, (random() * 1e4)::numeric::money AS price,
       left(md5('m' || i), 12)::macaddr AS card, left(md5('n' || i), 16)::macaddr8 AS long_card,
       (random() * 65535)::int::bit(16) AS flags, (random() * 65535)::int::bit(16)::varbit AS path,
       timetz '00:00+02' + random() * interval '1 day' AS opens,
       timestamptz '2025-01-01' + random() * interval '1 year' AS due,
       circle(at, random() * 2) AS reach, box(at, at + point(random(), random())) AS area,
       polygon(3, circle(at, random())) AS outline,
       int4multirange(int4range(start, start + 5), int4range(start + 9, start + 20)) AS shifts,
       int4range(start, start + 20) AS span
FROM generate_series(1, 100000) AS i,
     LATERAL (SELECT point(random() * 1000, random() * 1000), (random() * 1e6)::int + i * 0) AS r (at, start);
VACUUM ANALYZE things;

-- `ours` and `peer` are what follows USING. Ours may touch factor times the peer's pages, plus slack.
CREATE TABLE trials (place serial, what text, ours text, peer text, query text, factor int DEFAULT 3, slack int DEFAULT 10);

INSERT INTO trials (what, ours, peer, query, factor, slack)
SELECT format('a box that returns %s, %s', name, way), format(ours, name), format('btree (grams, rack) INCLUDE (%s)', name),
       format('SELECT %s FROM things WHERE grams < 1500 AND rack < 10', name), 1, 0
FROM unnest('{label,fee,depot,source}'::text[]) AS name,
     (VALUES ('as a key', 'ubtree (grams, rack, %s)'), ('included', 'ubtree (grams, rack) INCLUDE (%s)')) AS w (way, ours);

INSERT INTO trials (what, ours, peer, query)
SELECT format('%s on %s', kind, name), format('ubtree (%s)', name), format('btree (%s)', name),
       format('SELECT id FROM things WHERE %s %s', name, format(condition, ends[1], ends[2]))
FROM unnest('{address,counted,shared,ulid,url}'::text[]) AS name,
     LATERAL (SELECT xpath('//v/text()', query_to_xml(format(
         'SELECT %1$s::text AS v FROM things ORDER BY things.%1$s OFFSET 61234 LIMIT 2', name), false, false, ''))::text[]) AS e (ends),
     (VALUES ('=', '= %L'), ('BETWEEN', 'BETWEEN %L AND %L')) AS k (kind, condition);

INSERT INTO trials (what, ours, peer, query)
SELECT condition, format('ubtree (%s, rack)', name), format('%s (%s, rack)', peer, name || CASE WHEN (name, peer) = ('source', 'gist') THEN ' inet_ops' ELSE '' END),
       'SELECT id FROM things WHERE rack < 40 AND ' || condition
FROM (VALUES
    ('btree', $$host LIKE 'AB1%'$$), ('btree', $$host ^@ 'AB1'$$), ('btree', $$host < '001'$$),
    ('btree', $$host BETWEEN 'C10' AND 'C11'$$), ('btree', $$source << '100.70.8.0/22'$$), ('btree', $$source <<= '100.70.8.0/22'$$),
    ('gist', $$source >> '100.70.8.9'$$), ('gist', $$source >>= '100.70.8.9'$$), ('gist', $$source && '100.70.8.0/22'$$),
    ('btree', $$stage < 'new'$$), ('btree', $$stage >= 'closed'$$), ('btree', $$team = 'TEAM12'$$),
    ('btree', $$team BETWEEN 'TEAM120' AND 'team1201'$$), ('btree', $$digest < '\x0010'$$), ('btree', 'price < 3::money'),
    ('btree', $$card < '001000000000'$$), ('btree', $$long_card < '0010000000000000'$$), ('btree', $$flags = 77::bit(16)$$),
    ('btree', $$path < '000000000001'$$), ('btree', $$opens BETWEEN '12:00+00' AND '12:00:20+00'$$),
    ('gist', $$reach && circle '(500,500),5'$$), ('gist', $$area << box '(1,0),(2,1)'$$), ('gist', $$outline |>> polygon '(0,999)'$$),
    ('gist', $$shifts <@ int4range(5000, 5200)$$), ('gist', $$shifts >> int4range(0, 999800)$$),
    ('gist', $$span << '{[200,300)}'::int4multirange$$)
) AS c (peer, condition), split_part(condition, ' ', 1) AS name;

INSERT INTO trials (what, ours, peer, query)
VALUES ('the ten nearest times', 'ubtree (due, rack)', 'gist (due, rack)',
        $$SELECT id FROM things WHERE rack < 40 ORDER BY due <-> '2025-06-01' LIMIT 10$$);

-- Each index is built once. A query's first run fills the caches.
CREATE TABLE counted (index text, query text, pages float8, answer text);
DO $$
DECLARE
    definition text;
    query text;
    answer text;
BEGIN
    FOR definition IN SELECT ours FROM trials UNION SELECT peer FROM trials LOOP
        EXECUTE 'CREATE INDEX tried ON things USING ' || definition;
        FOR query IN SELECT DISTINCT t.query FROM trials AS t WHERE definition IN (ours, peer) LOOP
            EXECUTE format('SELECT md5(array_agg(q::text ORDER BY q::text)::text) FROM (%s) AS q', query) INTO answer;
            PERFORM pages_of(query);
            INSERT INTO counted VALUES (definition, query, pages_of(query), answer);
        END LOOP;
        DROP INDEX tried;
    END LOOP;
    ASSERT NOT EXISTS (SELECT FROM counted AS c GROUP BY c.query HAVING count(DISTINCT coalesce(c.answer, '')) > 1), 'the answers differ';
END
$$;

-- Pages for each of the last 1,000 rows that go into a table with an exclusion constraint.
CREATE FUNCTION pages_a_row(definition text) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
    fill CONSTANT text := 'INSERT INTO loans SELECT counted, shared, span, id / 2 FROM things WHERE id BETWEEN %s AND %s';
    pages float8;
BEGIN
    EXECUTE format('CREATE TABLE loans (counted uuid, shared uuid, span int4range, team int, EXCLUDE USING %s)', definition);
    EXECUTE format(fill, 1, 10000);
    CREATE TEMPORARY TABLE later AS SELECT counted, shared, span, id / 2 FROM things WHERE id BETWEEN 10001 AND 11000;
    pages := pages_of('INSERT INTO loans TABLE later') / 1000;
    DROP TABLE loans, later;
    RETURN pages;
END
$$;
INSERT INTO trials (what, ours, peer, query)
SELECT 'an insert under ' || columns, 'bubtree ' || columns, 'gist ' || columns, 'insert'
FROM unnest(ARRAY['(counted WITH =, span WITH &&)', '(shared WITH =, span WITH &&)',
                  '(shared WITH =, span WITH &&, team WITH <>)']) AS columns;
INSERT INTO counted SELECT index, query, pages_a_row(index) FROM trials, unnest(ARRAY[ours, peer]) AS index WHERE query = 'insert';

SELECT what AS target, rounded(a.pages, 1) AS pages, split_part(peer, ' ', 1) AS peer, rounded(b.pages, 1) AS "its pages",
       rounded(factor * b.pages + slack, 1) AS "at most", verdict(a.pages <= factor * b.pages + slack)
FROM trials AS t JOIN counted AS a ON (a.index, a.query) = (ours, t.query) JOIN counted AS b ON (b.index, b.query) = (peer, t.query)
ORDER BY place;

DROP TABLE things, trials, counted;
DROP TYPE stage;
DROP FUNCTION pages_of, pages_a_row;
