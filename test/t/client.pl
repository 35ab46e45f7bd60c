#!/usr/bin/perl
# Runs test/client/client.cpp.
use strict;
use warnings;

use Stage qw($STAGE);
use Test::More;
use Ubtree qw(@METHODS new_server);

my $node = new_server('client', 'autovacuum = off');

$node->command_ok([ "$STAGE/client", 'prepared', $_ ], "$_: prepared statements") for @METHODS;

my $row = <<'TEXT';
(2,0.1,2000-01-01 00:00:30+00)
[-1,2]@[2000-01-01 00:00:00+00,2000-01-01 00:01:00+00)
[(0,0)@2000-01-01 00:00:00+00, (0.25,-1)@2000-01-01 00:00:01+00]
[3,4],[-1,2]@[2000-01-01 00:00:00+00,2000-01-01 00:01:00+00)
TEXT
$node->command_like([ "$STAGE/client", 'copy' ], qr/\A\Q$row\E\z/, 'binary COPY');

done_testing();
