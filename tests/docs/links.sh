#!/usr/bin/env bash
# links.sh ROOT: each relative link in the manual leads to a file, and to a heading if it names one.
set -euo pipefail
cd "$1"
tick='`' status=0
for page in README.md runtime/README.md docs/*.md docs/proof/*.md; do
    while read -r link; do
        path=${link%%#*}
        target=$(dirname "$page")/${path:-$(basename "$page")}
        if [[ ! -e $target ]] || { [[ $link == *#* ]] && ! grep -qxF -e "${link#*#}" <(
            sed -n 's/^#\{1,\} //p' "$target" | tr '[:upper:] ' '[:lower:]-' | tr -cd '[:alnum:]_\n-'
        ); }; then
            printf '%s: nothing is at %s\n' "$page" "$link" >&2
            status=1
        fi
    done < <(sed -e "/^$tick\{3\}/,/^$tick\{3\}/d" -e '/^    /d' -e "s/${tick}[^$tick]*$tick//g" "$page" |
        grep -o '\]([^ ):]*)' | sed 's/^](\(.*\))$/\1/')
done
exit "$status"
