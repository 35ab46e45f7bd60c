\echo Use "ALTER EXTENSION ubtree UPDATE TO '1.1'" to load this file. \quit

-- This runs as a superuser, with the extension's schema on the search path. Others may have put
-- functions and operators there, so each of PostgreSQL's own is named with pg_catalog.
