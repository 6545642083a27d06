#!/bin/sh
# each-prover.sh FILE [FLAG...] runs verdicts.py with all provers, and then with
# the Horn prover alone, since the interpreter decides most small programs first.
set -e
verdicts.py "$@"
verdicts.py "$@" --provers=horn
