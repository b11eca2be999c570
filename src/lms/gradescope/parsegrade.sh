#!/usr/bin/env bash
# Runs the packaged parsegrade, by its own loader and libraries where it came with them.
here="$(dirname "$0")"
for loader in "$here"/lib/ld-*; do
    [ ! -e "$loader" ] || exec "$loader" --library-path "$here/lib" "$here/bin/parsegrade" "$@"
done
exec "$here/bin/parsegrade" "$@"
