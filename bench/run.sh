#!/bin/bash
# make bench FLIGHTS=file [BENCH="name ..."]: runs bench/NAME.sql, by default boxes.sql.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=bench/common.sh
source bench/common.sh

need_flights
need_packages
start_bench_server shared_buffers=2GB
load_flights
for name in "${@:-boxes}"; do
    run_sql --file="bench/$name.sql"
done
