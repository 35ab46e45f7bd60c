# shellcheck shell=bash
# Installs the Debian packages that a command needs and the machine lacks. To be sourced, from the top
# folder.

is_debian() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

installed_version() {
    { dpkg-query --show --showformat='${db:Status-Status} ${Version}\n' "$1" 2>/dev/null || true; } |
        awk '$1 == "installed" { print $2; exit }'
}

# Silent unless it fails. One at a time, since commands may run side by side.
apt_get() {
    local said apt=(env DEBIAN_FRONTEND=noninteractive NEEDRESTART_SUSPEND=1 apt-get --quiet=2 -o Dpkg::Use-Pty=0)
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    said=$(flock --close tools/packages.sh "${apt[@]}" "$@" 2>&1) || { echo "$said" >&2 && return 1; }
}

install_packages() {
    apt_get install --yes --no-install-recommends "$@"
}

# lacking PACKAGE: on another system than Debian, names what the package provides, if that is missing.
lacking() {
    case $1 in
    g++) c++ -std=c++20 -x c++ -fsyntax-only -include bit /dev/null || echo "a C++20 compiler, as c++" ;;
    libgtest-dev) c++ -x c++ -fsyntax-only -include gtest/gtest.h /dev/null || echo "GoogleTest, with its headers" ;;
    libclang-rt-dev) clang -fsanitize=fuzzer,address -x c -o /dev/null - <<<'int LLVMFuzzerTestOneInput() {}' ||
        echo "clang's libFuzzer and sanitizers (compiler-rt)" ;;
    libipc-run-perl) perl -MIPC::Run -MTest::More -e '' || echo "Perl, with IPC::Run and Test::More" ;;
    libperl-critic-perl) perl -MPerl::Critic -e '' || echo "Perl, with Perl::Critic" ;;
    *) command -v "$1" >/dev/null || echo "$1" ;;
    esac 2>/dev/null
}

need_packages() {
    local package missing=()
    if ! is_debian; then
        mapfile -t missing < <(for package in "$@"; do lacking "$package"; done)
        ((${#missing[@]} > 0)) || return 0
        echo "This is not Debian, so nothing is installed for you. Please install:" >&2
        printf '    %s\n' "${missing[@]}" >&2
        return 1
    fi
    for package in "$@"; do
        [[ -n $(installed_version "$package") ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    echo "Installing missing packages: ${missing[*]}" >&2
    apt_get update
    install_packages "${missing[@]}"
}

# need_server_packages MAJOR: Debian's server of that version, and its development files.
need_server_packages() {
    local headers=postgresql-server-dev-$1 server
    server=$(installed_version "postgresql-$1")
    if [[ -z $server || -n $(installed_version "$headers") ]]; then
        need_packages "postgresql-$1" "$headers"
        return
    fi

    # Newer development files would upgrade the installed server, and so restart its clusters.
    local matching=("$headers=$server")
    [[ -n $(installed_version libpq-dev) ]] || matching+=("libpq-dev=$(installed_version libpq5)")
    echo "Installing missing packages: $headers" >&2
    apt_get update
    if install_packages --simulate "${matching[@]}" 2>/dev/null; then
        install_packages "${matching[@]}"
    elif pg_lsclusters --no-header | awk -v major="$1" '$1 == major && $4 ~ /^online/ { n++ } END { exit !n }'; then
        echo "Development files for PostgreSQL $server are no longer offered, and newer ones would" \
            "restart your server. When that suits you, run:" >&2
        echo "    apt-get install $headers" >&2
        return 1
    else
        echo "This also brings PostgreSQL $server up to date." >&2
        install_packages "$headers"
    fi
}
