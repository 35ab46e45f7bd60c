# What test/stage.sh has brought from the checkout.
package Stage;

use strict;
use warnings;

use Exporter 'import';
use PostgreSQL::Test::Utils;

our @EXPORT_OK = qw($STAGE add_oracle);

our $STAGE = "$ENV{TESTDIR}/stage";

# Gives a server the functions with which the regression tests compare scans, such as checked().
# The extension is created anew, in its default version unless another is given.
sub add_oracle
{
    my ($node, $version) = @_;
    my $setup = slurp_file("$STAGE/sql/setup.sql");
    $setup =~ s/^CREATE EXTENSION ubtree\K/ VERSION '$version'/m if defined $version;
    $node->safe_psql('postgres', "DROP EXTENSION ubtree;\n$setup");
    return;
}

1;
