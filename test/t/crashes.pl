#!/usr/bin/perl
# The server is stopped dead at random moments, under writers, VACUUM and comparing readers.
use strict;
use warnings;

use POSIX 'ceil';
use Test::More;
use Ubtree qw(log_is_clean setting);
use Workload qw(loaded_server start_clients finish_clients wait_for_events turned_over
  verify_indexes comparisons_made);

srand setting('SEED', 1);
my @kinds = (
    [ 'checked replay', "wal_level = replica\nwal_consistency_checking = 'generic'" ],
    [ 'minimal WAL, no page images', "wal_level = minimal\nwal_skip_threshold = 0\nfull_page_writes = off" ],
);
my $wanted = ceil(setting('CRASHES', 4) / @kinds);

for my $number (keys @kinds)
{
    my ($kind, $settings) = @{ $kinds[$number] };
    my $node = loaded_server("node$number", $settings, extra => ['--data-checksums']);
    my ($crashes, $comparisons, $turned_over) = (0, 0, 0);
    while ($crashes < $wanted || (!($turned_over && $comparisons) && $crashes < $wanted + 20))
    {
        my $writers = start_clients($node, 'writers', 3);
        my $readers = start_clients($node, 'readers', 2);
        wait_for_events($node, 500 + int rand 4000);
        $node->stop('immediate');
        finish_clients($writers, $readers);
        $comparisons += comparisons_made($readers);
        $node->start;
        last unless verify_indexes($node, "$kind: crash " . ++$crashes);
        $turned_over ||= turned_over($node);
    }
    ok($turned_over, "$kind: pages were merged and reused, and generations opened and retired");
    ok($comparisons, "$kind: $comparisons comparisons beside the writers");
    log_is_clean($node, "$kind: no client had an error", 'deadlock detected');
    $node->stop;
}

done_testing();
