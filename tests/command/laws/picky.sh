#!/bin/sh
# An outside construction that gives each automaton back, unless its JSON has the text $2.
# On such an input it does what $1 says.
while read -r line; do
    case $line in
        *"$2"*)
            case $1 in
                hang) sleep 10000000 ;;
                skip) echo '{"skip": "it is not to my taste"}' ;;
                crash) exit 1 ;;
                err) echo '{"initial": 0, "final": [], "transitions": []}' ;;
            esac
            ;;
        *) printf '%s\n' "$line" ;;
    esac
done
