#!/usr/bin/perl
# The protocol's function call reaches a function without an expression that would tell the types of
# its arguments, and takes values in binary form. An ordinary role gets an answer or a clean error.
use strict;
use warnings;

use IO::Socket::UNIX;
use Test::More;
use Ubtree qw(new_server);

my $node = new_server('fast_path', 'autovacuum = off');
$node->safe_psql('postgres', q{
    CREATE ROLE caller LOGIN;
    CREATE TABLE t (a int);
    CREATE INDEX t_idx ON t USING ubtree (a);
    GRANT SELECT ON t TO caller});
my $socket = IO::Socket::UNIX->new(Peer => $node->host . '/.s.PGSQL.' . $node->port) or BAIL_OUT("connect: $!");

# Sends a message, and returns the SQLSTATE of the error or else 'answer', and the function's result.
sub exchange
{
    my ($kind, $body) = @_;
    print {$socket} $kind, pack('N', 4 + length $body), $body;
    my ($state, $result) = ('answer');
    while (read $socket, my $head, 5)
    {
        my ($reply, $length) = unpack 'aN', $head;
        read $socket, my $fields, $length - 4;
        ($state) = $fields =~ /\0C(\w{5})/ if $reply eq 'E';
        $result = substr $fields, 4 if $reply eq 'V';
        return ($state, $result) if $reply eq 'Z';
    }
    die "the server has closed the connection\n";
}

my ($TEXT, $BINARY) = (0, 1);

# The result is in binary form.
sub call
{
    my ($function, $format, @arguments) = @_;
    return exchange('F', pack('Nnnn', $function, 1, $format, scalar @arguments)
          . join('', map { defined ? pack('N/a*', $_) : pack('l>', -1) } @arguments) . pack('n', $BINARY));
}

sub oid_of
{
    my ($signature) = @_;
    return $node->safe_psql('postgres', "SELECT '$signature'::regprocedure::oid");
}

exchange('', pack('nn', 3, 0) . "user\0caller\0database\0postgres\0\0");

my %samples = (
    'regclass' => 't_idx', 'bigint' => 1, 'integer' => 1, 'double precision' => 1, 'boolean' => 't',
    'text' => 'z', 'date' => '2026-01-01', 'int4range' => '[1,5)', 'box' => '(0,0),(9,9)',
    'tstzrange' => '[2026-01-01,2026-01-02)', 'timestamp with time zone' => '2026-01-01',
    'moving_value' => '(1,1,2026-01-01)', 'moving_value_query' => '[0,9]@[2026-01-01,2026-01-02]',
    'trajectory' => '[(0,0)@2026-01-01, (9,9)@2026-01-02]',
    'trajectory_query' => '[0,9],[0,9]@[2026-01-01,2026-01-02]');

# Each function, with NULL for the types that have no sample, and for all.
my @functions = map { [ split /\|/ ] } split /\n/, $node->safe_psql('postgres', q{
    SELECT oid, oid::regprocedure, array_to_string(proargtypes::regtype[], '|') FROM pg_proc
    WHERE pronamespace = 'public'::regnamespace AND NOT proretset});
cmp_ok(scalar @functions, '>', 100, 'there are functions');
my @internal;
for (@functions)
{
    my ($function, $name, @types) = @$_;
    push @internal, map { $name } grep { /^XX/ }
      map { (call($function, $TEXT, @$_))[0] } [ @samples{@types} ], [ (undef) x @types ];
}
is("@internal", '', 'no call ends in an internal error');
is(unpack('q>', (call(oid_of('ri_fork(bigint, bigint)'), $TEXT, 5, 11))[1]), 8, 'declared types are used');

# Each byte of a binary form is changed, and the form is cut short there. What is accepted can be
# written as text, and that text is accepted too.
for my $type (grep { /^moving|^trajectory/ } sort keys %samples)
{
    my ($in, $out, $send) = map { oid_of($_) } "${type}_in(cstring)", "${type}_out($type)", "${type}_send($type)";
    my (undef, $sound) = call($send, $TEXT, $samples{$type});
    my ($accepted, @faults) = (0);
    for my $at (0 .. length($sound) - 1)
    {
        my $start = substr $sound, 0, $at;
        my @patches = ("\0", "\1", "\x7f\xf8", "\xff\xf0", "\x7f" . "\xff" x 7, "\x80" . "\0" x 7);
        for my $form ($start, map { substr($start . $_ . substr($sound . "\0" x 8, $at + length), 0, length $sound) } @patches)
        {
            my ($state, $text) = call($out, $BINARY, $form);
            push @faults, unpack('H*', $form) if $state =~ /^XX/;
            next if $state ne 'answer';
            $accepted++;
            push @faults, $text if (call($in, $TEXT, $text))[0] ne 'answer';
        }
    }
    cmp_ok($accepted, '>', 0, "$type: some changed forms are valid");
    is("@faults", '', "$type: the others are refused cleanly");
}

done_testing();
