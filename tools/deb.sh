#!/bin/bash
# make deb: builds the Debian package, and leaves it in build/.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/packages.sh
source tools/packages.sh

need_packages build-essential debhelper

# Debian's tools clean the source folder and write beside it, so they are given a copy.
work=$(mktemp --directory /tmp/ubtree-deb.XXXXXX)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM HUP
mkdir "$work/ubtree"
tar --create --exclude-vcs --exclude=./build --exclude='*.[od]' --exclude='*.so' . |
    tar --extract --no-same-owner --directory="$work/ubtree"

mkdir -p build
echo "Building the package"
if ! (cd "$work/ubtree" && MAKEFLAGS='' DEB_BUILD_OPTIONS="noautodbgsym ${DEB_BUILD_OPTIONS:-}" \
    dpkg-buildpackage --build=binary --no-sign) >build/deb.log 2>&1; then
    tail --lines=30 build/deb.log >&2
    echo "The package was not built. build/deb.log has the whole story." >&2
    exit 1
fi
for package in "$work"/*.deb; do
    mv "$package" build/
    echo "To install it: apt-get install ./build/${package##*/}"
done
