#!/usr/bin/perl
# The owner of a database creates, updates, uses and drops the extension, and gains no rights by it.
use strict;
use warnings;

use Stage qw($STAGE);
use Test::More;
use Ubtree qw(@METHODS new_server);

my $node = new_server('trusted', 'autovacuum = off');
$node->safe_psql('postgres', 'CREATE ROLE keeper; CREATE ROLE guest; CREATE DATABASE shop OWNER keeper');

sub as_keeper
{
    my ($commands) = @_;
    return $node->safe_psql('shop', "SET SESSION AUTHORIZATION keeper;\n$commands");
}

sub error_as
{
    my ($role, $commands) = @_;
    return ($node->psql('shop', "SET SESSION AUTHORIZATION $role;\n$commands"))[2];
}

like(error_as('guest', 'CREATE EXTENSION ubtree'), qr/permission denied to create extension/,
    'it takes the right to create in the database');

my $listing = "\\i $STAGE/test/interface/list.sql";
my $usual = $node->safe_psql('postgres', $listing);
is(as_keeper("CREATE EXTENSION ubtree;\n$listing"), $usual, 'the owner creates what a superuser does');

as_keeper(q{
    DROP EXTENSION ubtree;
    CREATE EXTENSION ubtree VERSION '1.0';
    CREATE TABLE t AS SELECT i AS a, i % 10 AS b FROM generate_series(1, 1000) AS i;}
      . join '', map { "CREATE INDEX by_$_ ON t USING $_ (a) INCLUDE (b);" } @METHODS);
like(error_as('guest', 'ALTER EXTENSION ubtree UPDATE'), qr/must be owner/, 'another role cannot update it');
is(as_keeper("ALTER EXTENSION ubtree UPDATE;\n$listing"), $usual, 'the owner updates it');

my $query = 'SELECT sum(b) FROM t WHERE a BETWEEN 11 AND 30';
like(as_keeper("SET enable_seqscan = off; EXPLAIN $query"), qr/by_b?ubtree/, 'the index is used');
is(as_keeper("SET enable_seqscan = off; $query"), 90, 'and answers');

# The objects belong to a superuser, so nobody can put others in their place.
for my $change (
    'ALTER FUNCTION ri_lower RENAME TO other', 'ALTER FUNCTION ri_lower SECURITY DEFINER',
    'ALTER EXTENSION ubtree DROP FUNCTION ri_lower', 'ALTER TYPE trajectory RENAME TO other',
    'CREATE OR REPLACE FUNCTION passes(t trajectory, area box) RETURNS boolean RETURN true')
{
    like(error_as('keeper', $change), qr/must be owner/, "refused: $change");
}
like(error_as('keeper', 'DROP FUNCTION ri_lower'), qr/extension ubtree requires it/,
    'the owner of the schema cannot drop one of them');

# What a superuser has renamed leaves a gap.
$node->safe_psql('shop', 'ALTER FUNCTION ri_lower RENAME TO other');
as_keeper(q{CREATE FUNCTION ri_lower(anyelement) RETURNS bigint LANGUAGE sql IMMUTABLE AS 'SELECT 0'});
like(($node->psql('shop', q{SELECT ri_create_indexes('t', 'b', 'a')}))[2],
    qr/function ri_lower of extension "ubtree" does not exist/, "another role's function does not fill it");

is(as_keeper(q{DROP EXTENSION ubtree CASCADE; SELECT count(*) FROM pg_am WHERE amname LIKE '%ubtree'}),
    0, 'the owner drops it');

done_testing();
