# What the TAP tests share.
package Ubtree;

use strict;
use warnings;

use Exporter 'import';
use PostgreSQL::Test::Cluster;
use Test::More;

our @EXPORT_OK = qw(@METHODS new_server same_as_table $BOXES);

our @METHODS = qw(ubtree bubtree);

# Conditions on a table with integer columns a and b from 0 to 999.
our $BOXES = [
    'a >= 0',
    'a BETWEEN 100 AND 400 AND b BETWEEN 300 AND 700',
    'b IN (5, 500, 995)',
];

sub new_server
{
    my ($name, $settings, @init) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name);
    $node->init(@init);
    $node->append_conf('postgresql.conf', "log_statement = none\n$settings");
    $node->start;
    $node->safe_psql('postgres', 'CREATE EXTENSION ubtree');
    return $node;
}

# One test: the index is used, finds what a sequential scan finds, and passes its check.
sub same_as_table
{
    my ($node, $table, $name) = @_;
    my $queries = join ' UNION ALL ',
      map { "SELECT count(*), sum(hashint8(a::int8 * 1000 + b)) FROM $table WHERE $_" } @$BOXES;
    my $no_index = 'SET enable_indexscan = off; SET enable_bitmapscan = off;';
    my $no_table = 'SET enable_seqscan = off;';
    my $plan = $node->safe_psql('postgres', "$no_table EXPLAIN $queries");
    my $found = $node->safe_psql('postgres', "$no_table $queries");
    $node->safe_psql('postgres', "SELECT ubtree_check('${table}_idx', true)");
    return is($plan =~ /Seq Scan/ ? $plan : $found,
        $node->safe_psql('postgres', "$no_index $queries"), $name);
}

1;
