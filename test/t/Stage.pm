# What test/stage.sh has brought from the checkout.
package Stage;

use strict;
use warnings;

use Exporter 'import';
use PostgreSQL::Test::Utils;

our @EXPORT_OK = qw($STAGE add_oracle);

our $STAGE = "$ENV{TESTDIR}/stage";

# Gives a server the functions with which the regression tests compare scans, such as checked().
sub add_oracle
{
    my ($node) = @_;
    $node->safe_psql('postgres', "DROP EXTENSION ubtree;\n" . slurp_file("$STAGE/sql/setup.sql"));
    return;
}

1;
