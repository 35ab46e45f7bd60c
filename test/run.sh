#!/bin/bash
# make test [SUITES="unit fuzz regress isolation tap"] [ONLY="name ..."] [VALGRIND=1] [OUTPUT=folder]
#
# ONLY picks tests within the suites: parts of GoogleTest names, the names of files, or that of their
# folder in src/. VALGRIND runs the server of the regress suite under Memcheck. OUTPUT takes the logs
# and pg_regress's results, so that runs can go side by side. One more suite, upgrade, needs two
# servers and runs only if named.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/sandbox.sh
source tools/sandbox.sh

read -r -a only <<<"${ONLY:-}"
suites=${SUITES:-unit fuzz regress isolation tap}
logs=$(realpath --canonicalize-missing "${OUTPUT:-build}/test")
results=${OUTPUT:-.}

wanted() {
    local word
    for word in "${only[@]}"; do
        [[ $1 != "$word" && $1 != "$word"_* ]] || return 0
    done
    ((${#only[@]} == 0))
}

harness() {
    echo "$(dirname "$("$PG_CONFIG" --pgxs)")/../test"
}

# Each suite prints a line that starts with "ok" or "not ok" for each of its tests. That of a test
# which cannot run here starts with "ok" and has "# SKIP" in it.

suite_unit() {
    run_make build/unit/run
    local filter
    filter=$(printf '*%s*:' "${only[@]}")
    build/unit/run --gtest_filter="$filter" |
        sed --unbuffered -E 's/^\[ +OK \]/ok/; s/^\[ +FAILED +\](.* ms\))$/not ok\1/; /^\[/d'
}

# A fuzzer starts from the lines of test/fuzz/NAME.seeds, if there is such a file.
suite_fuzz() {
    local file name programs=() corpus
    for file in test/fuzz/*.cpp; do
        name=$(basename "$file" .cpp)
        ! wanted "$name" || programs+=("build/fuzz/$name")
    done
    run_make "${programs[@]}"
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

# regress METHOD TEST...: some tests write files into results/, so they run beside that folder.
regress() {
    local status=0
    mkdir -p "$results"
    PGOPTIONS="-c tests.method=$1" env --chdir="$results" "$(harness)/regress/pg_regress" \
        --dbname=contrib_regression --bindir="$(dirname "$(command -v psql)")" --inputdir="$PWD" \
        --outputdir=. setup "${@:2}" |
        tally "$1" || status=$?
    [[ ! -e $results/regression.diffs ]] || head --lines=200 "$results/regression.diffs"
    return $status
}

# The tests that ask for method() run again for the BUB-Tree, against the same expected output.
suite_regress() {
    local file name all=() again=() status=0

    for file in sql/*.sql; do
        name=$(basename "$file" .sql)
        if [[ $name == postgis_* ]] && wanted "$name" && ! has_postgis; then
            echo "ok $name # SKIP this server has no PostGIS"
        elif [[ $name != setup ]] && wanted "$name"; then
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
    ((${#specs[@]} > 0)) || { echo "ok isolation # SKIP no spec has such a name" && return; }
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
    local file name names=() status=0
    for file in test/t/*.pl; do
        name=$(basename "$file" .pl)
        ! wanted "$name" || names+=("$name")
    done
    if ! perl -I"$(harness)/perl" -e 'exit !grep { -e "$_/PostgreSQL/Test/Cluster.pm" } @INC'; then
        for name in "${names[@]}"; do
            echo "ok $name # SKIP this server comes without the Perl modules PostgreSQL::Test"
        done
        return
    fi
    cp -R test/t "$SANDBOX"
    test/stage.sh "$SANDBOX"
    for name in "${names[@]}"; do
        # Version 15's modules read TESTDIR, and later ones the other two.
        as_server_user env TESTDIR="$SANDBOX" TESTDATADIR="$SANDBOX/tmp_check" \
            TESTLOGDIR="$SANDBOX/tmp_check/log" TMPDIR="$SANDBOX" \
            PG_REGRESS="$(harness)/regress/pg_regress" \
            perl -I"$(harness)/perl" -It "t/$name.pl" || status=$?
    done
    ((status == 0)) || tail --lines=30 "$SANDBOX"/tmp_check/log/regress_log_*
    return $status
}

suite_upgrade() {
    PATH=${PATH#*:} test/upgrade.sh
}

packages=(g++ perl)
for suite in $suites; do
    case $suite in
    unit) packages+=(libgtest-dev) ;;
    fuzz) packages+=(clang libclang-rt-dev) ;;
    tap) packages+=(libipc-run-perl) ;;
    esac
done
need_packages "${packages[@]}"
[[ ! $suites =~ regress|tap ]] || want_postgis
make_sandbox
rm -rf "$logs"
mkdir -p "$logs"

passed=0
failed=0
skipped=0
for suite in $suites; do
    log=$logs/$suite.log
    start=$SECONDS
    set +e
    (set -e && "suite_$suite") >"$log" 2>&1
    status=$?
    set -e
    skips=$(grep --count --ignore-case '^ok.* # skip' "$log" || true)
    good=$(($(grep --count '^ok' "$log" || true) - skips))
    bad=$(grep --count '^not ok' "$log" || true)
    # A suite that breaks off, or runs nothing, has failed too.
    ((bad > 0 || (status == 0 && good + skips > 0))) || bad=1
    ((bad == 0)) || grep --invert-match '^ok' "$log" || true
    sed -nE "s/^ok.* # skip */$suite: skipped: /Ip" "$log" | sort --unique
    echo "$suite: $good ok, $bad not ok, $skips skipped, in $((SECONDS - start)) s"
    passed=$((passed + good))
    failed=$((failed + bad))
    skipped=$((skipped + skips))
done

summary="$passed passed, $failed failed"
((skipped == 0)) || summary+=", $skipped skipped"
echo "$summary"
((failed == 0))
