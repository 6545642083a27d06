#!/usr/bin/env bash
# abstract-verdicts.sh FILE [FLAG...] checks the marks of verdicts.py with all
# provers, and then with the Abstract prover alone. That one finds no
# violations, and so must leave just those unknown. Its invariants must also
# pass the audit.
set -euo pipefail
file=$1
shift
verdicts.py "$file" "$@"
sed 's/violated$/unknown/' "$file" >"alone-$file"
verdicts.py "alone-$file" --provers=abstract "$@"
exits.sh 3 hornbeam --timeout=5 --audit "$@" "$file" >audit.txt 2>&1
if grep 'audit .* failed' audit.txt; then
  exit 1
fi
