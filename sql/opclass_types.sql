-- Every scalar type at its extremes, against constants of every type that it can be compared with.
SELECT method() \gset

CREATE TABLE awkward (type text, family text, samples text[]);
INSERT INTO awkward VALUES
    ('int2', 'integer', '{-32768,-32767,-1,0,1,32766,32767}'),
    ('int4', 'integer', '{-2147483648,-32769,-1,0,1,32768,2147483647}'),
    ('int8', 'integer',
     '{-9223372036854775808,-2147483649,-1,0,3000000000,9223372036854775806,9223372036854775807}'),
    ('float4', 'float',
     '{-Infinity,-3.4028235e38,-1e-45,-0,0,1e-45,0.1,1,1.0000001,3.4028235e38,Infinity,NaN,-NaN}'),
    ('float8', 'float',
     '{-Infinity,-1.7976931348623157e308,-5e-324,-0,0,5e-324,0.1,1,1.0000000000000002,1e39,'
     '1.7976931348623157e308,Infinity,NaN,-NaN}'),
    ('date', 'datetime',
     '{-infinity,4714-11-24 BC,1999-12-31,2000-01-01,2021-03-14,2021-11-07,9999-12-31,'
     '294276-12-31,5874897-12-31,infinity}'),
    ('timestamp', 'datetime',
     '{-infinity,4714-11-24 00:00 BC,1999-12-31 23:59:59.999999,2000-01-01,2021-03-14 01:59,'
     '2021-03-14 02:30,2021-03-14 03:00,2021-03-14 03:30,2021-11-07 00:59,2021-11-07 01:30,'
     '2021-11-07 02:00,294276-12-31 23:59:59.999999,infinity}'),
    ('timestamptz', 'datetime',
     '{-infinity,4714-11-24 00:00+00 BC,2000-01-01 05:00+00,2021-03-14 06:59+00,2021-03-14 07:00+00,'
     '2021-03-14 07:30+00,2021-11-07 04:00+00,2021-11-07 05:30+00,2021-11-07 06:00+00,'
     '2021-11-07 06:30+00,294276-12-31 23:59:59.999999+00,infinity}'),
    ('bool', 'bool', '{false,true}'),
    ('time', 'time', '{00:00,00:00:00.000001,12:00,23:59:59.999999,24:00}'),
    ('oid', 'oid', '{0,1,2147483647,2147483648,4294967295}'),
    ('numeric', 'numeric',
     '{-Infinity,-1e2000,-10000,-9999.99,-1e-2000,0,0.00,1e-2000,0.01,1,1.00000000000000000001,'
     '1.00000000000000000002,9999,10000,1e2000,1e2001,Infinity,NaN}'),
    ('interval', 'interval',
     '{-178000000 years,-300000 years,-1 day,0,1 microsecond,24 hours,1 day,30 days,1 month,'
     '1 month -1 microsecond,300000 years,178000000 years}'),
    ('uuid', 'uuid',
     '{00000000-0000-0000-0000-000000000000,00000000-0000-0000-0000-000000000001,'
     '00000000-0000-0000-0400-000000000000,7fffffff-ffff-ffff-ffff-ffffffffffff,'
     '80000000-0000-0000-0000-000000000000,80000000-0000-0000-0000-000000000001,'
     'ffffffff-ffff-ffff-ffff-ffffffffffff}'),
    ('inet', 'inet',
     '{0.0.0.0/0,0.0.0.0,10.0.0.0/8,10.9.9.9/8,10.0.0.0/9,10.0.0.1,200.1.1.1/0,255.255.255.255,::/0,'
     '::1,2001:db8::1/32,2001:db8::1,2001:db8::2,ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff}'),
    ('bytea', 'bytea', ARRAY['', '\x00', '\x0000', '\x00ff', '\xff', '\xffffffffffffffffff']),
    ('text', 'text', ARRAY['', ' ', 'a', 'a ', 'A', repeat('x', 5000), repeat('x', 5000) || 'y']),
    ('varchar', 'text', '{"",a,"a ",b}'),
    ('char(4)', 'bpchar', '{"",a,"a "," a",abcd}'),
    ('char(2)', 'bpchar', '{a,ab}'),
    ('money', 'money', '{-92233720368547758.08,-0.01,0,0.01,92233720368547758.07}'),
    ('timetz', 'timetz',
     '{00:00+15:59,00:00+00,01:00+01,11:00-01,12:00+00,12:00+00:00:01,13:00+01,24:00-15:59}'),
    ('macaddr', 'macaddr',
     '{00:00:00:00:00:00,00:00:00:00:00:01,00:00:01:00:00:00,80:00:00:00:00:00,ff:ff:ff:ff:ff:ff}'),
    ('macaddr8', 'macaddr8',
     '{00:00:00:00:00:00:00:00,00:00:00:00:80:00:00:00,7f:ff:ff:ff:ff:ff:ff:ff,80:00:00:00:00:00:00:00,'
     'ff:ff:ff:ff:ff:ff:ff:ff}'),
    ('bit(9)', 'bit', '{000000000,000000001,000000010,100000000,111111111}'),
    ('varbit', 'varbit',
     ARRAY['', '0', '00', '00000000', '000000000', '0000000011111111', '000000010', '1', '10', '11111111',
           repeat('0', 5000), repeat('0', 5000) || '1']),
    ('mood', 'mood', '{sad,fine,happy}'),
    ('amount', 'numeric', '{0,0.01,12.5}'),
    ('percent', 'integer', '{0,100}');
