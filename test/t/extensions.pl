#!/usr/bin/perl
# The extensions that join ubtree to another: installed in any order and schema, dumped, and dropped.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Test::More;
use Ubtree qw(new_server);

my $node = new_server('extensions', 'autovacuum = off');
$node->safe_psql('postgres', 'CREATE ROLE keeper');

my $join = 'CREATE EXTENSION ubtree_citext; CREATE EXTENSION ubtree_btree_gist;';
my $path = q{SET search_path = public, "A b", two, three; SET enable_seqscan = off;};
my $table = q{
    CREATE TABLE t AS SELECT i, ('Name' || i % 10)::citext AS name FROM generate_series(1, 100) AS i;
    CREATE INDEX ON t USING bubtree (i, name);};
my $query = q{SELECT i, name FROM t WHERE name = 'NAME3' ORDER BY i <-> 50 LIMIT 2};
my $operators = q{SELECT count(*) FROM pg_amop JOIN pg_am AS m ON m.oid = amopmethod WHERE amname ~ 'ubtree'};

sub is_served
{
    my ($database, $name) = @_;
    return like($node->safe_psql($database, "$path EXPLAIN $query; $query"),
        qr/Index Cond: \(name = .*Order By: \(i <-> .*^53\|Name3\n43\|Name3$/ms, $name);
}

my %installations = (
    ours_first => "CREATE EXTENSION ubtree; CREATE EXTENSION btree_gist; CREATE EXTENSION citext; $join",
    ours_last => "CREATE EXTENSION btree_gist; CREATE EXTENSION citext; CREATE EXTENSION ubtree; $join",
    by_owner => 'SET SESSION AUTHORIZATION keeper;
        CREATE EXTENSION ubtree_citext CASCADE; CREATE EXTENSION ubtree_btree_gist CASCADE;',
    apart => q{
        CREATE SCHEMA "A b"; CREATE SCHEMA two; CREATE SCHEMA three;
        CREATE EXTENSION ubtree SCHEMA two; CREATE EXTENSION btree_gist SCHEMA "A b"; CREATE EXTENSION citext SCHEMA "A b";
        CREATE EXTENSION ubtree_citext SCHEMA three; CREATE EXTENSION ubtree_btree_gist;
        ALTER EXTENSION ubtree_btree_gist SET SCHEMA three; ALTER EXTENSION ubtree_citext SET SCHEMA public;});
for my $name (sort keys %installations)
{
    $node->safe_psql('postgres', "CREATE DATABASE $name OWNER keeper; CREATE DATABASE ${name}_restored");
    $node->safe_psql($name, "$installations{$name} $path $table");
    is_served($name, "$name: installed");

    my ($dump) = run_command([ 'pg_dump', $node->connstr($name) ]);
    $node->safe_psql("${name}_restored", $dump);
    is_served("${name}_restored", "$name: restored");

    is($node->safe_psql($name, "DROP EXTENSION ubtree_btree_gist; DROP EXTENSION ubtree_citext CASCADE; $operators"),
        $node->safe_psql('postgres', $operators), "$name: dropping them leaves no operator");
    $node->safe_psql($name, "$join $path CREATE INDEX ON t USING ubtree (i, name)");
    is_served($name, "$name: installed again");
}

is( $node->safe_psql('ours_first', q{
        SELECT pg_describe_object(classid, objid, 0) FROM pg_depend JOIN pg_extension AS e ON e.oid = refobjid
        WHERE deptype = 'e' AND extname ~ '^ubtree_' AND obj_description(objid, classid::regclass::name) IS NULL}),
    '', 'every object has a comment');
like(
    (   $node->psql('postgres', q{
            BEGIN; DROP EXTENSION ubtree; CREATE EXTENSION ubtree VERSION '1.0'; CREATE EXTENSION ubtree_btree_gist CASCADE}))[2],
    qr/needs version 1.1/, 'an old ubtree is named as the cause');

done_testing();
