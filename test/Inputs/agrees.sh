#!/usr/bin/env bash
# agrees.sh VERDICT PROGRAM COMMAND...
#
# COMMAND verifies a program that has one assertion and no input, and reports in
# JSON. The verdict must be VERDICT, and a native run of PROGRAM must bear it
# out: `proved` and `violated` stand for themselves, and `unknown-holds` and
# `unknown-fails` say what the run does. The report is passed on.
set -u
expected=$1 program=$2
shift 2
report=$(HORNBEAM_FLAGS="${HORNBEAM_FLAGS:-} --format=json --timeout=300" "$@" 2>&1)
echo "$report"
verdicts=$(grep -o '"verdict": "[a-z]*"' <<<"$report" | cut -d'"' -f4 | xargs)
if [[ $verdicts != "${expected%-*}" ]]; then
  echo "expected '${expected%-*}', not '$verdicts': $report" >&2
  exit 1
fi
run=$("$program" 2>&1)
status=$?
case $expected in
proved | unknown-holds) ((status == 0)) ;;
*) [[ $run == *Assertion*failed* ]] ;;
esac || {
  echo "the native run does not agree with '$expected': status $status, $run" >&2
  exit 1
}
