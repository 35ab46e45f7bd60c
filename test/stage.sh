#!/bin/bash
# test/stage.sh FOLDER: puts there what the TAP tests need from the checkout, which the user who
# runs them may not be able to read.
set -euo pipefail
stage=$(realpath "$1")/stage
cd "$(dirname "$0")/.."
# shellcheck source=tools/sandbox.sh
source tools/sandbox.sh

need_packages libpq-dev
find_pg_config
export MAKEFLAGS=''

mkdir "$stage"
shopt -s nullglob
cp -R --parents ./*.md ./*.sql META.json docs sql/setup.sql test/interface test/stored "$stage"

"${CXX:-g++}" -std=c++20 -Wall -Wextra -Wshadow ${WERROR:+-Werror} test/client/client.cpp \
    -isystem "$("$PG_CONFIG" --includedir)" -L"$("$PG_CONFIG" --libdir)" -lpq -o "$stage/client"

make --silent install DESTDIR="$stage/installed"
cp -R "$stage/installed" "$stage/uninstalled"
make --silent uninstall DESTDIR="$stage/uninstalled"

chmod -R a+rX "$stage"
