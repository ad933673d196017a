#!/usr/bin/env bash
# links.sh ROOT: each relative link in the manual leads to a file, and to a heading if it names one.
set -euo pipefail
cd "$1"

# The targets of a page's links, outside code.
links_of() {
    local tick='`'
    sed -e "/^$tick\{3\}/,/^$tick\{3\}/d" -e '/^    /d' -e "s/${tick}[^$tick]*$tick//g" "$1" |
        { grep -o '\]([^ ):]*)' || true; } | sed 's/^](\(.*\))$/\1/'
}

anchors_of() {
    sed -n 's/^#\{1,\} //p' "$1" | tr '[:upper:] ' '[:lower:]-' | tr -cd '[:alnum:]_\n-'
}

status=0
for page in README.md runtime/README.md tests/{bench,limits}/README.md docs/*.md docs/proof/*.md; do
    for link in $(links_of "$page"); do
        path=${link%%#*}
        target=$(dirname "$page")/${path:-$(basename "$page")}
        if [[ ! -e $target ]] ||
            { [[ $link == *#* ]] && ! grep -qxF -e "${link#*#}" <<<"$(anchors_of "$target")"; }; then
            printf '%s: nothing is at %s\n' "$page" "$link" >&2
            status=1
        fi
    done
done
exit "$status"
