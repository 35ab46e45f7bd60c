#!/bin/bash
# make lint, or tools/lint.sh FILE...: the formatter and the linters, on all code or on some files.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/sandbox.sh
source tools/sandbox.sh

need_packages g++ clang-format clang-tidy libgtest-dev libperl-critic-perl shellcheck
find_pg_config

files=("$@")
((${#files[@]} > 0)) || mapfile -t files < <(find .ci bench src test toolchain tools -type f -not -path 'test/interface/*' | sort)

# for_files PATTERN ARGUMENT...: passes the files that match to xargs.
for_files() {
    printf '%s\n' "${files[@]}" | { grep --extended-regexp "$1" || true; } |
        xargs --no-run-if-empty "${@:2}"
}

tools/layers.sh
for_files '\.(cpp|h)$' clang-format --dry-run --Werror
for_files '\.sh$|^\.ci/run$' shellcheck --external-sources
for_files '\.p[lm]$' perl -MPerl::Critic::Command=run -e 'exit run()' -- --quiet --stern --verbose=5

# All of a folder is read at once, as the build does it.
if (($# == 0)); then
    mapfile -t files < <({
        find src test/unit -name '*.cpp' -printf 'build/units/%h.cpp\n' | sort | uniq --count |
            sort --numeric-sort --reverse | awk '{ print $2 }'
        find test -name '*.cpp' -not -path 'test/unit/*'
    })
    run_make "${files[@]}"
fi

tidy=(clang-tidy --quiet)
for flag in -std=c++20 -iquote. -idiraftertoolchain -Isrc -Itest -isystem"$("$PG_CONFIG" --includedir-server)" \
-isystem"$("$PG_CONFIG" --includedir)"; do
    tidy+=(--extra-arg="$flag")
done
for_files '\.cpp$' --max-procs="$(nproc)" -I{} "${tidy[@]}" {} -- 2>&1 |
    { grep --invert-match 'warnings\? generated' || true; }
echo "Lint found nothing"
