#!/usr/bin/env bash
# A C compiler for builds of the generator inside tests. It notes each call in $CALLS, and runs
# $REAL_CC without optimising. If $OBJECTS is the folder of an earlier build's objects, it compiles
# only main.c, base/ and the embedded files, and takes the rest from there.
echo "$*" >>"$CALLS"

previous=
for word in "$@"; do
    case $previous in
    -c) source=$word ;;
    -o) object=$word ;;
    -MF) depfile=$word ;;
    esac
    previous=$word
done

earlier="$OBJECTS/generator/${source##*/generator/}.o"
if [[ -n $OBJECTS && -f $earlier && $source != */generator/base/* ]]; then
    echo "$object:" >"$depfile"
    exec cp "$earlier" "$object"
fi
exec "$REAL_CC" "$@" -O0
