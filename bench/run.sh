#!/bin/bash
# make bench FLIGHTS=file [BENCH="name ..."]: runs the scripts of those names, by default boxes.
# bench/scan_boxes.sql answers to "scan_boxes", to "boxes" and, with its siblings, to "scan".
# A line "-- Data: flights cities" in that file says which tables it needs loaded, and a line
# "-- Settings: name=value" what it needs of the server. With CHART=file, a script that has a
# chart draws it into that file.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=bench/common.sh
source bench/common.sh

scripts=()
for name in "${@:-boxes}"; do
    mapfile -t named < <(find bench -name "$name.sql" -o -name "${name}_*.sql" | sort)
    ((${#named[@]} > 0)) || mapfile -t named < <(find bench -name "*_$name.sql" | sort | head -1)
    ((${#named[@]} > 0)) || { echo "There is no benchmark $name in bench/." >&2 && exit 1; }
    scripts+=("${named[@]}")
done
mapfile -t tables < <(sed -n 's/^-- Data: //p' "${scripts[@]}" | xargs -r -n 1 | sort -u)
for table in "${tables[@]}"; do
    need_data "$table"
done

# An absolute path, which psql cannot take for a pipe. A missing folder fails before the work.
chart=${CHART:+$(realpath -- "$CHART")}

need_packages gzip
[[ ${scripts[*]} != */postgis_* ]] || want_postgis
mapfile -t settings < <(sed -n 's/^-- Settings: //p' "${scripts[@]}" | xargs -r -n 1)
start_bench_server shared_buffers=2GB "${settings[@]}"
for table in "${tables[@]}"; do
    load_data "$table"
done
for script in "${scripts[@]}"; do
    run_sql ${chart:+"--set=chart=$chart"} --file="$script"
done
