#!/bin/bash
# test/stage.sh FOLDER: puts there what the TAP tests need from the checkout, which the user who
# runs them may not be able to read.
set -euo pipefail
stage=$(realpath "$1")/stage
cd "$(dirname "$0")/.."
# shellcheck source=tools/sandbox.sh
source tools/sandbox.sh

find_pg_config

mkdir "$stage"
shopt -s nullglob
cp -R --parents ./*.md ./*.sql META.json docs extensions sql/setup.sql test/interface test/stored "$stage"

libraries=$("$PG_CONFIG" --libdir)
"${CXX:-c++}" -std=c++20 -Wall -Wextra -Wshadow ${WERROR:+-Werror} test/client/client.cpp \
    -isystem "$("$PG_CONFIG" --includedir)" -L"$libraries" -Wl,-rpath,"$libraries" -lpq -o "$stage/client"

run_make install DESTDIR="$stage/installed"
cp -R "$stage/installed" "$stage/uninstalled"
run_make uninstall DESTDIR="$stage/uninstalled"

chmod -R a+rX "$stage"
