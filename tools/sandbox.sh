# shellcheck shell=bash
# A private copy of PostgreSQL with the extension in it, and a throwaway server that listens only on
# a socket beside it. Both are removed when the script exits. To be sourced, from the top folder.

# shellcheck source=tools/packages.sh
source tools/packages.sh

# The server refuses to run as root.
as_server_user() {
    if ((EUID == 0)); then
        (cd "$SANDBOX" && setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups \
            env HOME="$SANDBOX" "$@")
    else
        (cd "$SANDBOX" && "$@")
    fi
}

give_to_server_user() {
    ((EUID != 0)) || chown -hR nobody "$@"
}

remove_sandbox() {
    local pid_file
    while IFS= read -r pid_file; do
        as_server_user pg_ctl stop --silent --mode=immediate --pgdata="${pid_file%/*}" || true
    done < <(find "$SANDBOX" -maxdepth 5 -name postmaster.pid)
    rm -rf "$SANDBOX"
}

# Sets PG_CONFIG to that of version 15, unless the user has chosen one.
find_pg_config() {
    local debian=/usr/lib/postgresql/15/bin/pg_config
    if [[ ${PG_CONFIG:-pg_config} == pg_config && -x $debian ]]; then
        PG_CONFIG=$debian
    fi
    PG_CONFIG=$(command -v "${PG_CONFIG:-pg_config}")
    export PG_CONFIG
}

# Builds the extension, sets SANDBOX, and puts the copy's programs first on the PATH.
make_sandbox() {
    find_pg_config
    echo "Building the extension"
    MAKEFLAGS='' make --silent --jobs="$(nproc)" all

    # Nothing in the environment may lead to another server.
    local variable
    for variable in $(compgen -e PG); do
        [[ $variable == PG_* ]] || unset "$variable"
    done

    SANDBOX=$(mktemp --directory /tmp/ubtree.XXXXXX)
    trap remove_sandbox EXIT
    trap 'exit 130' INT TERM HUP
    MAKEFLAGS='' make --silent install DESTDIR="$SANDBOX/install"

    # The server finds its files relative to its own program, which must therefore be a real copy.
    local bin folder folders=("$("$PG_CONFIG" --pkglibdir)" "$("$PG_CONFIG" --sharedir)")
    bin=$("$PG_CONFIG" --bindir)
    mkdir -p "$SANDBOX/install$bin"
    cp -R "$bin/." "$SANDBOX/install$bin"
    for folder in "${folders[@]}"; do
        cp -R --symbolic-link --no-clobber "$folder/." "$SANDBOX/install$folder" || true
    done
    if [[ $("$SANDBOX/install$bin/pg_config" --sharedir) != "$SANDBOX"/* ]]; then
        tools/relocate.pl "$SANDBOX/install" "$bin" "${folders[@]}"
    fi
    give_to_server_user "$SANDBOX"
    PATH=$SANDBOX/install$bin:$PATH
}

# start_server [SETTING=VALUE]...: and points psql at it.
start_server() {
    export PGHOST=$SANDBOX PGPORT=5432 PGUSER=postgres PGDATABASE=postgres
    as_server_user initdb --no-sync --auth=trust --username=postgres --encoding=UTF8 --locale=C \
        --pgdata=data >/dev/null
    printf '%s\n' "listen_addresses=''" "unix_socket_directories='$SANDBOX'" fsync=off "$@" \
        >>"$SANDBOX/data/postgresql.conf"
    as_server_user pg_ctl start --silent --pgdata=data --log=server.log ||
        { cat "$SANDBOX/server.log" >&2 && return 1; }
}

run_sql() {
    psql --no-psqlrc --quiet --set=ON_ERROR_STOP=1 --pset=pager=off --pset=footer=off "$@"
}
