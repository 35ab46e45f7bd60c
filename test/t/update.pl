#!/usr/bin/perl
# A database at version 1.0 works with this library, and answers the same after the update.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Stage qw(add_oracle);
use Stored qw($STORED stored_indexes restore_indexes reads_as_stored);
use Test::More;
use Ubtree qw(new_server);

my $node = new_server('update', "autovacuum = off\ntimezone = 'UTC'");
my $version = q{SELECT extversion FROM pg_extension WHERE extname = 'ubtree'};
my $newest = $node->safe_psql('postgres', $version);
add_oracle($node, '1.0');
is($node->safe_psql('postgres', $version), '1.0', 'the catalog starts at 1.0');

# The cases that were released with 1.0. Later ones may need later SQL.
my %released = map { $_ => 1 }
  qw(geometry growth labels moving_values multiranges numbers paths polygons ranges regions times trajectories);
my @indexes = grep { $released{ $_->{case} } } stored_indexes("$STORED/format-1");
is(scalar @indexes, 2 * keys %released, 'each is stored for both methods');
restore_indexes($node, @indexes);
reads_as_stored($node, $_, "at 1.0: $_->{case}, $_->{method}") for @indexes;

$node->safe_psql('postgres', q{
    CREATE TABLE trips AS
    SELECT i AS id, date '2024-01-01' + i AS starts, date '2024-01-03' + i AS ends,
           moving_value(i, 1, 'epoch') AS m,
           trajectory(ARRAY[to_timestamp(0), to_timestamp(9)], ARRAY[point(i, 0), point(i, 9)]) AS t
    FROM generate_series(1, 100) AS i;
    CREATE INDEX ON trips USING ubtree (m, id);
    CREATE INDEX ON trips USING bubtree (t);
    SELECT ri_create_indexes('trips', 'starts', 'ends', 'id');
    CREATE TABLE spans AS SELECT i AS l, i + 2 AS u FROM generate_series(1, 100) AS i;
    SELECT ri_create_indexes('spans', 'l', 'u')});

# A source of rows, the values of its parameters, and how many rows it has. All leave types to the
# parser, where a new overload or operator could change its choice.
my @calls = (
    [ 'trips WHERE m && $1', ['[10,19]@[epoch,epoch]'], 10 ],
    [ 'trips WHERE t && $1', ['[10,14],[0,9]@(,)'], 5 ],
    [ q{trips WHERE $1 && trajectory_query(bounds_of(t))}, ['[(7,1)@epoch]'], 1 ],
    [ 'trips WHERE ARRAY[t] && $1', ['{"[(7,0)@epoch, (7,9)@1970-01-01 0:00:09]"}'], 1 ],
    [ 'trips WHERE $1 && ARRAY[t]', ['{}'], 0 ],
    [ 'trips WHERE reaches(m, m, $1, $2)', [ '(1,1),(3,3)', '[epoch,epoch]' ], 3 ],
    [ 'trips WHERE allen_holds(daterange(starts, ends), $1, $2)', [ 'before', '[2024-01-10,)' ], 6 ],
    [ 'ri_search(NULL::trips, $1, $2)', [ '2024-01-11', '2024-01-12' ], 4 ],
    [ q{ri_search(NULL::trips, date '2024-01-11', $1, '9')}, ['2024-01-12'], 3 ],
    [ q{ri_search(NULL::trips, upper => date '2024-01-12', lower => $1)}, ['2024-01-11'], 4 ],
    [ 'ri_search(NULL::trips, NULL, $1)', ['2024-01-12'], 11 ],
    [ 'ri_search(NULL::spans, $1, $1 + 1)', ['10'], 4 ],
    [ 'ri_search(NULL::spans, 0, $1) WHERE u = $1', ['10'], 1 ]);

my ($define, $forget, $ask, $expected) = ('', '', '', '');
for my $i (0 .. $#calls)
{
    my ($source, $values, $rows) = @{ $calls[$i] };
    my $with_literals = $source =~ s/\$(\d)/'$values->[$1 - 1]'/gr;
    $define .= "CREATE VIEW view_$i AS SELECT count(*) FROM $with_literals;
                PREPARE call_$i AS SELECT count(*) FROM $source;\n";
    $forget .= "DROP VIEW view_$i; DEALLOCATE call_$i;\n";
    $ask .= "TABLE view_$i; EXECUTE call_$i (" . join(', ', map { "'$_'" } @$values) . ");\n";
    $expected .= "$rows\n" x 2;
}

# One connection holds its prepared calls through the update.
my @answers = split /^-\n/m, $node->safe_psql('postgres', qq{
    SET enable_seqscan = off;
    SET jit = off;
    $define $ask SELECT '-';
    ALTER EXTENSION ubtree UPDATE;
    $ask SELECT '-';
    $forget $define $ask}) . "\n";
is($answers[0], $expected, 'at 1.0: views and prepared calls');
is($answers[1], $expected, 'updated: the same views and prepared calls');
is($answers[2], $expected, 'updated: views and prepared calls that are made anew');

is($node->safe_psql('postgres', $version), $newest, 'the catalog is at the newest version');
reads_as_stored($node, $_, "updated: $_->{case}, $_->{method}") for @indexes;

# For an upgrade, pg_dump writes out each object of an extension. Its OIDs are left out here.
sub catalog_after
{
    my ($database, $commands) = @_;
    $node->safe_psql('postgres', "CREATE DATABASE $database");
    $node->safe_psql($database, "CREATE SCHEMA ours; $commands");
    my ($dump) = run_command([ 'pg_dump', '--schema-only', '--binary-upgrade', $node->connstr($database) ]);
    return [ grep { !/binary_upgrade_set_next|^\\(un)?restrict/ } split /\n/, $dump ];
}

my $new = catalog_after('new', 'CREATE EXTENSION ubtree SCHEMA ours');
my $old = catalog_after('old', q{CREATE EXTENSION ubtree SCHEMA ours VERSION '1.0'});
cmp_ok(scalar(grep { /^CREATE FUNCTION/ } @$new), '>', scalar(grep { /^CREATE FUNCTION/ } @$old),
    'a dump shows what the update adds');
is_deeply(
    catalog_after('updated', q{
        CREATE EXTENSION ubtree VERSION '1.0';
        ALTER EXTENSION ubtree SET SCHEMA ours;
        ALTER EXTENSION ubtree UPDATE}),
    $new, 'an updated catalog equals a new one');

# Classes for arrays that a user made under 1.0 stay the default, and keep their names.
$node->safe_psql('old', q{
    SET search_path = ours;
    CREATE OPERATOR CLASS array_ops DEFAULT FOR TYPE int[] USING ubtree AS FUNCTION 1 ubtree_class(internal);
    CREATE OPERATOR CLASS legs_ops DEFAULT FOR TYPE trajectory[] USING ubtree AS FUNCTION 1 ubtree_class(internal);
    CREATE OPERATOR CLASS list_ops DEFAULT FOR TYPE anyarray USING bubtree AS FUNCTION 1 ubtree_class(internal);
    ALTER EXTENSION ubtree UPDATE});
is( $node->safe_psql('old', q{
        SELECT string_agg(amname || ' ' || opcname, ', ' ORDER BY amname, opcname)
        FROM pg_opclass JOIN pg_am ON pg_am.oid = opcmethod
        WHERE amname ~ 'ubtree' AND opcdefault AND opcintype::regtype::text ~ 'array|\[\]'}),
    'bubtree list_ops, bubtree region_ops, ubtree array_ops, ubtree legs_ops, ubtree region_ops, ubtree ubtree_array_ops',
    'the update leaves the default classes of users alone');

done_testing();
