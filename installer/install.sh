#!/bin/sh
# Installs xlcalc for the current user. For the options, run it with --help.
case $0 in
    */*) here=${0%/*} ;;
    *) here=. ;;
esac

for python in python3 python3.14 python3.13 python3.12 python3.11 python3.10 python; do
    if "$python" -I -c 'import sys; sys.exit(sys.version_info < (3, 10))' >/dev/null 2>&1; then
        exec "$python" -I "$here/bootstrap.py" "$@"
    fi
done

echo "xlcalc needs Python 3.10 or later, and none was found." >&2
echo "On Debian or Ubuntu: sudo apt install python3 python3-venv. Elsewhere: https://www.python.org/downloads/" >&2
exit 2
