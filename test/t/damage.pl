#!/usr/bin/perl
# ubtree_check finds pages that were damaged on purpose, and names them.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Test::More;
use Ubtree qw(@METHODS new_server);

my $node = new_server('node', "autovacuum = off\nstatement_timeout = 60s");

# docs/format.md has the offsets. A build writes its first leaves to blocks 1 and 2.
my ($PAGE, $BODY) = (8192, 24);

sub overwrite
{
    my ($path, $contents) = @_;
    $node->stop;
    open my $file, '>:raw', $path or BAIL_OUT("$path: $!");
    print {$file} $contents;
    close $file;
    $node->start;
    return;
}

sub error_of
{
    my ($statement) = @_;
    my (undef, undef, $error) = $node->psql('postgres', "SET enable_seqscan = off; $statement",
        extra_params => ['--set=VERBOSITY=verbose']);
    return $error;
}

for my $method (@METHODS)
{
    $node->safe_psql('postgres', "
        DROP TABLE IF EXISTS t;
        CREATE TABLE t AS SELECT i AS a, i * 7919 % 10000 AS b FROM generate_series(1, 20000) AS i;
        CREATE INDEX t_idx ON t USING $method (a, b);
        CHECKPOINT");
    my $path = $node->data_dir . '/' . $node->safe_psql('postgres', "SELECT pg_relation_filepath('t_idx')");
    my $sound = slurp_file($path);
    my ($root, $map) = unpack 'x4 V V', substr $sound, $BODY + 48;
    my $count = unpack 'v', substr $sound, $PAGE + $BODY + 2;
    is(error_of("SELECT ubtree_check('t_idx', true)"), '', "$method: a sound index passes");

    # What is wrong, its block, the offset in the block, the bytes, and whether a scan must notice.
    for my $case (
        ['the magic number', 0, $BODY + 4, 'junk', 1],
        ['a knot of the map', $map, $BODY + 64 + 304, "\xff" x 16, 1],
        ['a count of entries', 1, $BODY + 2, "\xff\x7f", 1],
        ['a page of zeros', 2, 0, "\0" x $PAGE, 1],
        ['a copy of another leaf', 2, 0, substr($sound, $PAGE, $PAGE), 1],
        ['the end of the free space', $root, 14, pack('v', $PAGE - 8), 1],
        ['a level', 2, $BODY + 1, "\x01", 1],
        ['a root without children', $root, $BODY + 2, "\0\0", 1],
        ['a high fence', 1, $BODY + 40, "\0" x 24, 1],
        ['the values of a leaf', 1, 1000, "\xff" x 500, 0],
        ($method eq 'bubtree' ? ['the bounds of a leaf', 1, $BODY + 64 + 40, "\0" x 8, 0] : ()),
        ['a lost entry', 1, $BODY + 2, pack('v', $count - 1), 0])
    {
        my ($what, $block, $offset, $bytes, $scan_notices) = @$case;
        my $damaged = $sound;
        substr $damaged, $block * $PAGE + $offset, length $bytes, $bytes;
        overwrite($path, $damaged);
        like(error_of("SELECT ubtree_check('t_idx', true)"),
            qr/XX002: index "t_idx" is corrupted at block $block\b/, "$method: $what");
        like(error_of('SELECT count(*) FROM t WHERE a > 0'), qr/XX002/, "$method: a scan, $what")
          if $scan_notices;
    }
    is(error_of("SELECT ubtree_check('t_idx')"), '', "$method: only the heap shows a lost entry");

    overwrite($path, $sound =~ s/^(.{32})..../$1\x63\0\0\0/sr);
    like(error_of('SELECT count(*) FROM t WHERE a > 0'),
        qr/unknown format version 99.*REINDEX/s, "$method: a later format is refused");
    is(error_of("REINDEX INDEX t_idx; SELECT ubtree_check('t_idx', true)"), '', "$method: REINDEX mends");

    # The rows change behind the index's back.
    my $ready = "UPDATE pg_index SET indisready = %s WHERE indexrelid = 't_idx'::regclass";
    $node->safe_psql('postgres', sprintf "DELETE FROM t WHERE a = 1; $ready; VACUUM (INDEX_CLEANUP on) t;
        INSERT INTO t VALUES (5, 5); $ready", 'false', 'true');
    like(error_of("SELECT ubtree_check('t_idx', true)"),
        qr/XX002.*entry of row \(0,1\) differs/s, "$method: a wrong entry");
}

done_testing();
