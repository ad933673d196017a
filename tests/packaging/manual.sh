#!/usr/bin/env bash
# The installed manual page is typeset with no warning.
source "$(dirname "$0")/../cmake/common.sh"
need groff
install_package
prints "" groff -man -ww -z "$prefix/share/man/man1/frobgen.1"
