#!/bin/bash
# Records what later versions must go on supporting, for test/t/interface.pl and test/t/stored.pl.
#
#   tools/freeze.sh interface         writes test/interface/listing.txt afresh
#   tools/freeze.sh stored [CASE]...  writes today's format version under test/stored/ afresh: the
#                                     named cases, or all of them and the values of the types
#
# After a release the listing may only gain lines, and only new cases and formats may be written.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/sandbox.sh
source tools/sandbox.sh

rows() {
    run_sql --tuples-only --no-align "$@"
}

freeze_interface() {
    rows --file=test/interface/list.sql >test/interface/listing.txt
}

# freeze_index FOLDER CASE METHOD
freeze_index() {
    local stem=$1/$2.$3 variables=(--set=case="$2" --set=method="$3") path
    run_sql "${variables[@]}" --file=test/stored/create.sql --command=CHECKPOINT
    rows "${variables[@]}" --file=test/stored/answers.sql >"$stem.txt"
    path=$(rows --command="SELECT pg_relation_filepath('$2_$3.t_idx')")

    # A page starts with its place in this server's WAL, which another server may never reach.
    perl -e 'binmode STDIN; $/ = \8192; print "\0" x 8, substr $_, 8 while <STDIN>' \
        <"$SANDBOX/data/$path" | gzip --best --no-name >"$stem.gz"
}

freeze_stored() {
    local folder names=("$@") name method
    folder=test/stored/format-$(grep --only-matching --perl-regexp 'kFormatVersion = \K\d+' src/page/meta.h)
    mkdir -p "$folder"
    if (($# == 0)); then
        mapfile -t names < <(basename --suffix=.sql test/stored/cases/*.sql)
        rows --file=test/stored/values.sql | gzip --best --no-name >"$folder/values.gz"
    fi
    for name in "${names[@]}"; do
        for method in ubtree bubtree; do
            freeze_index "$folder" "$name" "$method"
        done
    done
}

if [[ ${1:-} != interface && ${1:-} != stored ]]; then
    echo "usage: $0 interface | stored [CASE]..." >&2
    exit 2
fi
need_packages gzip perl
want_postgis
make_sandbox
start_server autovacuum=off
run_sql --file=sql/setup.sql
"freeze_$1" "${@:2}"
