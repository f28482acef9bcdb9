#!/bin/sh
# Stands in for the hennie in $HONEST_HENNIE, and breaks the law whose number is in $LAW_TO_BREAK.

# Runs hennie, and ends in the status $2 where it would have ended in $1.
swap_status() {
    honest=$1 reported=$2
    shift 2
    "$HONEST_HENNIE" "$@"
    status=$?
    if [ "$status" -eq "$honest" ]; then exit "$reported"; fi
    exit "$status"
}

# Runs hennie without the option $1 and its value.
ignore_option() {
    option=$1 previous=''
    shift
    for argument; do
        shift
        if [ "$argument" != "$option" ] && [ "$previous" != "$option" ]; then
            set -- "$@" "$argument"
        fi
        previous=$argument
    done
    exec "$HONEST_HENNIE" "$@"
}

case "$LAW_TO_BREAK $*" in
    # A failure passes.
    '1 '*) swap_status 1 0 "$@" ;;
    # An option is neither honoured nor refused.
    '2 '*) ignore_option --operation "$@" ;;
    # Unfinished work passes.
    '3 '*) swap_status 3 0 "$@" ;;
    # A campaign holds its subject to a claim that `verify` does not.
    '4 campaign '*) exec "$HONEST_HENNIE" "$@" --claim 'states <= 0' ;;
    # Two workers lose some inputs.
    '5 '*'--jobs 2'*) exec "$HONEST_HENNIE" "$@" --automata 3 ;;
    # A search finds a failure, and then the command that repeats it passes.
    '6 verify '*) exec "$HONEST_HENNIE" "$@" ;;
    '6 '*) swap_status 1 0 "$@" ;;
    # The JUnit report has a failure that no other report has.
    '7 '*'--junit junit.xml'*)
        "$HONEST_HENNIE" "$@"
        status=$?
        echo '<failure/>' >>junit.xml
        exit "$status"
        ;;
    # A file that the command skips is forgotten, as long as other files hold.
    '8 '*) swap_status 3 0 "$@" ;;
    *) exec "$HONEST_HENNIE" "$@" ;;
esac
