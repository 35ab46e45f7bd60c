#!/usr/bin/perl
# The SQL interface only grows, and all of it is described.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Stage qw($STAGE);
use Test::More;
use Ubtree qw(new_server);

my $node = new_server('interface', '');
my $folder = "$STAGE/test/interface";

my %present = map { $_ => 1 } split /\n/, $node->safe_psql('postgres', "\\i $folder/list.sql");
my @promised = split /\n/, slurp_file("$folder/listing.txt");
ok(@promised > 0, 'there is a listing');
is(join("\n", grep { !$present{$_} } @promised), '', 'nothing in the listing is gone or changed');

sub members_where
{
    my ($condition) = @_;
    return $node->safe_psql('postgres',
        "\\i $folder/members.sql\nSELECT name FROM members WHERE $condition ORDER BY 1");
}

is(members_where('obj_description(objid, classid::regclass::name) IS NULL'),
    '', 'every object has a comment');

# A function is parallel unsafe unless it says otherwise, and then keeps a whole query from workers.
is( members_where(
        q{(classid, objid) IN
          (SELECT tableoid, oid FROM pg_proc WHERE provolatile = 'i' AND proparallel <> 's')}),
    '',
    'every immutable function is parallel safe');

# An overload can make a call of the built-in function ambiguous. This one is released, and stays.
is( members_where(
        q{(classid, objid) IN (SELECT tableoid, oid FROM pg_proc WHERE proname IN
          (SELECT proname FROM pg_proc WHERE pronamespace = 'pg_catalog'::regnamespace))}),
    'function path(trajectory)',
    'no other function has the name of a built-in one');

done_testing();
