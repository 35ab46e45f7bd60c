-- Casts between the extension's types and their stored bytes.
SELECT format('CREATE CAST (%s AS bytea) WITHOUT FUNCTION', type), format('CREATE CAST (bytea AS %s) WITHOUT FUNCTION', type)
FROM unnest('{moving_value,moving_value_query,trajectory,trajectory_query}'::regtype[]) AS type \gexec
SET timezone = 'UTC';
