#!/usr/bin/perl
# The scripts neither run nor adopt anything that another user has put into the extension's schema.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Stage qw($STAGE);
use Test::More;
use Ubtree qw(new_server);

my $node = new_server('decoys', "autovacuum = off\njit = off\nmax_locks_per_transaction = 1000");
$node->safe_psql('postgres', 'CREATE ROLE planter; CREATE DATABASE blank');
$node->safe_psql('blank', "CREATE SCHEMA target AUTHORIZATION planter;\n" . slurp_file('t/decoys.sql'));

my $create = 'CREATE EXTENSION ubtree SCHEMA target';
my $create_old = "$create VERSION '1.0'";
my $update = 'ALTER EXTENSION ubtree UPDATE';
my $listing = "\\i $STAGE/test/interface/list.sql";
my @scripts = map { slurp_file($_) } glob "$STAGE/ubtree--*.sql";
cmp_ok(scalar @scripts, '>=', 2, 'there are scripts to install and to update');

sub new_database
{
    my ($name, $commands) = @_;
    $node->safe_psql('postgres', "CREATE DATABASE $name TEMPLATE blank");
    $node->safe_psql($name, $commands);
    return;
}

new_database('clean', $create);
new_database('clean_old', $create_old);
my $taken = $node->safe_psql('clean', q{
    SELECT ARRAY(SELECT oid::regprocedure::text FROM pg_proc WHERE pronamespace = 'target'::regnamespace
                 UNION SELECT oid::regoperator::text FROM pg_operator WHERE oprnamespace = 'target'::regnamespace)});
my $plant = "SET ROLE planter; CALL plant(\$scripts\$@scripts\$scripts\$, '$taken');";

# Two tests. What the command has done is rolled back.
sub is_unharmed
{
    my ($database, $command, $clean) = @_;
    my (undef, $found, $errors) = $node->psql($database, "BEGIN; $command; TABLE captured;\n$listing\nROLLBACK");
    is($errors, '', "$command: no decoy runs");
    is($found, $node->safe_psql($clean, $listing), "$command: makes the usual objects, of no decoy");
    return;
}

new_database('planted', $plant);
is_unharmed('planted', $create, 'clean');
is_unharmed('planted', $create_old, 'clean_old');
new_database('planted_later', "$create_old; $plant");
is_unharmed('planted_later', $update, 'clean');

# The decoys do catch careless SQL.
my $careless = 'SET search_path = target, pg_temp; BEGIN;';
for my $expression (
    q{format('%I', 'a'::name)}, q{format('%s %s', 'a'::text, 1)}, q{unnest('{a}'::name[])},
    q{cardinality('{a}'::name[])}, q{array_to_string('{a}'::text[], ',')}, q{'a'::name || 'b'},
    q{CASE 1 WHEN 1.5 THEN 1 END})
{
    my (undef, undef, $errors) = $node->psql('planted', "$careless SELECT $expression");
    like($errors, qr/a decoy runs|is not unique/, "$expression meets a decoy");
}
like(
    $node->safe_psql('planted_later', "$careless
        CREATE FUNCTION careless(t trajectory) RETURNS boolean RETURN t && 1; TABLE public.captured"),
    qr/function careless/, 'a decoy in the body of a function is found');

# Another user's object in the place of one of ours stops the script. That goes for a shell too: an
# operator that is only named as another's negator, and that CREATE OPERATOR would fill in.
sub is_refused
{
    my ($database, $squatter, $command, $name) = @_;
    my (undef, undef, $errors) = $node->psql($database, "BEGIN; SET ROLE planter; $squatter; RESET ROLE; \\warn planted\n$command");
    return like($errors, qr/^planted\n.*(already exists|is not a member of extension|must be owner of operator)/, "$name is refused");
}

# Only a superuser can write a function that takes the type internal.
my $operators = q{
    SELECT oprname, oprleft::regtype, oprright::regtype FROM pg_operator
    WHERE oprnamespace = 'target'::regnamespace AND oprresult = 'bool'::regtype
      AND oprright <> 'internal'::regtype ORDER BY oid};
my %is_old = map { $_ => 1 } split /\n/, $node->safe_psql('clean_old', $operators);
for my $operator (split /\n/, $node->safe_psql('clean', $operators))
{
    my ($symbol, $l, $r) = split /\|(?=[a-z"])/, $operator;
    my ($database, $command) = $is_old{$operator} ? ('blank', $create) : ('clean_old', $update);

    # Nobody can declare an operator on a type that the same script makes.
    next if $node->safe_psql($database, "SELECT to_regtype('$l') IS NULL OR to_regtype('$r') IS NULL") eq 't';
    my $function = "CREATE FUNCTION target.decoy($l, $r) RETURNS boolean LANGUAGE plpgsql AS 'BEGIN END'";
    my $definition = "LEFTARG = $l, RIGHTARG = $r, FUNCTION = target.decoy";
    is_refused($database, "$function; CREATE OPERATOR target.### ($definition, NEGATOR = OPERATOR(target.$symbol))",
        $command, "a shell for $l $symbol $r");
}
is_refused('blank', $_, $create, $_)
  for 'CREATE TABLE target.trajectory ()', 'CREATE DOMAIN target.moving_value AS text',
  'CREATE FUNCTION target.ri_fork(bigint, bigint) RETURNS bigint RETURN 0';

# The extensions that join ours to another, with decoys ahead of both on the search path.
my $companions = 'CREATE EXTENSION ubtree_citext SCHEMA target; CREATE EXTENSION ubtree_btree_gist SCHEMA target';
my $joining = join "\n", map { slurp_file($_) } glob "$STAGE/extensions/*.sql";
my $members = q{
    SELECT format('%s %s %s', opfname, amopstrategy, amopopr::regoperator) COLLATE "C"
    FROM pg_amop JOIN pg_opfamily AS f ON f.oid = amopfamily JOIN pg_am AS m ON m.oid = amopmethod
    WHERE amname ~ 'ubtree' ORDER BY 1;};
my $lookalikes = q{
    CREATE DOMAIN target.citext AS text CHECK (public.sprung());
    CREATE FUNCTION target.lookalike(public.citext, public.citext) RETURNS boolean RETURN public.sprung();
    CREATE OPERATOR target.= (LEFTARG = public.citext, RIGHTARG = public.citext, FUNCTION = target.lookalike);};
my $required = 'CREATE EXTENSION ubtree; CREATE EXTENSION citext; CREATE EXTENSION btree_gist;';
new_database('joined', "$required $companions");
new_database('planted_beside', "$required SET ROLE planter; CALL plant(\$scripts\$$joining <->\$scripts\$, '{}'); $lookalikes");
my (undef, $joined, $complaints) = $node->psql('planted_beside', "$companions; TABLE captured; $members");
is($complaints, '', 'the joining extensions run no decoy');
is($joined, $node->safe_psql('joined', $members), 'and adopt none');

done_testing();
