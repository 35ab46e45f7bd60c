#!/usr/bin/perl
# What make install and make uninstall leave, and what META.json says about it.
use strict;
use warnings;

use File::Find;
use JSON::PP;
use PostgreSQL::Test::Utils;
use Stage qw($STAGE);
use Test::More;

sub files_under
{
    my ($folder) = @_;
    my %path_of;
    find(sub { $path_of{$_} = $File::Find::name if -l || !-d }, $folder);
    return \%path_of;
}

my $installed = files_under("$STAGE/installed");
my ($version) = slurp_file($installed->{'ubtree.control'}) =~ /^default_version = '(.*)'/m;
ok(-s $installed->{$_}, "make install installs $_") for 'ubtree.so', 'ubtree--1.0.sql', "ubtree--1.0--$version.sql";
ok(-s $installed->{"$_.control"} && -s $installed->{"$_--1.0.sql"}, "make install installs $_")
  for 'ubtree_citext', 'ubtree_btree_gist', 'ubtree_postgis';
is_deeply(files_under("$STAGE/uninstalled"), {}, 'make uninstall leaves no file');

my $meta = decode_json(slurp_file("$STAGE/META.json"));
is_deeply([ grep { !$meta->{$_} } qw(abstract license maintainer meta-spec name provides version) ],
    [], 'META.json has the fields that PGXN requires');
like($meta->{version}, qr/^\Q$version\E\.\d+$/, "its version is the extension's, in three parts");
is($meta->{provides}{ubtree}{version}, $meta->{version}, 'it provides that version');
ok(-s "$STAGE/$meta->{provides}{ubtree}{file}", 'it names the script');

done_testing();
