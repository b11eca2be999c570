#!/usr/bin/env bash
# Gradescope copies this to /autograder, beside source/ and submission/, and runs it for each submission.
set -uo pipefail
root="$(cd "$(dirname "$0")" && pwd)"
[ -d "$root/source" ] || root="$(dirname "$root")"
results="$root/results/results.json"
mkdir -p "$root/results"

bash "$root/source/parsegrade.sh" check "$root/source/$(cat "$root/source/exercise-path")" \
    "$root/submission" --format gradescope >"$results"

# Status 1 only means less than full marks. After a real failure, Gradescope shows staff
# an autograder error, which is better than a zero that looks like a mark.
status=$?
if [ "$status" -gt 1 ]; then
    rm -f "$results"
    exit "$status"
fi
