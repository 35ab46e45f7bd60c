#!/usr/bin/perl
# tools/relocate.pl ROOT BINDIR FOLDER...: makes the programs that were copied to ROOT/BINDIR look
# for those folders under ROOT.
#
# conda-forge's builds do not find their files relative to themselves. The installer writes the paths
# into the programs, in fields that are padded with zeros, and so a longer path fits there too.
use strict;
use warnings;

my ($root, $bindir, @folders) = @ARGV;
my $paths = join '|', map { quotemeta } $bindir, @folders;
my $padding = "\0" x length $root;

opendir my $programs, "$root$bindir" or die "$root$bindir: $!\n";
local @ARGV = grep { !-l && -f } map { "$root$bindir/$_" } readdir $programs;
local $/ = undef;
local $^I = '';
my $changes = 0;
while (my $program = <<>>)
{
    $changes += $program =~ s/($paths)$padding\0/$root$1\0/g;
    print $program;
}
die "A copy of the programs in $bindir cannot be made to use files of its own.\n" if !$changes;
