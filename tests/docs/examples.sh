#!/usr/bin/env bash
# examples.sh FROBGEN ROOT PAGE: follows the page's code blocks in order, by what opens each.
#
#   LANGUAGE FILE.EXT  is saved under that name
#   lua                is a spec, or the start of one, and must generate
#   lua template       is a banner.lua; `lua fragment` is a part of a template
#   console            each "$ " line runs, and prints the lines after it; "..." stands for any
#   sh                 each line that starts with build/frobgen runs
#   c excerpt          each line but "..." is in a file that has been generated
set -euo pipefail
root=$2 page=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir build
ln -s "$1" build/frobgen
ln -s "$root/examples" examples
PATH=$PWD/build:$PATH

fail() {
    printf '%s:%s: %s\n' "$page" "$opened" "$*" >&2
    exit 1
}

# A line that ends in "..." need only start the same.
check_output() {
    local line pattern='' output
    for line in "${@:2}"; do
        if [[ $line == *... ]]; then
            printf -v line '%q*' "${line%...}"
        else
            printf -v line "%q\$'\\\\n'" "$line"
        fi
        pattern+=$line
    done
    output=$(bash -c "$1" 2>&1) || [[ ${*:2} == *error:* ]] || fail "$1 fails: $output"
    output+=$'\n'
    eval "[[ \$output == ${pattern:-\$'\\n'} ]]" || fail "$1 prints:"$'\n'"$output"
}

run_console() {
    local line session=()
    for line in "$@" '$ '; do
        if [[ $line != '$ '* ]]; then
            session+=("$line")
            continue
        fi
        ((${#session[@]} == 0)) || check_output "${session[@]}"
        session=("${line#'$ '}")
    done
}

generate() {
    frobgen generate "$@" -o unnamed >log 2>&1 || fail "$(cat log)"
}

follow() {
    local line any='solution "any" { equation = [[y'\'' = y]], initial = { 1 }, domain = { 0, 0.1 } }'
    case $1 in
    *\ *.*) printf '%s\n' "${@:2}" >"${1#* }" ;;
    lua) printf '%s\n' "${@:2}" "$any" >spec.lua && generate spec.lua ;;
    'lua template' | 'lua fragment')
        mkdir -p own
        if [[ $1 == *template ]]; then
            printf '%s\n' "${@:2}" >own/banner.lua
        else
            printf '%s\n' 'return function(_, runtime)' "${@:2}" 'return "" end' >own/header.lua
        fi
        printf '%s\n' "$any" >spec.lua && generate spec.lua --templates own
        ;;
    console) run_console "${@:2}" ;;
    sh)
        for line in "${@:2}"; do
            [[ $line != build/frobgen* ]] || bash -c "$line" >log 2>&1 || fail "$line: $(cat log)"
        done
        ;;
    'c excerpt')
        for line in "${@:2}"; do
            [[ $line == *... ]] || grep -qxF -e "$line" ./*.[ch] || fail "nothing generated has: $line"
        done
        ;;
    esac
}

number=0 opened=0 block=()
while IFS= read -r text <&3; do
    number=$((number + 1))
    if [[ $text != '```'* ]]; then
        ((opened == 0)) || block+=("$text")
    elif ((opened == 0)); then
        opened=$number block=("${text#'```'}")
    else
        follow "${block[@]}"
        opened=0
    fi
done 3<"$page"
