#!/bin/bash
# Runs the clients of index_mixed.sql for SECONDS_EACH, and stores each transaction's microseconds.
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

files=()
script() {
    local file=$folder/script${#files[@]}
    printf '%s\n' '\set age random(0, 90000)' '\set shop random(0, 950)' '\set amount random(0, 9500)' \
        'SELECT last_value AS now FROM clock \gset' "$2" >"$file"
    files+=("--file=$file@$1")
}
count='SELECT count(*), sum(amount) FROM orders WHERE'
script 30 'INSERT INTO orders SELECT FROM generate_series(1, 20);'
script 30 "UPDATE orders SET amount = :amount WHERE id = :now - :age;"
script 10 "$count shop BETWEEN :shop AND :shop + 20 AND amount BETWEEN :amount AND :amount + 200;"
script 10 "$count shop BETWEEN :shop AND :shop + 20 AND placed BETWEEN :now - :age - 2000 AND :now - :age;"
script 10 "$count amount BETWEEN :amount AND :amount + 200 AND placed BETWEEN :now - :age - 2000 AND :now - :age;"
script 9 "DELETE FROM orders WHERE id = ANY (ARRAY(
    SELECT id FROM orders WHERE placed < :now - 100000 LIMIT 200 FOR UPDATE SKIP LOCKED));"
script 1 'CALL note_size();'

pgbench --no-vacuum --client=4 --time="$SECONDS_EACH" --random-seed=1 --log --log-prefix="$folder/log" \
    "${files[@]}" >/dev/null
cut -d ' ' -f 3 "$folder"/log* |
    psql --no-psqlrc --quiet --command='COPY latencies (microseconds) FROM STDIN'
