# The index files of test/stored, in a running server.
package Stored;

use strict;
use warnings;

use Exporter 'import';
use IO::Uncompress::Gunzip qw(gunzip $GunzipError);
use PostgreSQL::Test::Utils;
use Stage qw($STAGE);
use Test::More;
use Ubtree qw(has_postgis);

our @EXPORT_OK = qw($STORED stored_indexes run_for restore_indexes reads_as_stored);

our $STORED = "$STAGE/test/stored";

# The case, method and file of each index in a folder such as format-1.
sub stored_indexes
{
    my ($format) = @_;
    return grep { $_->{case} ne 'postgis' || has_postgis() }
      map { /(\w+)\.(\w+)\.gz$/ ? { case => $1, method => $2, file => $_ } : () } glob "$format/*";
}

# Runs psql's input with the variables of a stored index.
sub run_for
{
    my ($node, $index, $input) = @_;
    return $node->safe_psql('postgres', $input,
        extra_params => [ "--set=case=$index->{case}", "--set=method=$index->{method}" ]);
}

# Each case makes its table anew, and then the stored file takes the place of its index.
sub restore_indexes
{
    my ($node, @indexes) = @_;
    $node->safe_psql('postgres', "DROP SCHEMA IF EXISTS " . join(', ', map { "$_->{case}_$_->{method}" } @indexes) . ' CASCADE');
    $_->{path} = run_for($node, $_, "\\i $STORED/create.sql\nSELECT pg_relation_filepath('t_idx')") for @indexes;
    $node->stop;
    for my $index (@indexes)
    {
        gunzip($index->{file}, $node->data_dir . "/$index->{path}") or BAIL_OUT($GunzipError);
    }
    $node->start;
    return;
}

# One test: a restored index gives the answers that were stored with it, which are returned.
sub reads_as_stored
{
    my ($node, $index, $name) = @_;
    my $answers = slurp_file($index->{file} =~ s/gz$/txt/r);
    is(run_for($node, $index, "\\i $STORED/answers.sql") . "\n", $answers, $name);
    return $answers;
}

1;
