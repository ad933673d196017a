# shellcheck shell=bash
# What the tests of builds share. frobgen_add_script_test gives them the upper-case variables.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=${here%/tests/cmake}
work="$SCRATCH/with spaces"
project="$work/a project"
binary="$work/its build"
prefix="$work/moved prefix"
log="$SCRATCH/log"

unset MAKEFLAGS CMAKE_BUILD_TYPE CMAKE_GENERATOR CFLAGS CXXFLAGS LDFLAGS DESTDIR
rm -rf "${SCRATCH:?}"
mkdir -p "$work"
: >"$log"

fail() {
    cat "$log"
    echo "FAILED: $*"
    exit 1
}

# CI installs every tool, so there a test may not be skipped for the lack of one.
need() {
    local tool
    for tool in "$@"; do
        if ! command -v "$tool" >/dev/null; then
            [[ -z ${FROBGEN_NO_SKIPS:-} ]] || fail "$tool is not installed"
            echo "skipped: $tool is not installed"
            exit 77
        fi
    done
}

use_build_tool() {
    need "$1"
    case $1 in
    make) export CMAKE_GENERATOR="Unix Makefiles" ;;
    ninja) export CMAKE_GENERATOR=Ninja ;;
    esac
}

succeeds() {
    "$@" >"$log" 2>&1 || fail "$*"
}

# fails_saying TEXT COMMAND...
fails_saying() {
    if "${@:2}" >"$log" 2>&1; then
        fail "this should have failed: ${*:2}"
    fi
    log_holds "$1"
}

# one_error TEXT COMMAND...: CMake fails with a single error.
one_error() {
    fails_saying "$@"
    [[ $(grep -c '^CMake Error' "$log") == 1 ]] || fail "expected just one error"
}

# CMake wraps its messages, so line ends count as spaces.
log_holds() {
    [[ $(tr -s ' \n' ' ' <"$log") == *"$1"* ]] || fail "expected to read: $1"
}

prints() {
    succeeds "${@:2}"
    [[ $(<"$log") == "$1" ]] || fail "expected ${*:2} to print $1"
}

# Installs in one place and moves to $prefix. Naming the component spares install_manifest.txt.
install_package() {
    succeeds "$CMAKE" --install "$FROBGEN_BUILD" --config "$FROBGEN_CONFIG" \
        --component Unspecified --prefix "$work/prefix"
    mv "$work/prefix" "$prefix"
    export CMAKE_PREFIX_PATH=$prefix
}

# Starts afresh from a copy of a project in this folder.
copy_project() {
    rm -rf "$project" "$binary"
    cp -R "$here/$1" "$project"
    cp -R "$here/specs" "$project/the specs"
}

# copy_frobgen FOLDER: what a subproject needs.
copy_frobgen() {
    mkdir -p "$1"
    cp -R "$root"/{CMakeLists.txt,catalog,generator,runtime,templates} "$1"
}

# use_quick_compiler whole|borrowed: makes `cc` quick_cc.sh. It cannot borrow this build's objects
# if they were compiled with flags that the link would need too.
use_quick_compiler() {
    mkdir "$work/tools"
    ln -s "$here/quick_cc.sh" "$work/tools/cc"
    export PATH="$work/tools:$PATH" CALLS="$work/calls" REAL_CC=$CC OBJECTS=
    unset CC
    local cache="$FROBGEN_BUILD/CMakeCache.txt"
    if [[ $1 == borrowed ]] && ! grep -Eq '^CMAKE_C_FLAGS:.*-[fm-]' "$cache"; then
        OBJECTS="$FROBGEN_BUILD/CMakeFiles/frobgen_core.dir"
    fi
}

# The examples refer to each other and to generated/, so all are copied.
copy_example() {
    cp -R "$root"/{examples,generated} "$work"
    project="$work/examples/$1"
}

configure() {
    "$CMAKE" -S "$project" -B "$binary" "$@"
}

build() {
    "$CMAKE" --build "$binary" --parallel 4 "$@"
}

# regenerates STEMS WHEN: a build runs frobgen on just these specs, and the next on none.
regenerates() {
    local wanted stems
    for wanted in "$1" ""; do
        succeeds build
        stems=$(sed -n 's/.*Generating \([a-z]*\)\.c and.*/\1/p' "$log" | sort | xargs)
        [[ $stems == "$wanted" ]] || fail "$2: generated \"$stems\", expected \"$wanted\""
    done
}

# Configures consumer/ with options that make it a parent of frobgen, and checks that frobgen has
# kept to itself.
configure_parent() {
    copy_project consumer
    succeeds configure -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "$@"
    grep -q '^CMAKE_BUILD_TYPE:STRING=$' "$binary/CMakeCache.txt" || fail "the build type was set"
    succeeds "$CTEST" --test-dir "$binary" -N
    log_holds "Total Tests: 0"
    succeeds "$CMAKE" --install "$binary" --prefix "$prefix"
    [[ ! -e $prefix ]] || fail "frobgen added install rules"
    succeeds grep '"command".*/app\.dir/' "$binary/compile_commands.json"
    if grep -Eq -- ' -(w|O|D|std=gnu11|f|Wconversion|isystem)' "$log"; then
        fail "frobgen added flags to its parent"
    fi
}
