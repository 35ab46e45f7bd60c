#!/usr/bin/perl
# The sql blocks of each page of the manual run, in order, on a database of that page's own.
# An output block must be what psql prints for the sql block before it. What varies between runs or
# servers, such as a plan, stands in a text block, which is not compared.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Stage qw($STAGE);
use Test::More;
use Ubtree qw(has_postgis new_server);

# The fenced blocks of a page: the language, the line of the opening fence, and the text.
sub blocks_of
{
    my ($page) = @_;
    my (@blocks, $open);
    my $number = 0;
    for my $line (split /^/m, slurp_file($page))
    {
        $number++;
        my ($fence) = $line =~ /^\s*```\s*(\S*)/;
        if    (!defined $fence) { $open->{text} .= $line if $open; }
        elsif ($open)           { undef $open; }
        else { push @blocks, $open = { language => lc $fence, line => $number, text => '' }; }
    }
    BAIL_OUT("$page ends inside a block") if $open;
    return @blocks;
}

# Each block prints into a file named after its line. psql's line numbers are those of the page.
sub script_of
{
    my ($database, @blocks) = @_;
    my $script = '';
    for my $block (grep { $_->{language} eq 'sql' } @blocks)
    {
        $script .= "\n" x ($block->{line} - 1 - ($script =~ tr/\n//));
        $script .= "\\o $database.$block->{line}\n$block->{text}";
    }
    return $script;
}

sub trimmed
{
    my ($text) = @_;
    return $text =~ s/[ ]+$//mgr =~ s/\n+\z//r;
}

my $node = new_server('docs', "timezone = 'UTC'\nshared_preload_libraries = 'pg_stat_statements'");
local @ENV{qw(PGTZ PGDATESTYLE)} = ('UTC', 'ISO, MDY');
chdir PostgreSQL::Test::Utils::tempdir() or BAIL_OUT("no folder for the examples' files: $!");

my $number = 0;
for my $page (glob "$STAGE/README*.md $STAGE/docs/*.md")
{
    my $name = $page =~ s{^\Q$STAGE/}{}r;
    my $database = 'page' . ++$number;
    my @blocks = blocks_of($page);
    my $script = script_of($database, @blocks);
    if ($script =~ /ubtree_postgis/ && !has_postgis())
    {
      SKIP: { skip 'this server has no PostGIS', 1; }
        next;
    }
    if ($script ne '')
    {
        $node->safe_psql('postgres', "CREATE DATABASE $database");
        $node->safe_psql($database, 'CREATE EXTENSION ubtree')
          if $script !~ /^\s*CREATE EXTENSION (IF NOT EXISTS )?ubtree\b/mi;
        my ($status, undef, $errors) = $node->psql(
            $database, $script,
            on_error_stop => 1,
            extra_params => [ '--pset=format=aligned', '--pset=tuples_only=off' ]);
        is($status, 0, $name) or diag($errors);
    }

    for my $i (grep { $blocks[$_]{language} eq 'output' } 0 .. $#blocks)
    {
        my $file = $i > 0 ? "$database.$blocks[$i - 1]{line}" : '';
        my $printed = -e $file ? trimmed(slurp_file($file)) : 'no sql block ran just before this one';
        is($printed, trimmed($blocks[$i]{text}), "$name: the output at line $blocks[$i]{line}");
    }
}

done_testing();
