#!/bin/bash
# make deb: builds the Debian package for the distribution's server, and leaves it in build/.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/packages.sh
source tools/packages.sh

is_debian || { echo "The package can be built only on Debian, or a system derived from it." >&2 && exit 1; }
need_packages build-essential debhelper postgresql-common
command -v pg_buildext >/dev/null || need_packages postgresql-common-dev

# The last that Debian lists is its default.
major=${PG:-$(/usr/share/postgresql-common/supported-versions | grep --line-regexp --file=debian/pgversions |
    tail --lines=1 || true)}
if ! grep --quiet --line-regexp --fixed-strings -e "$major" debian/pgversions; then
    echo "The package can be built only for PostgreSQL $(paste --serial --delimiters=' ' debian/pgversions)." >&2
    exit 1
fi
need_server_packages "$major"
export PG_SUPPORTED_VERSIONS=$major
unset PG PG_CONFIG

# Debian's tools clean the source folder and write beside it, so they are given a copy.
work=$(mktemp --directory /tmp/ubtree-deb.XXXXXX)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM HUP
mkdir "$work/ubtree"
tar --create --exclude-vcs --exclude=./build --exclude='*.[od]' --exclude='*.so' . |
    tar --extract --no-same-owner --directory="$work/ubtree"

mkdir -p build
echo "Building the package"
if ! (cd "$work/ubtree" && pg_buildext updatecontrol &&
    MAKEFLAGS='' DEB_BUILD_OPTIONS="noautodbgsym ${DEB_BUILD_OPTIONS:-}" \
        dpkg-buildpackage --build=binary --no-sign) >build/deb.log 2>&1; then
    tail --lines=30 build/deb.log >&2
    echo "The package was not built. build/deb.log has the whole story." >&2
    exit 1
fi
for package in "$work"/*.deb; do
    mv "$package" build/
    echo "To install it: apt-get install ./build/${package##*/}"
done
