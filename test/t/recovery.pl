#!/usr/bin/perl
# Builds, inserts, splits, merges and reused pages all come back after a crash.
use strict;
use warnings;

use Test::More;
use Ubtree qw(@METHODS new_server same_as_table);

my %settings = (
    'checked replay' => "wal_level = replica\nwal_consistency_checking = 'generic'",
    'no page images' => "wal_level = replica\nfull_page_writes = off",
    'minimal WAL' => "wal_level = minimal\nwal_skip_threshold = 0",
);

sub rows
{
    my ($count) = @_;
    return "SELECT (random() * 999)::int, (random() * 999)::int FROM generate_series(1, $count)";
}

my $number = 0;
for my $kind (sort keys %settings)
{
    my $node = new_server('node' . ++$number,
        "autovacuum = off\n$settings{$kind}", extra => ['--data-checksums']);
    my $crash_after = sub {
        my ($what, $statements) = @_;
        for my $method (@METHODS)
        {
            $node->safe_psql('postgres',
                "SELECT setseed(0.5); $statements" =~ s/METHOD/$method/gr);
        }
        $node->stop('immediate');
        $node->start;
        same_as_table($node, "t_$_", "$_, $kind: $what") for @METHODS;
    };

    $crash_after->('a build', "
        CREATE TABLE t_METHOD (a int, b int);
        CREATE UNLOGGED TABLE u_METHOD (a int, b int);
        CREATE INDEX u_METHOD_idx ON u_METHOD USING METHOD (a, b);
        INSERT INTO u_METHOD ${\ rows(3000)};
        INSERT INTO t_METHOD ${\ rows(3000)};
        CREATE INDEX t_METHOD_idx ON t_METHOD USING METHOD (a, b)");
    $crash_after->('splits', "INSERT INTO t_METHOD ${\ rows(6000)}");
    $crash_after->('merges and reuse', "
        DELETE FROM t_METHOD WHERE a > 100; VACUUM t_METHOD; INSERT INTO t_METHOD ${\ rows(4000)}");

    for my $method (@METHODS)
    {
        is($node->safe_psql('postgres', "SELECT count(*) FROM u_$method"),
            0, "$method, $kind: an unlogged table is emptied");
        $node->safe_psql('postgres', "INSERT INTO u_$method ${\ rows(3000)}");
        same_as_table($node, "u_$method", "$method, $kind: and its index works again");
    }
    $node->stop;
}

done_testing();
