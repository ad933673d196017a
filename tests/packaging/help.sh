#!/usr/bin/env bash
# The installed manual page and completion have each command and option of --help, and no others.
source "$(dirname "$0")/../cmake/common.sh"
install_package
# shellcheck source=packaging/completion.sh
source "$prefix/share/bash-completion/completions/frobgen"
page=$(sed -E 's/\\-/-/g; s/\\f[BR]//g' "$prefix/share/man/man1/frobgen.1")

# offers WANTED WORD...: the completions of the last word, in any order.
offers() {
    COMP_WORDS=("$FROBGEN" "${@:2}")
    COMP_CWORD=$(($# - 1))
    local current=${COMP_WORDS[COMP_CWORD]} got wanted
    _frobgen "$FROBGEN" "${current#=}" "${COMP_WORDS[COMP_CWORD - 1]}" || true
    got=$(printf '%s\n' "${COMPREPLY[@]}" | sort | paste -sd ' ')
    wanted=$(sort <<<"$1" | paste -sd ' ')
    [[ $got == "$wanted" ]] || fail "after \"${*:2}\" it offers \"$got\", not \"$wanted\""
}

# The options that head the lines of the input.
options() {
    grep -oE '^ *(-[A-Za-z], )?--[a-z-]+' | tr -s ', ' '\n' | grep .
}

commands=$("$FROBGEN" --help | awk '/^Commands:/ { on = 1; next } !NF { on = 0 } on { print $1 }')
[[ $commands == generate*eval* ]] || fail "the help lists only $commands"
[[ $(awk '$1 == ".SS" { print $3 }' <<<"$page") == "$commands" ]] || fail "the page has others"
offers "$commands" ""
offers "$("$FROBGEN" --help | options)" -

for command in $commands; do
    wanted=$("$FROBGEN" "$command" --help | options)
    got=$(awk -v name="$command" '/^\.S[SH]/ { on = $3 == name } on && after { print }
        { after = $0 == ".TP" }' <<<"$page" | options)
    [[ $got == "$wanted" ]] || fail "for $command the page has $got, not $wanted"
    offers "$wanted" "$command" -
done

mkdir "$work/files" "$work/files/my specs"
cd "$work/files"
touch "a b.lua" notes.txt
offers generate help gen
offers $'a b.lua\nmy specs' generate ""
offers "a b.lua" generate --check a
offers "my specs" generate -o ""
offers notes.txt generate --depfile n
offers $'text\njson' generate --format ""
offers $'text\njson\nlatex' series --format =
offers latex series --format = l
offers $'none\nneon\navx2\navx512' generate --simd ""
offers $'avx2,neon\navx2,avx512' generate --simd avx2,
offers neon,avx512 generate --simd neon,avx5
offers "" series --terms ""
offers "" analyze ""
offers "" nonsense -
