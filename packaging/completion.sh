# shellcheck shell=bash
# Bash completion for frobgen. It reads commands and options from the program's own help.

# _frobgen_offer COMPGEN_OPTION...: adds what matches the word that is being typed.
_frobgen_offer() {
    local matches
    if matches=$(compgen "$@" -- "$current"); then
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY <<<"$matches"
    fi
}

# _frobgen_offer_paths COMPGEN_OPTION...: the same, quoted as names of files.
_frobgen_offer_paths() {
    compopt -o filenames 2>/dev/null
    _frobgen_offer "$@"
}

_frobgen_offer_options() {
    _frobgen_offer -W "$(sed -nE 's/^  ((-.),|   ) (--[a-z-]+).*/\2 \3/p' <<<"$help")"
}

# Completes the last item of a list, whose meaning $1 ends in "WORD, or some of A,B,C".
_frobgen_offer_list() {
    local earlier=${current%"${current##*,}"} items=${1##* } alone=${1%%, or *} item words=""
    [[ -n $earlier ]] || words=${alone##* }
    for item in ${items//,/ }; do
        [[ ,$earlier == *,$item,* ]] || words+=" $earlier$item"
    done
    _frobgen_offer -W "$words"
}

# Completes the value of the option $1. Fails if it is no option, or takes no value.
_frobgen_offer_value() {
    local line short long value meaning
    local row='^  ((-.),|   ) (--[a-z-]+) ([A-Z][A-Z=]*) +(.*)'
    while IFS= read -r line; do
        [[ $line =~ $row ]] || continue
        short=${BASH_REMATCH[2]} long=${BASH_REMATCH[3]}
        value=${BASH_REMATCH[4]} meaning=${BASH_REMATCH[5]}
        [[ $1 == "$long" || $1 == "${short:-$long}" ]] || continue
        case $value in
        DIR) _frobgen_offer_paths -d ;;
        FILE) _frobgen_offer_paths -f ;;
        COMMAND) _frobgen_offer -c ;;
        FORMAT) _frobgen_offer -W "$(sed -E 's/,| or / /g' <<<"$meaning")" ;;
        LIST) _frobgen_offer_list "$meaning" ;;
        esac
        return 0
    done <<<"$help"
    return 1
}

_frobgen() {
    local program=${1/#\~\//$HOME/} current=$2 previous=$3 help
    COMPREPLY=()
    if [[ $COMP_CWORD == 1 || ${COMP_WORDS[1]} == help ]]; then
        help=$("$program" --help 2>/dev/null)
        if [[ $current == -* ]]; then
            _frobgen_offer_options
        else
            _frobgen_offer -W "$(sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' <<<"$help")"
        fi
        return
    fi

    # Bash breaks --format=json into three words.
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null)
    if _frobgen_offer_value "$previous"; then
        return
    elif [[ $current == -* ]]; then
        _frobgen_offer_options
    elif [[ $help == *"Usage: frobgen ${COMP_WORDS[1]} SPEC"* ]]; then
        _frobgen_offer_paths -o plusdirs -f -X '!*.lua'
    fi
}

complete -F _frobgen frobgen
