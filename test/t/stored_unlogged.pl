#!/usr/bin/perl
# A standby cannot read the format of an unlogged index. A session finds it out after promotion.
use strict;
use warnings;

use IO::Uncompress::Gunzip qw(gunzip $GunzipError);
use PostgreSQL::Test::Cluster;
use Stored qw($STORED stored_indexes run_for);
use Test::More;
use Ubtree qw(server_with_oracle);

my $primary = server_with_oracle('primary', 'autovacuum = off', allows_streaming => 1);

# A stored file serves as the init fork. No query here asks for one of its rows.
my ($index) = grep { $_->{case} eq 'labels' && $_->{method} eq 'ubtree' } stored_indexes("$STORED/format-1");
my $path = run_for($primary, $index,
    "\\i $STORED/create.sql\nALTER TABLE t SET UNLOGGED; SELECT pg_relation_filepath('t_idx')");
$primary->stop;
gunzip($index->{file}, $primary->data_dir . "/${path}_init") or BAIL_OUT($GunzipError);
$primary->start;
$primary->backup('backup');

my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($primary, 'backup', has_streaming => 1);
$standby->start;

is( run_for($standby, $index, qq{
        \\i $STORED/enter.sql
        SELECT pg_index_column_has_property('t_idx', 1, 'returnable'), pg_promote();
        INSERT INTO t (word) VALUES ('unseen');
        SELECT ubtree_format('t_idx'), checked(\$\$SELECT c FROM t WHERE word = 'unseen'\$\$)}),
    "t|t\n1|1", 'a session that outlives recovery uses an unlogged index of format 1');

done_testing();
