#!/bin/sh
# Solves the folder's models with a command, and compares the optima with those of a list from benches/sets.
# Usage: tests/emulated/optima.sh LIST FOLDER COMMAND...
set -eu
list=$1 folder=$2
shift 2
# Relative to 1 + |optimum|, as in tests/public_models.rs.
tolerance=1e-7

tail -n +2 "$list" | while read -r model _ optimum _; do
    for file in "$folder/$model".mps*; do [ -f "$file" ] || continue 2; done
    answer=$("$@" "$file" --quiet --solution /dev/stdout </dev/null |
        awk '($1 == "status" || $1 == "objective") && !seen[$1]++ { printf "%s ", $2 }')
    echo "$model $optimum $answer"
done | awk -v tolerance=$tolerance '
    function abs(x) { return x < 0 ? -x : x }
    $3 == "optimal" && abs($4 - $2) <= tolerance * (1 + abs($2)) { held++; next }
    { print $1 ": " $3 " at " $4 ", expected " $2 }
    END { print held + 0 " of " NR " hold"; exit !(NR > 0 && held == NR) }'
