-- Enters the schema of :case and :method, with the settings that cases and answers depend on.
\set schema :case _ :method
SET search_path = :schema, public;
SET timezone = 'UTC';
SET datestyle = 'ISO';
