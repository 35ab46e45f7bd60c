#!/bin/bash
# make test [SUITES="unit fuzz regress tap"] [ONLY="name ..."]
#
# ONLY picks tests within the suites: parts of GoogleTest names, or the names of files.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/sandbox.sh
source tools/sandbox.sh

read -r -a only <<<"${ONLY:-}"
logs=$PWD/build/test

wanted() {
    [[ -z ${ONLY:-} || " $ONLY " == *" $1 "* ]]
}

# Each suite prints a line that starts with "ok" or "not ok" for each of its tests.

suite_unit() {
    MAKEFLAGS='' make --silent --jobs="$(nproc)" build/unit/run
    local filter
    filter=$(printf '*%s*:' "${only[@]}")
    build/unit/run --gtest_filter="$filter" |
        sed --unbuffered -E 's/^\[ +OK \]/ok/; s/^\[ +FAILED +\](.* ms\))$/not ok\1/; /^\[/d'
}

# A fuzzer starts from the lines of test/fuzz/NAME.seeds, if there is such a file.
suite_fuzz() {
    need_packages clang libclang-rt-dev
    local file name programs=() corpus
    for file in test/fuzz/*.cpp; do
        name=$(basename "$file" .cpp)
        ! wanted "$name" || programs+=("build/fuzz/$name")
    done
    MAKEFLAGS='' make --silent --jobs="$(nproc)" "${programs[@]}"
    for name in "${programs[@]##*/}"; do
        corpus=$(mktemp --directory "$SANDBOX/corpus.XXXXXX")
        [[ ! -e test/fuzz/$name.seeds ]] || split --lines=1 "test/fuzz/$name.seeds" "$corpus/"
        if "build/fuzz/$name" -seed=1 -max_total_time="${FUZZ_SECONDS:-3}" -timeout=30 \
            -verbosity=0 -artifact_prefix="$logs/" "$corpus"; then
            echo "ok $name"
        else
            echo "not ok $name"
        fi
    done
}

# regress METHOD TEST...
regress() {
    local status=0
    PGOPTIONS="-c tests.method=$1" MAKEFLAGS='' make --silent installcheck REGRESS="setup ${*:2}" \
        EXTRA_REGRESS_OPTS="--bindir=$(dirname "$(command -v psql)")" |
        sed --unbuffered -nE "s/^test (\S+) +\.\.\. ok/ok \1, $1/p; s/^test (\S+) +\.\.\. /not ok \1, $1 /p" ||
        status=$?
    [[ ! -e regression.diffs ]] || head --lines=200 regression.diffs
    return $status
}

# The tests that ask for method() run again for the BUB-Tree, against the same expected output.
suite_regress() {
    local file name all=() again=()
    for file in sql/*.sql; do
        name=$(basename "$file" .sql)
        if [[ $name != setup ]] && wanted "$name"; then
            all+=("$name")
            ! grep --quiet 'method()' "$file" || again+=("$name")
        fi
    done
    start_server autovacuum=off
    regress ubtree "${all[@]}"
    ((${#again[@]} == 0)) || regress bubtree "${again[@]}"
}

suite_tap() {
    local harness file name status=0
    harness=$(dirname "$("$PG_CONFIG" --pgxs)")/../test
    cp -R test/t "$SANDBOX"
    test/stage.sh "$SANDBOX"
    for file in test/t/*.pl; do
        name=$(basename "$file" .pl)
        wanted "$name" || continue
        as_server_user env TESTDIR="$SANDBOX" TMPDIR="$SANDBOX" \
            PG_REGRESS="$harness/regress/pg_regress" \
            perl -I"$harness/perl" -It "t/$name.pl" || status=$?
    done
    ((status == 0)) || tail --lines=30 "$SANDBOX"/tmp_check/log/regress_log_*
    return $status
}

need_packages libgtest-dev libipc-run-perl
make_sandbox
rm -rf "$logs"
mkdir -p "$logs"

passed=0
failed=0
for suite in ${SUITES:-unit fuzz regress tap}; do
    log=$logs/$suite.log
    start=$SECONDS
    set +e
    (set -e && "suite_$suite") >"$log" 2>&1
    status=$?
    set -e
    good=$(grep --count '^ok' "$log" || true)
    bad=$(grep --count '^not ok' "$log" || true)
    # A suite that breaks off, or runs nothing, has failed too.
    ((bad > 0 || (status == 0 && good > 0))) || bad=1
    ((bad == 0)) || grep --invert-match '^ok' "$log" || true
    echo "$suite: $good ok, $bad not ok, in $((SECONDS - start)) s"
    passed=$((passed + good))
    failed=$((failed + bad))
done

echo "$passed passed, $failed failed"
((failed == 0))
