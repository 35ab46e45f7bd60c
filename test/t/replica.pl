#!/usr/bin/perl
# A standby gives right answers while it replays splits, merges and reuse, and can then take over.
use strict;
use warnings;

use PostgreSQL::Test::Cluster;
use Test::More;
use Ubtree qw(@METHODS log_is_clean setting);
use Workload qw(loaded_server start_clients finish_clients wait_for_events turned_over
  verify_indexes comparisons_made);

my $primary = loaded_server('primary', '', allows_streaming => 1);
$primary->backup('backup');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($primary, 'backup', has_streaming => 1);
$standby->start;

# VACUUM leaves its records unflushed, and so does a commit that has logged nothing else.
sub catch_up
{
    $primary->safe_psql('postgres', "SELECT pg_logical_emit_message(true, 'flush', '')");
    return $primary->wait_for_catchup($standby);
}

# As test/isolation/specs/index_only.spec. Replay takes no lock that would wait for the cursor.
for my $method (@METHODS)
{
    $primary->safe_psql('postgres', "
        CREATE TABLE t (a int, b int, filler char(350) DEFAULT '');
        INSERT INTO t SELECT i, i FROM generate_series(1, 200) AS i;
        CREATE INDEX t_idx ON t USING $method (a, b);
        VACUUM t;
        DELETE FROM t WHERE a % 10 <> 1;
        VACUUM (INDEX_CLEANUP off) t");
    catch_up();
    my $reader = $standby->background_psql('postgres');
    my $first = $reader->query_safe("
        SET enable_seqscan = off; SET enable_bitmapscan = off; BEGIN;
        SELECT plan_of('SELECT a FROM t WHERE a > 0') ~ 'Index Only Scan', entries FROM ubtree_stats('t_idx');
        DECLARE rows NO SCROLL CURSOR FOR SELECT a FROM t WHERE a > 0;
        FETCH 1 FROM rows;");
    $primary->safe_psql('postgres', 'VACUUM (INDEX_CLEANUP on) t');
    catch_up();
    my $rest = $reader->query_safe("FETCH ALL FROM rows; SELECT entries FROM ubtree_stats('t_idx');");
    $reader->quit;

    my ($before, @rows) = split /\n/, "$first\n$rest";
    is("$before " . pop @rows, 't|200 20', "$method: entries went from under an index-only cursor");
    is_deeply([ sort { $a <=> $b } @rows ], [ map { 10 * $_ + 1 } 0 .. 19 ], "$method: which has 20 rows");
    $primary->safe_psql('postgres', 'DROP TABLE t');
}

# A scan on the primary removes entries of rows that the standby still sees. Their heap page is too
# empty to be pruned, so only the index can make replay wait.
for my $method (@METHODS)
{
    $primary->safe_psql('postgres', "
        CREATE TABLE t AS SELECT i AS a, i AS b FROM generate_series(1, 50) AS i;
        CREATE INDEX t_idx ON t USING $method (a, b)");
    catch_up();
    my $count = "SELECT checked('SELECT a FROM t WHERE a > 0');";
    my $entries = "SELECT entries FROM ubtree_stats('t_idx');";
    my $reader = $standby->background_psql('postgres');
    $reader->query_safe("BEGIN ISOLATION LEVEL REPEATABLE READ; $count");
    $primary->safe_psql('postgres', 'DELETE FROM t WHERE a + 0 > 20');
    catch_up();
    is($standby->safe_psql('postgres', "$count $entries"), "20\n50", "$method: a standby removes nothing");
    is($primary->safe_psql('postgres', "$count $entries"), "20\n20", "$method: the primary does");
    $primary->safe_psql('postgres', "SELECT pg_logical_emit_message(true, 'flush', '')");
    ok( $standby->poll_query_until('postgres',
            "SELECT count(*) = 1 FROM pg_stat_activity WHERE wait_event = 'RecoveryConflictSnapshot'"),
        "$method: replay waits for the older snapshot");
    is($reader->query_safe($count), '50', "$method: which finds all its rows");
    $reader->quit;
    catch_up();
    is($standby->safe_psql('postgres', $entries), '20', "$method: and then replay goes on");
    $primary->safe_psql('postgres', 'DROP TABLE t');
}

# Without feedback, replay cancels the readers whose rows it removes. The others must be right.
my $writers = start_clients($primary, 'writers', 2);
for my $feedback (qw(on off))
{
    $standby->append_conf('postgresql.conf',
        "hot_standby_feedback = $feedback\nmax_standby_streaming_delay = 200ms");
    $standby->reload;
    my ($wanted, $comparisons) = (setting('COMPARISONS', 24), 0);
    for (1 .. $wanted)
    {
        my $readers = start_clients($standby, 'readers', 2, 12);
        finish_clients($readers);
        $comparisons += comparisons_made($readers);
        last if $comparisons >= $wanted && ($feedback eq 'on' || turned_over($primary));
    }
    cmp_ok($comparisons, '>=', $wanted, "feedback $feedback: $comparisons comparisons during replay");
}
ok(turned_over($primary), 'pages were merged and reused, and generations opened and retired');

$primary->stop('immediate');
finish_clients($writers);
$standby->promote;
verify_indexes($standby, 'the promoted standby is sound');

# Its free-space maps are as old as the backup.
my @clients = (start_clients($standby, 'writers', 3, 80), start_clients($standby, 'readers', 1, 8));
wait_for_events($standby, 500);
finish_clients(@clients);
verify_indexes($standby, 'and stays so when it is written to');

log_is_clean($primary, 'the primary had no error', 'deadlock detected');

# The workers of a cancelled parallel scan find their leader gone.
log_is_clean($standby, 'nor had the standby', 'deadlock detected', 'conflict with recovery',
    'dynamic shared', 'terminating background worker "parallel worker"',
    'could not (?:connect to the primary|\w+ data \w+ WAL stream)', 'terminating walreceiver');

done_testing();
