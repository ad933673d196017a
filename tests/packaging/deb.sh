#!/usr/bin/env bash
# The Debian package holds what it should, and depends on the libraries that the program loads.
source "$(dirname "$0")/../cmake/common.sh"
need dpkg-deb dpkg-shlibdeps file readelf
cd "$work"
succeeds "$(dirname "$CMAKE")/cpack" --config "$FROBGEN_BUILD/CPackConfig.cmake" \
    -C "$FROBGEN_CONFIG" -B "$SCRATCH/package"
package=("$SCRATCH"/package/frobgen_*.deb)

succeeds dpkg-deb --extract "${package[0]}" tree
succeeds ls tree/usr/share/{man/man1/frobgen.1.gz,bash-completion/completions/frobgen} \
    tree/usr/share/{doc/frobgen/{copyright,spec.md},cmake/frobgen/frobgenConfig.cmake}
succeeds tree/usr/bin/frobgen generate "$root/examples/bessel.lua" -o "$root/generated" --check

depends=$(dpkg-deb --field "${package[0]}" Depends)
libraries=$(readelf --dynamic tree/usr/bin/frobgen | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p')
[[ $libraries == *flint* ]] || fail "the program loads only $libraries"
for library in $libraries; do
    owners=$(dpkg --search "*/$(cc -dumpmachine)/$library" | cut -d: -f1)
    [[ ", $depends," =~ ", $owners"[\ ,] ]] || fail "$library is in $owners, not among $depends"
done
