# shellcheck shell=bash
# What the demo and the benchmarks share. To be sourced, from the top folder.

# shellcheck source=tools/sandbox.sh
source tools/sandbox.sh

start_bench_server() {
    make_sandbox
    start_server jit=off max_parallel_workers_per_gather=0 max_parallel_maintenance_workers=0 \
        autovacuum=off max_wal_size=16GB checkpoint_timeout=1d "$@"
    run_sql --file=bench/harness.sql
}

need_flights() {
    [[ ! -r ${FLIGHTS:-} ]] || return 0
    cat >&2 <<END
Cannot read the flights${FLIGHTS:+ at $FLIGHTS}. Name the file: FLIGHTS=/path/to/flights.csv.gz

They are three million U.S. flights of January to June 2001, from the Bureau of Transportation
Statistics. The npm package vega-datasets 3.2.1 has them as data/flights-3m.parquet. Convert that
to CSV, gzipped or not, with a header row and the columns
    departed (timestamp), delay (minutes), distance (miles), origin, destination
END
    return 1
}

load_flights() {
    echo "Loading $FLIGHTS"
    gzip --decompress --stdout --force <"$FLIGHTS" |
        run_sql --command='COPY flights FROM STDIN (FORMAT csv, HEADER)'
}