CREATE TYPE mood AS ENUM ('sad', 'happy');
ALTER TYPE mood ADD VALUE 'fine' BEFORE 'happy';
CREATE DOMAIN amount AS numeric(12, 2);
CREATE DOMAIN percent AS int CHECK (VALUE BETWEEN 0 AND 100);

-- Each sample is there at the build and inserted after it. Returns how many queries agreed.
CREATE FUNCTION try_type(tried awkward, OUT queries bigint, OUT rows bigint, OUT index_only boolean)
LANGUAGE plpgsql AS $$
DECLARE
    fill CONSTANT text := format('INSERT INTO samples SELECT unnest(%L::text[] || NULL::text)::%s, 1',
                                 tried.samples, tried.type);
BEGIN
    EXECUTE format('CREATE TABLE samples (v %s, other int)', tried.type);
    EXECUTE fill;
    EXECUTE format('CREATE INDEX samples_idx ON samples USING %s (other, v)', method());
    EXECUTE fill;
    SELECT count(*), sum(checked('SELECT v FROM samples WHERE v ' || condition)) INTO queries, rows
    FROM (SELECT format('%s (SELECT %L::%s)', operator, constant, related.type)
          FROM awkward AS related, unnest(related.samples) AS constant,
               unnest('{<,<=,=,>=,>,<>}'::text[]) AS operator
          WHERE related.family = tried.family
          UNION ALL
          VALUES ('IS NULL'), ('IS NOT NULL'),
                 (format('= ANY (%L::%s[])', tried.samples[2:3] || NULL::text, tried.type))
    ) AS conditions (condition);
    PERFORM ubtree_check('samples_idx', true);
    index_only := pg_index_column_has_property('samples_idx', 2, 'returnable');

    -- On a later column the planner would rather make this a filter.
    EXECUTE format('DROP INDEX samples_idx; CREATE INDEX ON samples USING %s (v)', method());
    PERFORM checked(format('SELECT v FROM samples WHERE v <> ANY (%L::%s[])', tried.samples[2:last] || NULL::text, tried.type))
    FROM generate_series(2, 3) AS last;
    DROP TABLE samples;
END
$$;

SET timezone = 'America/New_York';
SELECT type, result.* FROM awkward, try_type(awkward) AS result;

-- Clocks that change at midnight, and a zone that skipped a day
UPDATE awkward SET samples = CASE type
    WHEN 'date' THEN '{2011-12-29,2011-12-30,2011-12-31,2018-11-04}'
    WHEN 'timestamp' THEN '{2011-12-29 23:59,2011-12-30 12:00,2011-12-31,2018-11-04 00:30,2018-11-04 01:00}'
    ELSE '{2011-12-30 09:59+00,2011-12-30 10:00+00,2011-12-30 22:00+00,2018-11-04 03:00+00}' END::text[]
WHERE family = 'datetime';
SET timezone = 'Pacific/Apia';
SELECT type, result.* FROM awkward, try_type(awkward) AS result WHERE family = 'datetime';
SET timezone = 'America/Sao_Paulo';
SELECT type, result.* FROM awkward, try_type(awkward) AS result WHERE family = 'datetime';

DROP TABLE awkward CASCADE;
DROP TYPE mood, amount, percent;
