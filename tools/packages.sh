# shellcheck shell=bash
# Installs the Debian packages that a command needs and the machine lacks. To be sourced.

installed_version() {
    dpkg-query --show --showformat='${db:Status-Status} ${Version}\n' "$1" 2>/dev/null |
        awk '$1 == "installed" { print $2; exit }'
}

# need_packages PACKAGE...: these, and what it takes to build and run the extension.
need_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed. Needed: PostgreSQL 15, g++ $*" >&2
        return
    fi
    local package missing=()
    for package in g++ postgresql-15 postgresql-server-dev-15 "$@"; do
        [[ -n $(installed_version "$package") ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    echo "Installing missing packages: ${missing[*]}"
    local apt=(env DEBIAN_FRONTEND=noninteractive NEEDRESTART_SUSPEND=1 apt-get --quiet=2)
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    "${apt[@]}" update
    apt+=(install --yes --no-install-recommends)

    # Newer development files would upgrade an installed server, and so restart its clusters.
    local server
    server=$(installed_version postgresql-15)
    if [[ -n $server && " ${missing[*]} " == *" postgresql-server-dev-15 "* ]]; then
        missing=("${missing[@]/%postgresql-server-dev-15/postgresql-server-dev-15=$server}")
        [[ -n $(installed_version libpq-dev) ]] ||
            missing+=("libpq-dev=$(installed_version libpq5)")
        if ! "${apt[@]}" --simulate "${missing[@]}" >/dev/null 2>&1; then
            missing=("${missing[@]%%=*}")
            if pg_lsclusters --no-header | awk '$1 == 15 && $4 ~ /^online/ { n++ } END { exit !n }'; then
                echo "Development files for PostgreSQL $server are no longer offered, and newer" \
                    "ones would restart your server. When that suits you, run:" >&2
                echo "    apt-get install ${missing[*]}" >&2
                return 1
            fi
            echo "This also brings PostgreSQL $server up to date."
        fi
    fi
    "${apt[@]}" "${missing[@]}" >/dev/null
}
