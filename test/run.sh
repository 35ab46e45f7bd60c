#!/bin/bash
# make test [SUITES="unit fuzz regress isolation tap"] [ONLY="name ..."] [VALGRIND=1]
#
# ONLY picks tests within the suites: parts of GoogleTest names, or the names of files. VALGRIND
# runs the server of the regress suite under Memcheck.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/sandbox.sh
source tools/sandbox.sh

read -r -a only <<<"${ONLY:-}"
logs=$PWD/build/test

wanted() {
    [[ -z ${ONLY:-} || " $ONLY " == *" $1 "* ]]
}

harness() {
    echo "$(dirname "$("$PG_CONFIG" --pgxs)")/../test"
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

# tally METHOD: rewrites the output of pg_regress, which is TAP from version 16.
tally() {
    sed --unbuffered -nE -e "s/^test (\S+) +\.\.\. ok/ok \1, $1/p" \
        -e "s/^test (\S+) +\.\.\. /not ok \1, $1 /p" \
        -e "s/^((not )?ok) [0-9]+ +[-+] (\S+)/\1 \3, $1/p"
}

stop_server() {
    as_server_user pg_ctl stop --silent --pgdata=data --timeout=600
    rm -rf "$SANDBOX/data"
}

restart_under_valgrind() {
    need_packages valgrind
    cp test/valgrind.supp "$SANDBOX"
    cat >"$SANDBOX/memcheck" <<END
#!/bin/sh
exec valgrind --quiet --leak-check=no --error-markers=MEMCHECK,END --suppressions=$SANDBOX/valgrind.supp \\
    --log-file=$SANDBOX/valgrind.%p $(command -v postgres) "\$@" -c jit=off
END
    chmod 755 "$SANDBOX/memcheck"
    as_server_user pg_ctl stop --silent --pgdata=data
    as_server_user pg_ctl start --silent --pgdata=data --log=server.log --timeout=600 -p "$SANDBOX/memcheck"
}

report_valgrind() {
    local reports=("$SANDBOX"/valgrind.[0-9]*) errors
    cat "${reports[@]}" >"$logs/valgrind.log"
    errors=$(grep --count MEMCHECK "$logs/valgrind.log" || true)
    ((errors == 0)) || echo -n "not "
    echo "ok Valgrind: $errors errors in ${#reports[@]} processes, see $logs/valgrind.log"
}

# regress METHOD TEST...
regress() {
    local status=0
    PGOPTIONS="-c tests.method=$1" MAKEFLAGS='' make --silent installcheck REGRESS="setup ${*:2}" \
        EXTRA_REGRESS_OPTS="--bindir=$(dirname "$(command -v psql)")" | tally "$1" || status=$?
    [[ ! -e regression.diffs ]] || head --lines=200 regression.diffs
    return $status
}

# The tests that ask for method() run again for the BUB-Tree, against the same expected output.
suite_regress() {
    local file name all=() again=() status=0
    for file in sql/*.sql; do
        name=$(basename "$file" .sql)
        if [[ $name != setup ]] && wanted "$name"; then
            all+=("$name")
            ! grep --quiet 'method()' "$file" || again+=("$name")
        fi
    done
    start_server autovacuum=off
    [[ -z ${VALGRIND:-} ]] || restart_under_valgrind
    regress ubtree "${all[@]}" || status=$?
    ((${#again[@]} == 0)) || regress bubtree "${again[@]}" || status=$?
    stop_server
    [[ -z ${VALGRIND:-} ]] || report_valgrind
    return $status
}

# Every spec runs for both methods, in a database that has the functions of sql/setup.sql.
suite_isolation() {
    local file name specs=() method status=0
    for file in test/isolation/specs/*.spec; do
        name=$(basename "$file" .spec)
        ! wanted "$name" || specs+=("$name")
    done
    start_server autovacuum=off
    run_sql --file=sql/setup.sql
    for method in ubtree bubtree; do
        PGOPTIONS="-c tests.method=$method" "$(harness)/isolation/pg_isolation_regress" \
            --use-existing --dbname=postgres --bindir="$(dirname "$(command -v psql)")" \
            --inputdir=test/isolation --outputdir="$logs/$method" "${specs[@]}" |
            tally $method || status=$?
        [[ ! -e $logs/$method/regression.diffs ]] || head --lines=200 "$logs/$method/regression.diffs"
    done
    stop_server
    return $status
}

suite_tap() {
    local file name status=0
    cp -R test/t "$SANDBOX"
    cp sql/setup.sql "$SANDBOX/t"
    test/stage.sh "$SANDBOX"
    for file in test/t/*.pl; do
        name=$(basename "$file" .pl)
        wanted "$name" || continue
        as_server_user env TESTDIR="$SANDBOX" TMPDIR="$SANDBOX" \
            PG_REGRESS="$(harness)/regress/pg_regress" \
            perl -I"$(harness)/perl" -It "t/$name.pl" || status=$?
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
for suite in ${SUITES:-unit fuzz regress isolation tap}; do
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
