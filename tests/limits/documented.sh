#!/bin/sh
# Each constant in the tables of docs/limits.md and of README.md here has the value that they give,
# and a case here.
#
# A row of README.md is `| what | VALUE; VALUE | CONSTANT; CONSTANT |`, and one of docs/limits.md
# starts `| what | VALUE <!-- CONSTANT --> |`. A value is a number such as 4,096 or 2^22, which may
# have a unit after it, and equals the constant's definition in generator/.
set -eu
cd "$(dirname "$0")/../.."
status=0

complain() {
    echo "$*"
    status=1
}

# As lines of `NAME EXPRESSION`: every enumerator, constant and macro whose name is in capitals.
definitions=$(find generator -name '*.[ch]' -exec cat {} + |
    sed -E 's|/\*.*||; s/^#define ([A-Z0-9_]+) /\1 = /; s/U?WORD\(|U?INT64_C\(/(/g' |
    grep -oE '\b[A-Z][A-Z0-9_]* = [0-9(][0-9()<*+/ -]*' | sed 's/ = / /')

# The lines of the cases, which name their constants. A comment is no case.
cases=$(cat tests/limits/*.sh | grep -v '^ *#')

# Lua's own limits, and one that is a function, have no definition to read. Their cases check them.
is_defined_elsewhere() {
    case $1 in
    LUAI_* | runtime_limit) ;;
    *) return 1 ;;
    esac
}

# The numbers in a value, one a line, with powers multiplied out.
numbers_in() {
    printf '%s\n' "$1" | tr -d , | grep -oE '[0-9]+(\^[0-9]+)?' |
        awk -F '^' '{ printf "%.0f\n", NF == 2 ? $1 ^ $2 : $1 }'
}

# A name may have a definition in each of several files.
values_of() {
    printf '%s\n' "$definitions" | sed -n "s/^$1 //p" | while read -r expression; do
        # shellcheck disable=SC2004 # dash expands an expression only with its $
        echo $(($expression))
    done
}

# check CONSTANT VALUE
check() {
    named=$(printf '%s\n' "$cases" | grep -E "(refuses|ends)[a-z_]* .*\b$1\b") ||
        complain "no case in tests/limits/ reaches $1"
    numbers=$(numbers_in "$2")
    [ -n "$numbers" ] || complain "$page gives no value for $1"
    for number in $numbers; do
        if is_defined_elsewhere "$1"; then
            printf '%s\n' "$named" | grep -qw "limit of $number" ||
                complain "$page gives $1 as $number, but no case expects that limit"
        elif ! values_of "$1" | grep -qx "$number"; then
            complain "$page gives $1 as $number, but generator/ has: $(values_of "$1")"
        fi
    done
}

# A page's rows as lines of `CONSTANT VALUE`. A value that has no constant gets the name `?`.
pairs_in() {
    sed -E 's/ *<!-- (.*) -->.*/ | \1 |/' "$1" | awk -F ' *[|] *' '/^[|]/ && $3 !~ /^(limit|-+)$/ {
        values = split($3, value, /; */)
        names = split($4, name, /; */)
        for (i = 1; i <= values || i <= names; i++) {
            gsub(/`/, "", name[i])
            print (i <= names && name[i] !~ / / ? name[i] : "?"), value[i]
        }
    }'
}

for page in docs/limits.md tests/limits/README.md; do
    pairs=$(pairs_in "$page")
    [ -n "$pairs" ] || complain "$page has no table of limits"
    while read -r constant value; do
        case $constant in
        '' | *[!A-Za-z0-9_]*) complain "$page has the value $value with no constant" ;;
        *) check "$constant" "$value" ;;
        esac
    done <<END
$pairs
END
done
exit $status
