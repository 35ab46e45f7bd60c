#!/usr/bin/perl
# The sql blocks of each page of the manual run, in order, on a database of that page's own.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Stage qw($STAGE);
use Test::More;
use Ubtree qw(new_server);

# All other lines are left empty, so that psql's line numbers are those of the page.
sub examples_of
{
    my ($page) = @_;
    my ($script, $language) = ('');
    for my $line (split /^/m, slurp_file($page))
    {
        my ($fence) = $line =~ /^\s*```\s*(\S*)/;
        $language = defined $language ? undef : lc $fence if defined $fence;
        $script .= !defined $fence && ($language // '') eq 'sql' ? $line : "\n";
    }
    BAIL_OUT("$page ends inside a block") if defined $language;
    return $script;
}

my $node = new_server('docs', '');
chdir PostgreSQL::Test::Utils::tempdir() or BAIL_OUT("no folder for the examples' files: $!");

my $number = 0;
for my $page (glob "$STAGE/README*.md $STAGE/docs/*.md")
{
    my $script = examples_of($page);
    next if $script !~ /\S/;

    my $database = 'page' . ++$number;
    $node->safe_psql('postgres', "CREATE DATABASE $database");
    $node->safe_psql($database, 'CREATE EXTENSION ubtree')
      if $script !~ /^\s*CREATE EXTENSION (IF NOT EXISTS )?ubtree\b/mi;
    my ($status, undef, $errors) = $node->psql($database, $script, on_error_stop => 1);
    is($status, 0, $page =~ s{^\Q$STAGE/}{}r) or diag($errors);
}

done_testing();
