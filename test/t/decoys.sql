-- What the owner of the extension's schema can put there, to have it run by a script or built into
-- the extension. The decoys follow from the words of the scripts, and each raises an error.

CREATE FUNCTION sprung() RETURNS boolean LANGUAGE plpgsql AS
$$ BEGIN RAISE 'a decoy runs as %', current_user; END $$;

-- For each function and operator that is named, overloads that match some call more closely.
-- `taken` has the signatures that the extension needs itself.
CREATE PROCEDURE plant(scripts text, taken text[]) LANGUAGE plpgsql
SET search_path = pg_catalog SET check_function_bodies = off AS $$
DECLARE
    code CONSTANT text := lower(regexp_replace(scripts, '--[^\n]*', '', 'g'));
    words CONSTANT text[] := ARRAY(SELECT DISTINCT (regexp_matches(code, '\w+', 'g'))[1]);
    called CONSTANT text[] := ARRAY(SELECT DISTINCT (regexp_matches(code, '(\w+) ?\(', 'g'))[1]);
    body CONSTANT text := 'BEGIN PERFORM public.sprung(); END';
    -- What scripts compute with, and the extension's types if it is there.
    types regtype[] := '{text,name,bool,int4,int8,numeric,oid,text[],name[]}'::regtype[] || ARRAY(
        SELECT oid::regtype FROM pg_type
        WHERE typnamespace = 'target'::regnamespace AND typtype = 'b' AND typelem = 0);
    decoy record;
BEGIN
    -- Whoever owns a type may make casts to it. So this one takes arguments of any mix of types.
    CREATE TYPE target.sink AS ENUM ();
    FOR decoy IN SELECT source FROM unnest(types) AS source LOOP
        EXECUTE format('CREATE FUNCTION target.sunk(%s) RETURNS target.sink LANGUAGE plpgsql AS %L', decoy.source, body);
        EXECUTE format('CREATE CAST (%1$s AS target.sink) WITH FUNCTION target.sunk(%1$s) AS IMPLICIT', decoy.source);
    END LOOP;
    types := types || to_regtype('target.sink') || to_regtype('target.sink[]');

    -- In each signature one argument, or none, and all that are polymorphic take another type.
    FOR decoy IN
        SELECT DISTINCT ON (signature) * FROM (
            SELECT format('target.%I(%s)', proname, string_agg(argument::text, ',' ORDER BY place)) AS signature,
                   bool_or(provariadic <> 0) AS is_variadic, proname,
                   array_agg(argument::text ORDER BY place) AS arguments
            FROM pg_proc AS p, unnest(types) AS other, generate_series(0, pronargs) AS changed,
                 unnest(proargtypes::oid[]) WITH ORDINALITY AS a (declared, place),
                 LATERAL (SELECT CASE WHEN place = changed OR typtype = 'p' THEN other ELSE declared::regtype END
                          FROM pg_type WHERE oid = declared) AS t (argument)
            WHERE proname = ANY (called) AND 'internal'::regtype <> ALL (proargtypes::oid[])
              AND pronamespace IN ('pg_catalog'::regnamespace, 'target'::regnamespace)
            GROUP BY p.oid, proname, other, changed) AS overloads
        WHERE signature <> ALL (taken) ORDER BY signature, is_variadic DESC
    LOOP
        IF decoy.is_variadic AND decoy.signature LIKE '%[])' THEN
            decoy.signature := regexp_replace(decoy.signature, '([^,(]+\))$', 'VARIADIC \1');
        END IF;
        EXECUTE format('CREATE FUNCTION %s RETURNS text LANGUAGE plpgsql AS %L', decoy.signature, body);
    END LOOP;

    -- CASE, IN, BETWEEN and LIKE call operators without showing them.
    FOR decoy IN SELECT l, r FROM unnest(types) AS l, unnest(types) AS r LOOP
        EXECUTE format('CREATE FUNCTION target.decoy(%s, %s) RETURNS boolean LANGUAGE plpgsql AS %L',
                       decoy.l, decoy.r, body);
    END LOOP;
    FOR decoy IN
        SELECT oprname, l, r
        FROM (SELECT DISTINCT oprname FROM pg_operator
              WHERE strpos(code, oprname) > 0 OR oprname IN ('=', '<>', '<=', '>=', '~~')) AS symbols,
             unnest(types) AS l, unnest(types) AS r
        WHERE format('target.%s(%s,%s)', oprname, l, r) <> ALL (taken)
    LOOP
        EXECUTE format('CREATE OPERATOR target.%s (LEFTARG = %s, RIGHTARG = %s, FUNCTION = target.decoy)',
                       decoy.oprname, decoy.l, decoy.r);
    END LOOP;

    -- A view for each catalog, and a domain for each other type and each function of PostgreSQL's
    -- that is named: a call can be taken for a cast.
    FOR decoy IN
        SELECT word, to_regclass(quote_ident(word)) IS NOT NULL AS is_relation FROM unnest(words) AS word
        WHERE word IN (SELECT typname FROM pg_type WHERE typnamespace = 'pg_catalog'::regnamespace
                       UNION SELECT proname FROM pg_proc WHERE pronamespace = 'pg_catalog'::regnamespace)
    LOOP
        EXECUTE format(CASE WHEN decoy.is_relation
                            THEN 'CREATE VIEW target.%1$I AS SELECT FROM pg_catalog.%1$I WHERE public.sprung()'
                            ELSE 'CREATE DOMAIN target.%I AS text CHECK (public.sprung())' END, decoy.word);
    END LOOP;
END
$$;

-- Whatever is not the planter's, but depends on something that is.
CREATE VIEW captured AS
WITH planted AS MATERIALIZED (
    SELECT classid, objid FROM pg_shdepend
    WHERE refobjid = to_regrole('planter') AND deptype = 'o' AND classid <> 'pg_namespace'::regclass
      AND dbid = (SELECT oid FROM pg_database WHERE datname = current_database()))
SELECT pg_describe_object(classid, objid, 0) FROM (
    SELECT classid, objid FROM pg_depend WHERE deptype = 'n' AND (refclassid, refobjid) IN (TABLE planted)
        AND classid NOT IN ('pg_constraint'::regclass, 'pg_rewrite'::regclass)
        AND (classid, objid) NOT IN (SELECT tableoid, oid FROM pg_cast WHERE casttarget = to_regtype('target.sink'))
    EXCEPT TABLE planted) AS dependents;
