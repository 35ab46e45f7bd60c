#!/usr/bin/perl
# The server is stopped dead at random moments, under writers, VACUUM and comparing readers.
use strict;
use warnings;

use POSIX 'ceil';
use PostgreSQL::Test::Utils;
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

# Spoils half of each page that was written after the last checkpoint began, as if the machine had
# lost power during that write. Returns how many.
sub tear_pages
{
    my ($node, @paths) = @_;
    my ($control) = run_command([ 'pg_controldata', $node->data_dir ]);
    my ($high, $low) = map { hex } $control =~ m{REDO location:\s+(\w+)/(\w+)} or BAIL_OUT($control);
    my $torn = 0;
    for my $path (map { $node->data_dir . "/$_" } @paths)
    {
        my $bytes = slurp_file($path);
        for my $start (map { 8192 * $_ } 0 .. length($bytes) / 8192 - 1)
        {
            my @lsn = unpack 'LL', substr $bytes, $start, 8;
            next if ($lsn[0] <=> $high || $lsn[1] <=> $low) <= 0;
            substr $bytes, $start + 4096 * int rand 2, 4096, 'torn' x 1024;
            ++$torn;
        }
        truncate $path, 0 or BAIL_OUT("$path: $!");
        append_to_file($path, $bytes);
    }
    return $torn;
}

for my $number (keys @kinds)
{
    my ($kind, $settings) = @{ $kinds[$number] };
    my $node = loaded_server("node$number", $settings, extra => ['--data-checksums']);
    my $has_images = $settings !~ /full_page_writes = off/;
    my @indexes = split /\n/, $node->safe_psql('postgres',
        "SELECT pg_relation_filepath(oid) FROM pg_class WHERE relname IN ('events_idx', 'parts_idx', 'jobs_idx')");
    my ($crashes, $comparisons, $turned_over, $torn) = (0, 0, 0, 0);
    while ($crashes < $wanted
        || (!($turned_over && $comparisons && ($torn || !$has_images)) && $crashes < $wanted + 20))
    {
        my $writers = start_clients($node, 'writers', 3);
        my $readers = start_clients($node, 'readers', 2);
        wait_for_events($node, 500 + int rand 4000);
        $node->stop('immediate');
        finish_clients($writers, $readers);
        $comparisons += comparisons_made($readers);
        $torn += tear_pages($node, @indexes) if $has_images;
        $node->start;
        last unless verify_indexes($node, "$kind: crash " . ++$crashes);
        $turned_over ||= turned_over($node);
    }
    ok($turned_over, "$kind: pages were merged and reused, and generations opened and retired");
    ok($torn, "$kind: $torn torn pages were mended") if $has_images;
    ok($comparisons, "$kind: $comparisons comparisons beside the writers");
    log_is_clean($node, "$kind: no client had an error", 'deadlock detected');
    $node->stop;
}

done_testing();
