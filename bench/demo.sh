#!/bin/bash
# make demo [FLIGHTS=file]
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=bench/common.sh
source bench/common.sh

[[ -z ${FLIGHTS:-} ]] || need_data flights
need_packages gzip
start_bench_server shared_buffers=512MB
if [[ -n ${FLIGHTS:-} ]]; then
    load_data flights
else
    echo "Generating a million flights (FLIGHTS=file loads real ones)"
    run_sql --command='CALL generate_flights(1000000)'
fi
run_sql --file=bench/demo.sql
