#!/bin/bash
# Prints the path of the pg_config of the server to work with, which is the first of these:
#
#   - the one that PG_CONFIG names;
#   - the newest that is installed;
#   - the newest that the distribution offers, which is then installed;
#   - conda-forge's, if PG asks for it.
#
# PG=18 admits only that major version. The exit status is 3 if there is no such server to be had.
set -euo pipefail
[[ ${PG_CONFIG:-} != */* ]] || PG_CONFIG=$(realpath --no-symlinks --canonicalize-missing "$PG_CONFIG")
cd "$(dirname "$0")/.."
# shellcheck source=tools/packages.sh
source tools/packages.sh

mapfile -t supported < <(sort --numeric-sort --reverse debian/pgversions)
range="${supported[-1]} to ${supported[0]}"
majors=("${supported[@]}")
[[ -z ${PG:-} ]] || majors=("$PG")

# Under root the server runs as nobody, who cannot read root's home.
if ((EUID == 0)); then
    cache=/var/cache/ubtree
else
    cache=${XDG_CACHE_HOME:-$HOME/.cache}/ubtree
fi

# fail STATUS MESSAGE...
fail() {
    echo "${@:2}" >&2
    exit "$1"
}

major_of() {
    { "$1" --version 2>/dev/null || true; } | sed -nE 's/^PostgreSQL ([0-9]+).*/\1/p'
}

has_server() {
    [[ -x $("$1" --bindir)/postgres ]]
}

# choose PG_CONFIG: completes that installation if it is Debian's, prints the path, and exits.
choose() {
    if [[ $1 =~ ^/usr/lib/postgresql/([0-9]+)/bin/pg_config$ ]] && is_debian; then
        need_server_packages "${BASH_REMATCH[1]}"
    fi
    has_server "$1" || fail 1 "$1 leads to no server. Please install the package with the program postgres."
    [[ -e $("$1" --includedir-server)/postgres.h && -e $("$1" --pgxs) ]] ||
        fail 1 "$1 leads to no development files. Please install the server's headers and PGXS."
    echo "$1"
    exit
}

choose_named() {
    local named major
    named=$(command -v "$PG_CONFIG") || fail 1 "PG_CONFIG names $PG_CONFIG, which is no program."
    major=$(major_of "$named")
    [[ -n $major ]] || fail 1 "PG_CONFIG names $named, which is not PostgreSQL's pg_config."
    [[ " ${majors[*]} " == *" $major "* ]] || fail 1 "$named is of PostgreSQL $major, not ${PG:-$range}."
    [[ $("$named" --bindir) != /usr/lib/postgresql/$major/bin ]] || named=/usr/lib/postgresql/$major/bin/pg_config
    choose "$named"
}

choose_installed() {
    local major candidate
    for major in "${majors[@]}"; do
        [[ ! -x /usr/lib/postgresql/$major/bin/postgres ]] || choose "/usr/lib/postgresql/$major/bin/pg_config"
        while IFS= read -r candidate; do
            if [[ $(major_of "$candidate") == "$major" ]] && has_server "$candidate"; then
                choose "$candidate"
            fi
        done < <(type -ap pg_config || true; printf '%s/bin/pg_config\n' "/usr/pgsql-$major" /usr/local/pgsql)
    done
}

choose_offered() {
    local major
    is_debian || return 0
    apt_get update || true
    for major in "${majors[@]}"; do
        if [[ $(LC_ALL=C apt-cache policy "^postgresql-$major\$") =~ Candidate:\ [0-9] ]]; then
            choose "/usr/lib/postgresql/$major/bin/pg_config"
        fi
    done
}

choose_cached() {
    [[ ! -e $cache/postgresql-$PG.complete ]] || choose "$cache/postgresql-$PG/bin/pg_config"
}

choose_from_conda_forge() {
    command -v micromamba >/dev/null ||
        fail 3 "PostgreSQL $PG is not installed, and no package of it was found. Please install it and set" \
            "PG_CONFIG, or install micromamba, which gets it from conda-forge."
    umask 022
    mkdir -p "$cache"
    exec {lock}<"$cache"
    flock "$lock"
    choose_cached
    echo "Getting PostgreSQL $PG from conda-forge, into $cache" >&2
    rm -rf "$cache/postgresql-$PG"
    micromamba create --quiet --yes --root-prefix="$cache/micromamba" --prefix="$cache/postgresql-$PG" \
        --override-channels --channel=conda-forge "postgresql=$PG" >&2 ||
        fail 3 "micromamba could not get PostgreSQL $PG."
    touch "$cache/postgresql-$PG.complete"
    choose_cached
}

[[ -z ${PG:-} || ($PG =~ ^[0-9]+$ && " ${supported[*]} " == *" $PG "*) ]] ||
    fail 1 "PG must be a major version of PostgreSQL from $range, not \"$PG\"."
[[ -z ${PG_CONFIG:-} ]] || choose_named
choose_installed
[[ -z ${PG:-} ]] || choose_cached
choose_offered
[[ -z ${PG:-} ]] || choose_from_conda_forge
fail 3 "No PostgreSQL from $range was found. Please install one with its development files (the server," \
    "pg_config, PGXS and the headers), and set PG_CONFIG if it is not on the PATH. Or add" \
    "PG=${supported[0]} to the command, which gets one from conda-forge with micromamba."
