# shellcheck shell=bash
# What the demo and the benchmarks share. To be sourced, from the top folder.

# shellcheck source=tools/sandbox.sh
source tools/sandbox.sh

start_bench_server() {
    make_sandbox
    start_server jit=off max_parallel_workers_per_gather=0 max_parallel_maintenance_workers=0 \
        autovacuum=off max_wal_size=16GB checkpoint_timeout=1d ubtree.enable_aggregates=off "$@"
    run_sql --file=bench/harness.sql
}

# The file of a data set: what its variable names, or else the one beside the flights.
data_file() {
    local variable=${1^^}
    echo "${!variable:-${FLIGHTS:+$(dirname "$FLIGHTS")/$1.csv.gz}}"
}

# need_data NAME: fails unless that data set's file is there, and says where it comes from.
need_data() {
    local file
    file=$(data_file "$1")
    [[ ! -r $file ]] || return 0
    {
        echo "Cannot read the $1${file:+ at $file}. Name the file: ${1^^}=/path/to/$1.csv.gz"
        echo "It is CSV, gzipped or not, with a header row."
        awk -v name="$1" 'BEGIN { RS = "" } $1 == name ":"' bench/sources.txt
    } >&2
    return 1
}

load_data() {
    echo "Loading $(data_file "$1")"
    gzip --decompress --stdout --force <"$(data_file "$1")" |
        run_sql --command="COPY $1 FROM STDIN (FORMAT csv, HEADER)"
}
