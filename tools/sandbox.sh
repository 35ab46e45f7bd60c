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

find_pg_config() {
    PG_CONFIG=$(tools/pg_config.sh)
    export PG_CONFIG
}

has_postgis() {
    [[ -e $("$PG_CONFIG" --sharedir)/extension/postgis.control ]]
}

# Installs PostGIS if the server is Debian's, and it can be had. To be called before make_sandbox.
want_postgis() {
    find_pg_config
    if has_postgis || ! is_debian || [[ ! $("$PG_CONFIG" --sharedir) =~ ^/usr/share/postgresql/([0-9]+)$ ]]; then
        return 0
    fi
    need_packages "postgresql-${BASH_REMATCH[1]}-postgis-3"{,-scripts} || echo "Going on without PostGIS." >&2
}

# One at a time: commands may run side by side, for different servers, and there is one ubtree.so.
run_make() {
    MAKEFLAGS='' flock --close Makefile make --silent --jobs="$(nproc)" "$@"
}

# Copies the server of PG_CONFIG to the sandbox, builds and installs the extension there, and puts
# the copy's programs first on the PATH.
copy_server() {
    local root=$SANDBOX/install bin folder folders=("$("$PG_CONFIG" --pkglibdir)" "$("$PG_CONFIG" --sharedir)")
    bin=$("$PG_CONFIG" --bindir)
    give_to_server_user "$SANDBOX"
    if ! as_server_user test -x "$bin/postgres"; then
        echo "The server cannot run as root, and the user nobody may not read $bin." >&2
        return 1
    fi
    echo "Building the extension for $("$PG_CONFIG" --version)"
    run_make install DESTDIR="$root"

    # The server finds its files relative to its own program, which must therefore be a real copy.
    # The folder may be all of /usr/bin.
    mkdir -p "$root$bin"
    find "$bin/" -maxdepth 1 \( -name 'pg*' -o -name 'post[gm]*' -o -name psql -o -name '*db' \) \
        -exec cp -R --target-directory="$root$bin" {} +
    for folder in "${folders[@]}"; do
        cp -R --symbolic-link --no-clobber "$folder/." "$root$folder" || true
    done
    if [[ $("$root$bin/pg_config" --sharedir) != "$root"/* ]]; then
        tools/relocate.pl "$root" "$bin" "${folders[@]}"
    fi
    give_to_server_user "$SANDBOX"
    PATH=$root$bin:$PATH
}

# Sets SANDBOX and PG_CONFIG, and copies that server.
make_sandbox() {
    need_packages g++ perl
    find_pg_config

    # Nothing in the environment may lead to another server.
    local variable
    for variable in $(compgen -e PG); do
        [[ $variable == PG_* ]] || unset "$variable"
    done

    SANDBOX=$(mktemp --directory /tmp/ubtree.XXXXXX)
    trap remove_sandbox EXIT
    trap 'exit 130' INT TERM HUP
    copy_server
}

# create_cluster FOLDER [INITDB_OPTION]...
create_cluster() {
    as_server_user initdb --no-sync --auth=trust --username=postgres --encoding=UTF8 --locale=C \
        --pgdata="$1" "${@:2}" >/dev/null
    printf '%s\n' "listen_addresses=''" "unix_socket_directories='$SANDBOX'" fsync=off \
        >>"$SANDBOX/$1/postgresql.conf"
}

# start_cluster FOLDER: and points psql at it.
start_cluster() {
    export PGHOST=$SANDBOX PGPORT=5432 PGUSER=postgres PGDATABASE=postgres
    as_server_user pg_ctl start --silent --pgdata="$1" --log=server.log ||
        { cat "$SANDBOX/server.log" >&2 && return 1; }
}

# start_server [SETTING=VALUE]...: starts a new cluster, in the folder data.
start_server() {
    create_cluster data
    printf '%s\n' "$@" >>"$SANDBOX/data/postgresql.conf"
    start_cluster data
}

run_sql() {
    psql --no-psqlrc --quiet --set=ON_ERROR_STOP=1 --pset=pager=off --pset=footer=off "$@"
}
