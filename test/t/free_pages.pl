#!/usr/bin/perl
# Freed pages are counted, and used again before the file grows.
use strict;
use warnings;

use Test::More;
use Ubtree qw(@METHODS new_server);

my $node = new_server('node', 'autovacuum = off');

sub space_of
{
    my ($index) = @_;
    return split /\|/,
      $node->safe_psql('postgres', "SELECT pg_relation_size('$index') / 8192, free_pages FROM ubtree_stats('$index')");
}

$node->safe_psql('postgres', q{
    CREATE TABLE arrivals AS
    SELECT timestamp '2025-01-01' + i * interval '1 minute' AS departed, i * 7 % 120 AS delay,
           i * 31 % 3000 AS distance, i
    FROM generate_series(1, 120000) AS i});

for my $method (@METHODS)
{
    $node->safe_psql('postgres', "
        CREATE TABLE $method AS SELECT * FROM arrivals WHERE i % 11 = 0;
        CREATE INDEX ${method}_idx ON $method USING $method (departed, delay, distance);
        INSERT INTO $method SELECT * FROM arrivals ORDER BY ubtree_key('${method}_idx', departed, delay, distance)");
    my ($pages, $free) = space_of("${method}_idx");
    cmp_ok($free, '<=', 2, "$method: a load along the curve takes the pages that it frees, of $pages");

    for my $gone ('i > 60000', 'true')
    {
        my (undef, $free_before) = space_of("${method}_idx");
        my (undef, undef, $report) = $node->psql('postgres', "DELETE FROM $method WHERE $gone; VACUUM VERBOSE $method");
        ($pages, $free) = space_of("${method}_idx");
        my $freed = $free - $free_before;
        ok($freed > 0 && $report =~ /pages: $pages in total, $freed newly deleted, $free currently deleted/,
            "$method: VACUUM reports the $freed pages that it frees") or diag($report);
    }

    $node->safe_psql('postgres', "INSERT INTO $method SELECT * FROM arrivals WHERE i % 3 = 0");
    is((space_of("${method}_idx"))[0], $pages, "$method: later rows take them");
}

done_testing();
