#!/usr/bin/env bash
# exits.sh STATUS COMMAND... succeeds if the command exits with that status.
expected=$1
shift
"$@"
actual=$?
((actual == expected)) || {
  echo "expected status $expected, got $actual" >&2
  exit 1
}
