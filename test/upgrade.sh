#!/bin/bash
# make test SUITES=upgrade: takes indexes and values through pg_upgrade, from the oldest server to the
# newest, in copy and in link mode. One database has today's catalog, and one that of version 1.0.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/sandbox.sh
source tools/sandbox.sh

servers=()
for major in "$(head --lines=1 debian/pgversions)" "$(tail --lines=1 debian/pgversions)"; do
    status=0
    servers+=("$(PG=$major PG_CONFIG='' tools/pg_config.sh)") || status=$?
    ((status != 3)) || { echo "ok pg_upgrade # SKIP PostgreSQL $major cannot be had" && exit; }
    ((status == 0))
done

declare -A cases=(
    [current]=$(basename --suffix=.sql test/stored/cases/*.sql | grep -vx postgis) # a server may lack it
    [released]='growth moving_values trajectories'
)

# for_cases DATABASE FILE
for_cases() {
    local name method arguments=()
    for name in ${cases[$1]}; do
        for method in ubtree bubtree; do
            arguments+=(--command="\\set case $name" --command="\\set method $method" --file="$2")
        done
    done
    run_sql --dbname="$1" --tuples-only --no-align "${arguments[@]}"
}

# fill DATABASE [CLAUSE]
fill() {
    run_sql --command="CREATE DATABASE $1"
    sed "s/^CREATE EXTENSION ubtree/& ${2:-}/" sql/setup.sql | run_sql --dbname="$1"
    for_cases "$1" test/stored/create.sql
    run_sql --dbname="$1" --file=test/upgrade/create.sql

    # Some builds of 15 give each column an option that other builds refuse.
    run_sql --dbname="$1" --command="UPDATE pg_attribute SET attoptions = NULL WHERE attoptions::text ~ 'pg_attver'"
}

# Fails if an index is damaged, or finds other rows than a sequential scan.
answers() {
    for_cases "$1" test/stored/answers.sql &&
        run_sql --dbname="$1" --tuples-only --no-align --file=test/upgrade/answers.sql
}

same_answers() {
    answers "$1" >"$SANDBOX/answers" && diff "$SANDBOX/$1.answers" "$SANDBOX/answers"
}

upgrade() {
    as_server_user pg_upgrade "--$1" --no-sync --username=postgres --socketdir="$SANDBOX" \
        --old-bindir="$old_programs" --old-datadir=data --new-datadir="$1" ||
        { find "$SANDBOX/$1/pg_upgrade_output.d" -name '*.log' -exec tail {} + && return 1; }
}

# check NAME COMMAND...
failures=0
check() {
    if "${@:2}"; then
        echo "ok $1"
    else
        echo "not ok $1"
        failures=$((failures + 1))
    fi
}

PG_CONFIG=${servers[0]}
make_sandbox
old_programs=$(dirname "$(command -v postgres)")
start_server autovacuum=off
fill current
fill released "VERSION '1.0'"
run_sql --dbname=released \
    --command="DO 'BEGIN ASSERT (SELECT extversion = ''1.0'' FROM pg_extension WHERE extname = ''ubtree''); END'"
for database in current released; do
    answers $database >"$SANDBOX/$database.answers"
done
as_server_user pg_ctl stop --silent --pgdata=data

PG_CONFIG=${servers[1]}
copy_server

# Link mode comes last, because it uses the old cluster up.
for mode in copy link; do
    # pg_upgrade demands that both clusters have checksums, or neither.
    create_cluster $mode --no-data-checksums
    check "pg_upgrade --$mode" upgrade $mode
    ((failures == 0)) || break
    start_cluster $mode
    for database in current released; do
        check "$mode, $database catalog: the indexes are whole and answer as before" same_answers $database
    done
    run_sql --dbname=released --command='ALTER EXTENSION ubtree UPDATE'
    check "$mode: and so they do when version 1.0 has been updated" same_answers released
    for database in current released; do
        check "$mode, $database catalog: the indexes take changes" \
            run_sql --dbname=$database --file=test/upgrade/change.sql --file=test/upgrade/answers.sql
    done
    as_server_user pg_ctl stop --silent --pgdata=$mode
done
((failures == 0))
