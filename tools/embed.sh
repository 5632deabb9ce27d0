#!/bin/sh
# Usage: embed.sh SYMBOL FILE...
# Prints C that defines SYMBOL as the files' names and texts (see base/embedded.h).
set -eu
symbol=$1
shift
printf '#include "base/embedded.h"\nconst Embedded %s[] = {\n' "$symbol"
for file in "$@"; do
    name=$(basename "$file")
    printf '{"%s", (const char *)(const unsigned char[]){\n' "${name%.*}"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    printf '0}},\n'
done
printf '{0, 0}};\n'
