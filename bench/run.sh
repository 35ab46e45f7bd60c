#!/bin/bash
# make bench FLIGHTS=file [BENCH="name ..."]: runs bench/NAME.sql, by default boxes.sql.
# A line "-- Data: flights cities" in that file says which tables it needs loaded, and a line
# "-- Settings: name=value" what it needs of the server.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=bench/common.sh
source bench/common.sh

scripts=()
for name in "${@:-boxes}"; do
    scripts+=("bench/$name.sql")
done
ls "${scripts[@]}" >/dev/null
mapfile -t tables < <(sed -n 's/^-- Data: //p' "${scripts[@]}" | xargs -r -n 1 | sort -u)
for table in "${tables[@]}"; do
    need_data "$table"
done

need_packages gzip
mapfile -t settings < <(sed -n 's/^-- Settings: //p' "${scripts[@]}" | xargs -r -n 1)
start_bench_server shared_buffers=2GB "${settings[@]}"
for table in "${tables[@]}"; do
    load_data "$table"
done
for script in "${scripts[@]}"; do
    run_sql --file="$script"
done
