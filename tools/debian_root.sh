#!/usr/bin/env bash
# Usage: debian_root.sh SUITE FOLDER UID:GID COMMAND...
# `./dev on` calls this as root, in a mount namespace of its own, so that no mount outlasts it.
# Makes a Debian system in FOLDER/root once, and runs `./dev COMMAND...` there as that user.
set -euo pipefail
suite=$1 folder=$2 user=$3
shift 3
checkout=$(cd "$(dirname "$0")/.." && pwd)
system=$folder/root

# Where apt has no Debian mirror, as on Ubuntu, mmdebstrap takes its own.
make_system() {
    local mirror settings
    # shellcheck disable=SC2016
    mapfile -t -n 1 mirror < <(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian')
    settings=$(apt-config dump Acquire::http Acquire::https Acquire::Check-Valid-Until Acquire::Check-Date)
    echo "dev: making a Debian $suite system in $system" >&2
    rm -rf --one-file-system "$system.part"
    mmdebstrap --variant=minbase --include=ca-certificates --aptopt="$settings" \
        --dpkgopt=force-unsafe-io "$suite" "$system.part" "${mirror[@]}" >&2
    printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$system.part/usr/sbin/policy-rc.d" # no services
    mv "$system.part" "$system"
}

share() {
    mkdir -p "$system$2"
    mount --bind "$1" "$system$2"
}

# Usage: inside UID:GID COMMAND...
inside() {
    local home=/root passed=()
    [ "${1%:*}" = 0 ] || home=/tmp
    mapfile -t passed < <(env | grep -iE '^(TERM|CI|OPENBLAS_\w+|(https?|no)_proxy)=')
    chroot --userspec="$1" "$system" env -i -C "$here" "${passed[@]}" HOME="$home" LANG=C.UTF-8 \
        PATH=/usr/sbin:/usr/bin DEV_BUILDS="$folder" "$checkout/dev" "${@:2}"
}

[ -d "$system" ] || make_system
cp --remove-destination --dereference /etc/hosts /etc/resolv.conf "$system/etc/"
grep -q "^[^:]*:[^:]*:${user%:*}:" "$system/etc/passwd" ||
    getent passwd "${user%:*}" >>"$system/etc/passwd"

# Sandboxes inside, such as a browser's, need the root to be a mount.
mount --bind "$system" "$system"
for kernel in /dev /proc /sys; do mount --rbind $kernel "$system$kernel"; done
share "$checkout" "$checkout"
[[ $folder/ == "$checkout"/* ]] || share "$folder" "$folder"
here=$PWD
[[ $here/ == "$checkout"/* ]] || { share "$here" /mnt && here=/mnt; }

inside 0:0 setup "$1"
inside "$user" "$@"
