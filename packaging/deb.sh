#!/usr/bin/env bash
# Usage: deb.sh BUILD_FOLDER OUTPUT_FOLDER. Makes the Debian package, and prints its path.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
build=$(realpath "$1")
output=$(realpath "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
umask 022

tree=$work/debian/insert-fem
meson install -C "$build" --no-rebuild --strip --quiet --destdir "$work/installed"
mkdir -p "$tree/DEBIAN"
mv "$(dirname "$(find "$work/installed" -type d -name bin)")" "$tree/usr"
gzip -9n "$tree/usr/share/man/man1/insert-fem.1"
cp "$here/copyright" "$tree/usr/share/doc/insert-fem/"
install -D -m 644 -t "$tree/usr/lib/python3/dist-packages/insert_fem" \
    "$here"/../python/insert_fem/{*.py,py.typed}
install -m 755 "$here/prerm" "$tree/DEBIAN/"
version=$("$build/insert-fem" --version | sed -n '1s/.* //p')
cp "$here/control" "$work/debian/"
printf 'insert-fem (%s) stable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' "$version" \
    "$version" "$(sed -n 's/^Maintainer: //p' "$here/control")" "$(date -R)" >"$work/debian/changelog"

cd "$work"
dpkg-shlibdeps "$tree/usr/bin/insert-fem" "$tree"/usr/libexec/insert-fem/* 2>"$work/log" ||
    { cat "$work/log" >&2 && exit 1; }
dpkg-gencontrol -P"$tree"
package=$output/insert-fem_${version}_$(dpkg --print-architecture).deb
dpkg-deb --root-owner-group --build "$tree" "$package" >&2
echo "$package"
