#!/usr/bin/perl
# A table sharded with postgres_fdw: what is sent to the shards, and that their indexes serve it.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Test::More;
use Ubtree qw(@METHODS new_server);

# One shard for each access method. They log the plans of the queries that they are sent.
my %shards = map { $_ => new_server($_, <<'SETTINGS') } @METHODS;
session_preload_libraries = auto_explain
auto_explain.log_min_duration = 0
enable_seqscan = off
enable_sort = off
jit = off
SETTINGS
my $head = new_server('head', <<'SETTINGS');
enable_partitionwise_aggregate = on
enable_sort = off
jit = off
timezone = 'UTC'
SETTINGS

my $columns = 'id int, departed timestamp, delay int, late bool, gate point, crew int4range, fuel moving_value';
$head->safe_psql('postgres', qq{
    CREATE EXTENSION postgres_fdw;
    CREATE TABLE flights ($columns) PARTITION BY HASH (id);
    CREATE TABLE unsharded ($columns);
    INSERT INTO unsharded
    SELECT i, timestamp '2020-01-01' + i * interval '20 minutes', i * 7919 % 1000, i % 97 = 0,
           point(i * 31 % 100, i * 17 % 101), int4range(i, i + i % 9), moving_value(i, -(i % 3), '2020-01-01')
    FROM generate_series(1, 8000) AS i});
while (my ($remainder, $method) = each @METHODS)
{
    my $shard = $shards{$method};
    $shard->safe_psql('postgres', "
        CREATE TABLE flights ($columns);
        CREATE INDEX flights_idx ON flights USING $method (departed, delay, late, gate, crew, fuel) INCLUDE (id)");
    $head->safe_psql('postgres', "
        CREATE SERVER $method FOREIGN DATA WRAPPER postgres_fdw
        OPTIONS (host '${\ $shard->host}', port '${\ $shard->port}', dbname 'postgres',
                 async_capable 'true', batch_size '1000');
        CREATE USER MAPPING FOR CURRENT_USER SERVER $method;
        CREATE FOREIGN TABLE flights_$method PARTITION OF flights
        FOR VALUES WITH (MODULUS 2, REMAINDER $remainder) SERVER $method OPTIONS (table_name 'flights')");
}
$head->safe_psql('postgres', 'INSERT INTO flights TABLE unsharded; ANALYZE flights');

# The query must give the rows that it gives on a plain table. `sent` must match what each shard is
# sent, and `planned` the plan that it logs.
sub on_shards
{
    my ($name, $query, $sent, $planned) = @_;
    my %offsets = map { $_ => -s $shards{$_}->logfile } @METHODS;
    my $expected = $head->safe_psql('postgres', $query =~ s/flights/unsharded/r);
    is($head->safe_psql('postgres', $query), $expected || 'some rows', "$name: rows");

    my $plan = $head->safe_psql('postgres', "EXPLAIN (VERBOSE) $query");
    is(scalar(grep { /Remote SQL: .*$sent/ } split /\n/, $plan), 2, "$name: what is sent") or diag($plan);
    like(slurp_file($shards{$_}->logfile, $offsets{$_}), $planned, "$name: the plan on $_") for @METHODS;
    return;
}

sub shipped
{
    my ($condition, $sent, $index_condition) = @_;
    return on_shards($condition, "SELECT sum(id) FROM flights WHERE $condition",
        qr/WHERE .*$sent/, qr/Index Cond: .*$index_condition/);
}

sub kept
{
    my ($condition) = @_;
    return on_shards("$condition, not sent", "SELECT sum(id) FROM flights WHERE $condition",
        qr/FROM public.flights$/, qr/\A(?!.*Index Cond).*Scan/s);
}

shipped(q{delay BETWEEN 60 AND 90 AND departed < '2020-02-01'}, qr/delay >= 60.*departed < /,
    qr/(?=.*delay >= 60)(?=.*departed < )/);
shipped('delay IN (5, 500) AND NOT late', qr/delay = ANY/, qr/(?=.*delay = ANY)(?=.*late = false)/);
shipped(q{gate <@ circle '(50,50),9'}, (qr/gate <@/) x 2);
shipped('crew && int4range(100, 200)', (qr/crew &&/) x 2);
shipped(q{departed <@ recurring(tsrange('2020-01-01', '2020-02-01'), 'Sat')}, (qr/departed <@ '\{/) x 2);
on_shards('an order', 'SELECT delay FROM flights WHERE late ORDER BY delay DESC LIMIT 20',
    qr/ORDER BY delay DESC/, qr/Order By: \(delay .*'DESC'/);
on_shards('groups', 'SELECT sum(n * id) FROM (SELECT id, count(*) AS n FROM flights WHERE delay < 9 GROUP BY id) AS g',
    qr/count\(\*\).*delay < 9/, qr/Index Cond: .*delay < 9/);

my $reaches = q{reaches(fuel, 0, 50, timestamptz '2020-01-01 00:10')};
kept($reaches);

$head->safe_psql('postgres', "ALTER SERVER $_ OPTIONS (ADD extensions 'ubtree')") for @METHODS;
shipped($reaches, (qr/fuel OPERATOR\(public\.&&\)/) x 2);
shipped(q{reaches(fuel, fuel, box '(0,0),(50,50)', '[2020-01-01 00:10,2020-01-01 00:11]')},
    qr/public\.reaches/, qr/fuel OPERATOR\(public\.&&\)/);
shipped(q{allen_holds(crew, 'during', int4range(100, 200))},
    qr/public\.allen_holds\(crew/, qr/crew OPERATOR\(public\.\@\@\)/);

# postgres_fdw sends nothing that is only stable.
my $stable = q{localtimestamp - (localtimestamp - '2020-02-01')};
kept("departed < $stable");
shipped("departed < (SELECT $stable)", qr/departed < \$1/, qr/departed < /);

# Only groups by the partition key are sent, and an aggregate scan pays if they have many rows.
$head->safe_psql('postgres', 'UPDATE unsharded SET id = id % 10; DELETE FROM flights; INSERT INTO flights TABLE unsharded');
$_->safe_psql('postgres', 'VACUUM ANALYZE flights') for values %shards;
on_shards('aggregates inside the index',
    'SELECT sum(n * id) FROM (SELECT id, count(*) + max(delay) AS n FROM flights WHERE delay < 900 GROUP BY id) AS g',
    qr/max\(delay\).*delay < 900/, qr/UbtreeAggregate.*Index Cond: .*delay < 900/s);

done_testing();
