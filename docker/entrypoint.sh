#!/bin/sh
set -e

# Started as root, become the owner of the working folder, so that new files there are theirs.
if [ "$(id -u)" = 0 ] && [ "$(stat -c %u .)" != 0 ]; then
    exec setpriv --reuid "$(stat -c %u .)" --regid "$(stat -c %g .)" --clear-groups sh "$0" "$@"
fi

# A folder for each user, as one cannot write to another's, and must not run code from it.
HOME="$CACHES/$(id -u)"
mkdir -p -m 700 "$HOME"
export HOME NUMBA_CACHE_DIR="$HOME/kernels"
exec "$@"
