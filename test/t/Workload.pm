# Writers, VACUUM and readers at the same time, on the tables of workload.sql.
package Workload;

use strict;
use warnings;

use Exporter 'import';
use IPC::Run;
use PostgreSQL::Test::Utils;
use Test::More;
use Ubtree qw(@METHODS server_with_oracle setting);

our @EXPORT_OK = qw(loaded_server start_clients finish_clients wait_for_events turned_over
  verify_indexes comparisons_made);

my $SEED = setting('SEED', 1);
my $COMPARE = 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT METHOD.%s(:n); COMMIT;';
my $ROWS = 'SELECT random() * 999, random() * 999 FROM generate_series';

# Each kind of client draws from its scripts by their weights.
my %SCRIPTS = (
    writers => [
        [ 12, 'INSERT INTO METHOD.events SELECT FROM generate_series(1, 40);' ],
        [ 1, 'BEGIN; INSERT INTO METHOD.events SELECT FROM generate_series(1, 40); ROLLBACK;' ],
        [ 2, 'UPDATE METHOD.events SET a = a + 1 WHERE a = :n;' ],
        [ 1, 'UPDATE METHOD.events SET unindexed = :n WHERE a = :n;' ],
        [ 2, 'DELETE FROM METHOD.events WHERE a BETWEEN :n AND :n + 30;' ],
        [ 4, 'DELETE FROM METHOD.events WHERE at < (SELECT last_value - 1500 FROM METHOD.clock);' ],
        [ 3, 'VACUUM (INDEX_CLEANUP on, TRUNCATE off, SKIP_LOCKED) METHOD.events;' ],
        [ 2, "SELECT ubtree_reorganize('METHOD.events_idx'), ubtree_reorganize('METHOD.parts_idx');" ],
        [ 3, 'CALL METHOD.work(:n);' ],
        [ 1, "INSERT INTO METHOD.unlogged $ROWS(1, 500);" ],
        [ 1, "BEGIN; TRUNCATE METHOD.reloaded; INSERT INTO METHOD.reloaded $ROWS(1, 2000); COMMIT;" ],

        # Some of the changed pages reach the disk before the crash, and some do not.
        [ 1, "SELECT pg_prewarm('ballast') WHERE :n < 200;" ],
        [ 1, "\\if :n < 100\nCHECKPOINT;\n\\endif" ],
    ],
    readers => [
        (map { [ 2, sprintf $COMPARE, "compare_$_" ] } qw(box order parts aggregate jobs)),
        [ 1, sprintf $COMPARE, 'compare_parallel' ],
        [ 1, "SELECT ubtree_check('METHOD.events_idx', true), ubtree_stats('METHOD.events_idx');" ],
    ],
);

sub loaded_server
{
    my ($name, $settings, @init) = @_;
    my $node = server_with_oracle($name,
        "shared_buffers = 16MB\nautovacuum = off\ndeadlock_timeout = 20ms\njit = off\n$settings",
        @init);
    $node->safe_psql('postgres', "
        CREATE EXTENSION pg_prewarm;
        CREATE TABLE ballast WITH (fillfactor = 10) AS SELECT repeat('x', 900) FROM generate_series(1, 2048)");
    $node->safe_psql('postgres', slurp_file('t/workload.sql') =~ s/METHOD/$_/gr) for @METHODS;
    return $node;
}

# Without a number of transactions for each client, they go on until their server stops.
sub start_clients
{
    my ($node, $kind, $count, $transactions) = @_;
    my @files;
    for my $method (@METHODS)
    {
        for my $script (@{ $SCRIPTS{$kind} })
        {
            my ($weight, $statements) = @$script;
            my $path = $node->basedir . "/$kind" . @files;
            append_to_file($path,
                "\\set n random(0, 499)\n" . $statements =~ s/METHOD/$method/gr =~ s/; /;\n/gr)
              unless -e $path;
            push @files, "--file=$path\@$weight";
        }
    }
    my $clients = { output => '' };
    $clients->{process} = IPC::Run::start(
        [
            'pgbench', '--no-vacuum', "--client=$count", '--random-seed=' . $SEED++,
            '--transactions=' . ($transactions // 1_000_000), @files, $node->connstr('postgres')
        ],
        '>&', \$clients->{output});
    return $clients;
}

sub finish_clients
{
    my @all = @_;
    $_->{process}->finish for @all;
    return;
}

sub comparisons_made
{
    my ($readers) = @_;
    return $readers->{output} =~ /actually processed: (\d+)/ ? $1 : 0;
}

# Progress is counted in rows, so a slow machine sees the same as a quick one.
sub wait_for_events
{
    my ($node, $count) = @_;
    my $clock = '(SELECT last_value FROM ubtree.clock) + (SELECT last_value FROM bubtree.clock)';
    $node->safe_psql('postgres', "
        SET statement_timeout = '${PostgreSQL::Test::Utils::timeout_default}s';
        DO \$\$
        DECLARE goal CONSTANT bigint := $clock + $count;
        BEGIN WHILE $clock < goal LOOP COMMIT; PERFORM pg_sleep(0.002); END LOOP; END
        \$\$");
    return;
}

sub turned_over
{
    my ($node) = @_;
    return $node->safe_psql('postgres', 'TABLE ubtree.turned_over UNION TABLE bubtree.turned_over') eq 't';
}

sub verify_indexes
{
    my ($node, $name) = @_;
    my $statements = join '', map { "
        SELECT ubtree_check(indexrelid, true) FROM pg_index, pg_class AS c
        WHERE c.oid = indexrelid AND relnamespace = '$_'::regnamespace
          AND (relpersistence = 'p' OR NOT pg_is_in_recovery());
        SELECT $_.compare_box(0), $_.compare_order(0), $_.compare_parts(0), $_.compare_aggregate(0), $_.compare_jobs(0);" } @METHODS;
    my (undef, undef, $error) = $node->psql('postgres', $statements);
    return is($error, '', $name);
}

1;
