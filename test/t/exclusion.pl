#!/usr/bin/perl
# Clients race for the same slots under an exclusion constraint. Each slot gets just one of them.
use strict;
use warnings;

use Test::More;
use Ubtree qw(@METHODS log_is_clean new_server setting);

my $node = new_server('node', "autovacuum = off\ndeadlock_timeout = 20ms");
my $slots = setting('SLOTS', 1000);

for my $method (@METHODS)
{
    # Four turns in a row ask for different ranges, all of which hold the middle of one slot.
    $node->safe_psql('postgres', "
        CREATE SCHEMA $method;
        SET search_path = $method, public;
        CREATE SEQUENCE turns MINVALUE 0;
        CREATE VIEW wish AS
        SELECT turn / 4 AS slot, turn / 4 % 7 AS room,
               int8range(turn / 4 * 1000003 - turn % 4, turn / 4 * 1000003 + 5) AS during
        FROM nextval('turns') AS turn;
        CREATE TABLE bookings (slot bigint, room bigint, during int8range,
            CONSTRAINT apart EXCLUDE USING $method (room WITH =, during WITH &&));
        CREATE PROCEDURE book(dice int) LANGUAGE plpgsql SET search_path FROM CURRENT AS \$\$
        DECLARE
            wish wish;
        BEGIN
            SELECT * INTO wish FROM wish;
            BEGIN
                IF dice < 4 THEN
                    INSERT INTO bookings SELECT wish.*;
                    IF dice = 0 THEN RAISE 'rolled back'; END IF;
                END IF;
            EXCEPTION WHEN exclusion_violation OR deadlock_detected OR raise_exception THEN
            END;
            INSERT INTO bookings SELECT wish.* ON CONFLICT DO NOTHING;
        END
        \$\$");
    $node->pgbench(
        "--no-vacuum --client=4 --jobs=2 --max-tries=100 --transactions=$slots --random-seed=" . setting('SEED', 1),
        0, [qr/actually processed: ${\ (4 * $slots)}\//], [], "$method: the race",
        {
            "book_$method" => "
                \\set dice random(0, 9)
                CALL $method.book(:dice);
                \\set chance random(0, 299)
                \\if :chance = 0
                VACUUM (INDEX_CLEANUP on, SKIP_LOCKED) $method.bookings;
                \\endif"
        });
    is( $node->safe_psql('postgres', "
            SELECT count(*) = count(DISTINCT slot), count(*) >= $slots FROM $method.bookings;
            SELECT leaves > 1 FROM ubtree_stats('$method.apart'), ubtree_check('$method.apart', true)"),
        "t|t\nt", "$method: one booking a slot, in an index that has split");
}
log_is_clean($node, 'no client had an error', 'deadlock detected');

done_testing();
