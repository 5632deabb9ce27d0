#!/bin/sh
# Usage: find_petsc.sh BUILD_FOLDER. Prints what pkg-config should be asked for.
# The folder remembers PETSC_DIR, since ninja may run Meson again from a shell that lacks it.
memo=$1/petsc-dir.txt
if [ -n "${PETSC_DIR:-}" ]; then
    for file in "$PETSC_DIR/${PETSC_ARCH:-}" "$PETSC_DIR"; do
        file=${file%/}/lib/pkgconfig/PETSc.pc
        [ -f "$file" ] && realpath "$file" >"$memo" && exec cat "$memo"
    done
    echo "PETSC_DIR is $PETSC_DIR, but there is no lib/pkgconfig/PETSc.pc in it or in its" \
        "PETSC_ARCH (${PETSC_ARCH:-not set})" >&2
    exit 1
fi
if [ -f "$memo" ]; then cat "$memo"; else echo PETSc; fi
