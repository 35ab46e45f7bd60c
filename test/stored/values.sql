-- Values of the extension's types: the type, the stored bytes, the binary form, and the text.
\ir forms.sql
SELECT format($$SELECT %1$L, encode(v::bytea, 'hex'), encode(%1$s_send(v), 'hex'), v FROM CAST(%2$L AS %1$s) AS v$$, type, literal)
FROM (VALUES
    ('moving_value', '(900,-0.1,2026-01-01 10:00:00.000001)'),
    ('moving_value', '(-1e308,1e-320,4713-01-01 BC)'),
    ('moving_value_query', '[-Infinity,50]@(2026-01-01,2026-01-02]'),
    ('moving_value_query', 'empty'),
    ('trajectory', '[(8,2)@2026-01-01]'),
    ('trajectory', (SELECT trajectory(array_agg(to_timestamp(i * 60)), array_agg(point(i, i % 3)))::text
                    FROM generate_series(1, 70) AS i)),
    ('trajectory_query', '[0,1.5],[-2,Infinity]@[2026-01-01,infinity)'),
    ('trajectory_query', 'empty')
) AS v (type, literal) \gexec
