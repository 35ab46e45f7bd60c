# What the TAP tests share.
package Ubtree;

use strict;
use warnings;

use Exporter 'import';
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Stage qw(add_oracle);
use Test::More;

our @EXPORT_OK = qw(@METHODS has_postgis new_server server_with_oracle same_as_table $BOXES setting log_is_clean);

our @METHODS = qw(ubtree bubtree);

# Conditions on a table with integer columns a and b from 0 to 999.
our $BOXES = [
    'a >= 0',
    'a BETWEEN 100 AND 400 AND b BETWEEN 300 AND 700',
    'b IN (5, 500, 995)',
];

sub has_postgis
{
    my ($shared) = run_command([ $ENV{PG_CONFIG}, '--sharedir' ]);
    return -e "$shared/extension/postgis.control";
}

sub new_server
{
    my ($name, $settings, @init) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name);

    # Tests write to the files of an index, so a server has checksums only if it asks for them.
    my %options = @init;
    $options{no_data_checksums} = 1 if !grep { $_ eq '--data-checksums' } @{ $options{extra} // [] };
    $node->init(%options);
    $node->append_conf('postgresql.conf', "log_statement = none\n$settings");
    $node->start;
    $node->safe_psql('postgres', 'CREATE EXTENSION ubtree');
    return $node;
}

# The same with the functions of sql/setup.sql, which compare an index with its table.
sub server_with_oracle
{
    my @arguments = @_;
    my $node = new_server(@arguments);
    add_oracle($node);
    return $node;
}

# The size of a test, which test/soak.sh raises through the environment.
sub setting
{
    my ($name, $default) = @_;
    return $ENV{"UBTREE_$name"} // $default;
}

# One test: no process has crashed or leaked, and none has had an error but the expected ones.
sub log_is_clean
{
    my ($node, $name, @expected) = @_;
    my $expected = join '|', @expected, 'the database system is', 'terminating connection',
      'skipping vacuum';
    my @lines = grep { /\b(?:WARNING|ERROR|FATAL|PANIC):|terminated by signal/ && !/$expected/ }
      split /\n/, slurp_file($node->logfile);
    return is(join("\n", splice @lines, 0, 10), '', $name);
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
