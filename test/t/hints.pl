#!/usr/bin/perl
# A module that makes a table's paths again, as pg_hint_plan does for a hint, keeps those that we
# add, whichever of the two libraries is loaded first.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Test::More;
use Ubtree qw(@METHODS new_server);

my $root = "$ENV{TESTDIR}/install";
my ($includes) = run_command([ $ENV{PG_CONFIG}, '--includedir-server' ]);
local $ENV{MAKEFLAGS} = '';
local $ENV{CCACHE_DISABLE} = 1;
my $folder = PostgreSQL::Test::Utils::tempdir();
system_or_bail('cp', '-R', 't/remaker', $folder);
system_or_bail('make', '-s', '-C', "$folder/remaker", 'install', "DESTDIR=$root",
    "TOOLCHAIN=$root$includes/extension/ubtree/toolchain/toolchain.mk");

my $node = new_server('main', '');
$node->safe_psql(
    'postgres', q{
    CREATE TABLE jobs (id int, ready boolean, priority int, due int) PARTITION BY HASH (id);
    CREATE TABLE jobs_0 PARTITION OF jobs FOR VALUES WITH (MODULUS 2, REMAINDER 0);
    CREATE TABLE jobs_1 PARTITION OF jobs FOR VALUES WITH (MODULUS 2, REMAINDER 1);
    INSERT INTO jobs SELECT i, i % 50 = 0, i % 7, i * 7919 % 20011 FROM generate_series(1, 20000) AS i;
    CREATE INDEX ON jobs (id);
    ANALYZE jobs});

my $first = 'SELECT * FROM jobs_0 WHERE priority < 3 ORDER BY due LIMIT 5';
my $sorted = qr/^(?!.*Sort  ).*Order By/s;

# The scans allowed, a part of the index's name, the query, and its plan.
my @cases = (
    [ 'index',      'due', $first,                                        $sorted ],
    [ 'index',      '',    $first,                                        $sorted ],
    [ 'index',      'due', 'SELECT * FROM jobs_0 ORDER BY due DESC LIMIT 5', $sorted ],
    [ 'index',      'due', 'SELECT * FROM jobs ORDER BY due LIMIT 5',     qr/Merge Append.*Order By.*Order By/s ],
    [ 'index',      'due', 'SELECT max(due + 0) FROM jobs_0 WHERE ready', qr/Index Cond: \(ready/ ],
    [ 'index',      '_id_', $first,                                       qr/^(?!.*due_idx)/s ],
    [ 'seq',        '',    $first,                                        qr/Seq Scan/ ],
    [ 'bitmap',     'due', $first,                                        qr/Bitmap Heap Scan/ ],
    [ 'seq bitmap', '',    $first,                                        qr/^(?!.*Order By)/s ],
    [ '',           '',    $first,                                        $sorted ]);

for my $method (@METHODS)
{
    $node->safe_psql('postgres', "CREATE INDEX ours ON jobs USING $method (ready, priority, due)");
    for my $case (@cases)
    {
        my ($scans, $index, $query, $plan) = @$case;
        my $expected = $node->safe_psql('postgres', "SET enable_indexscan = off; SET enable_bitmapscan = off; $query");
        for my $loads ("LOAD 'remaker'", "LOAD 'ubtree'; LOAD 'remaker'")
        {
            my $hint = "$loads; SET remaker.scans = '$scans'; SET remaker.index = '$index'";
            like($node->safe_psql('postgres', "$hint; EXPLAIN $query"), $plan, "$method: $hint; $query");
            is($node->safe_psql('postgres', "$hint; $query"), $expected, 'with the right rows');
        }
    }
    $node->safe_psql('postgres', 'DROP INDEX ours');
}

done_testing();
