#!/usr/bin/env bash
# Static, shared and object libraries, from a C project and from one that has only C++.
source "$(dirname "$0")/common.sh"
need "${CXX:-c++}"
install_package

check_kinds() {
    local language=$1 types=("${@:2}") type
    copy_project kinds
    cp "$here/consumer/main.c" "$project"
    succeeds configure -DLANGUAGE="$language" -DTYPES="$(IFS=';' && echo "${types[*]}")" \
        -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
    succeeds build
    for type in "${types[@]}"; do
        prints "2.718282 0.540302" "$binary/${type}_app"
    done
    succeeds grep -- '"command".* -O2 .*wave\.c' "$binary/compile_commands.json"
    succeeds "$CMAKE" --install "$binary" --prefix "$binary/installed"
    succeeds ls "$binary/installed/include/"{growth,wave}.h
}

check_kinds C STATIC SHARED OBJECT
check_kinds CXX STATIC
