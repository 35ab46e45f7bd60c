#!/usr/bin/perl
# Builds the example of docs/operator-classes.md against the installed headers, and uses it.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Stage qw($STAGE);
use Test::More;
use Ubtree qw(@METHODS new_server);

# The extension is installed in a private copy of PostgreSQL, and the example goes there too.
my $root = "$ENV{TESTDIR}/install";
my ($includes) = run_command([ $ENV{PG_CONFIG}, '--includedir-server' ]);
local $ENV{MAKEFLAGS} = '';
local $ENV{CCACHE_DISABLE} = 1;

sub install_example
{
    my ($headers, $name) = @_;
    my $folder = PostgreSQL::Test::Utils::tempdir();
    system_or_bail('cp', '-R', 't/circles', $folder);
    return command_ok([ 'make', '-C', "$folder/circles", 'install', "DESTDIR=$root", "UBTREE_HEADERS=$headers" ], $name);
}

my $headers = "$root$includes/extension/ubtree";
install_example($headers, 'the example compiles');

my $node = new_server('main', '');
$node->safe_psql(
    'postgres', q{
    CREATE EXTENSION circles;
    CREATE TABLE masts AS
    SELECT id, circle(point(id * 37 % 1000, id * 91 % 997), id % 30) AS reach
    FROM generate_series(1, 5000) AS id
    UNION ALL VALUES (-1, circle '(0,0),Infinity'), (-2, '(NaN,0),1'), (-3, '(0,0),NaN'), (-4, NULL)});

my $query = q{
    SELECT p, ARRAY(SELECT id FROM masts WHERE reach @> p ORDER BY id)
    FROM unnest(ARRAY[point '(37,92)', '(500,500)', '(-0,0)', '(Infinity,0)']) AS p};
my $expected = $node->safe_psql('postgres', $query);
sub example_works
{
    my ($release) = @_;
    for my $method (@METHODS)
    {
        $node->safe_psql('postgres', "CREATE INDEX masts_idx ON masts USING $method (reach)");
        like($node->safe_psql('postgres', "SET enable_seqscan = off; EXPLAIN $query"),
            qr/Index Cond: \(reach \@>/, "$release: $method is searched");
        is($node->safe_psql('postgres', "SET enable_seqscan = off; $query"),
            $expected, "$release: $method finds what a scan finds");
        $node->safe_psql('postgres', "SELECT ubtree_check('masts_idx', true); DROP INDEX masts_idx");
    }
    is( $node->safe_psql(
            'postgres', "SELECT bool_and(amvalidate(oid)) FROM pg_opclass WHERE opcname = 'circle_ops'"),
        't',
        "$release: the classes are valid");
    return;
}
example_works('today');

# The same as a binary that was compiled against the released headers. Only the means of building
# are today's.
for my $release (qw(1.0 1.1))
{
    my $released = PostgreSQL::Test::Utils::tempdir();
    system_or_bail('cp', '-R', "$STAGE/test/interface/headers-$release/.", "$headers/toolchain", $released);
    install_example($released, "the example compiles against the headers of $release");
    example_works($release);
}

# Our own class for circle yields to the example's, whichever comes first. `older` is made before
# the example is there, if our class is.
my $masts = q{CREATE TABLE masts AS SELECT id, circle(point(id, id), 2) AS reach FROM generate_series(1, 500) AS id;};
my $older = q{CREATE INDEX older ON masts USING ubtree (reach);
              CREATE INDEX including ON masts USING ubtree (id) INCLUDE (reach);};
my $newer = 'CREATE INDEX newer ON masts USING ubtree (reach);';
my $state = q{
    SET enable_seqscan = off;
    SELECT string_agg(indexrelid::regclass || ' ' || opcname || ubtree_check(indexrelid, true), ', ' ORDER BY indexrelid::regclass::text)
    FROM pg_index JOIN pg_opclass AS c ON c.oid = indclass[0] WHERE indrelid = 'masts'::regclass;
    SELECT count(*), (SELECT reach FROM masts WHERE id = 9) FROM masts WHERE reach @> point '(9,9)'};
my $ours = 'older ubtree_circle_ops';
my %histories = (
    alone => [ "CREATE EXTENSION ubtree; $masts $newer", 'newer ubtree_circle_ops' ],
    after => [ "CREATE EXTENSION ubtree; $masts $older CREATE EXTENSION circles; $newer", "including int4_ops, newer circle_ops, $ours" ],
    updated => [
        "CREATE EXTENSION ubtree VERSION '1.0'; CREATE EXTENSION circles; $masts
         CREATE INDEX older ON masts USING ubtree (reach); ALTER EXTENSION ubtree UPDATE; $newer",
        'newer circle_ops, older circle_ops'
    ],
    dropped => [ "CREATE EXTENSION circles CASCADE; DROP EXTENSION circles; $masts $newer", 'newer ubtree_circle_ops' ]);
for my $name (sort keys %histories)
{
    my ($commands, $classes) = @{ $histories{$name} };
    $node->safe_psql('postgres', "CREATE DATABASE $name; CREATE DATABASE ${name}_restored");
    $node->safe_psql($name, $commands);
    my ($dump) = run_command([ 'pg_dump', $node->connstr($name) ]);
    $node->safe_psql("${name}_restored", $dump);
    is($node->safe_psql($_, $state), "$classes\n3|<(9,9),2>", "the classes of circle: $_") for $name, "${name}_restored";
}

# The same for each other type that 1.0 left to others, under the obvious name.
my @types = qw(bytea money timetz macaddr macaddr8 bit varbit);
my $theirs = join '', map {
    "CREATE OPERATOR CLASS ${_}_ops DEFAULT FOR TYPE $_ USING ubtree AS OPERATOR 3 =, FUNCTION 1 ubtree_class(internal);"
} @types;
my $use = 'CREATE TABLE t (' . join(', ', map { "of_$_ $_" } @types) . '); CREATE INDEX ON t USING ubtree ('
  . join(', ', map { "of_$_" } @types) . q{);
    SELECT opcname FROM pg_index, unnest(indclass) WITH ORDINALITY AS u (class, place), pg_opclass AS c
    WHERE indrelid = 't'::regclass AND c.oid = class ORDER BY place;};
$node->safe_psql('postgres', 'CREATE DATABASE blank');
for my $commands ("CREATE EXTENSION ubtree; $theirs", "CREATE EXTENSION ubtree VERSION '1.0'; $theirs ALTER EXTENSION ubtree UPDATE;")
{
    is($node->safe_psql('blank', "BEGIN; $commands $use ROLLBACK"), join("\n", map { "${_}_ops" } @types),
        "another's default classes stay the defaults");
}
is( $node->safe_psql('blank', q{
        CREATE EXTENSION ubtree VERSION '1.0';
        SELECT bool_and(amvalidate(c.oid)) FROM pg_opclass AS c JOIN pg_am AS m ON m.oid = opcmethod WHERE amname ~ 'ubtree'}),
    't', 'the classes of 1.0 are valid without the later operators');

done_testing();
