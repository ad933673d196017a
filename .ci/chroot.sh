# shellcheck shell=bash
# The stages of .ci/run that use a new Debian system, made by debootstrap. They need root. They
# mount nothing, so they also show that frobgen does without /proc.

apt_mirror() {
    apt-get indextargets --format "\$(REPO_URI)" "Label: Debian" | sed -n 1p
}

# All that needs this machine's apt. It sets FROBGEN_MIRROR to where that gets Debian from.
prepare_for_chroots() {
    [[ $(id -u) == 0 ]] || stop "a chroot needs root"
    require_only debootstrap
    if [[ -z ${FROBGEN_MIRROR:=$(apt_mirror)} ]]; then
        apt-get -q update || true # another source may be out of reach
        FROBGEN_MIRROR=$(apt_mirror)
    fi
    [[ -n $FROBGEN_MIRROR ]] || stop "apt knows no Debian mirror; name one in FROBGEN_MIRROR"
    export FROBGEN_MIRROR
}

# debootstrap has mounts of its own while it runs, which an interrupt could leave behind.
remove_systems() {
    if grep -qF " $systems/" /proc/mounts; then
        say "Leaving $systems, which has something mounted in it"
    else
        rm -rf --one-file-system "$systems"
    fi
}

# make_system SUITE: the least of Debian in $systems/main, reaching its mirror as this machine does.
make_system() {
    prepare_for_chroots
    systems=$(mktemp -d /var/tmp/frobgen.XXXXXX)
    trap remove_systems EXIT

    say "Making a Debian $1 system"
    local root=$systems/main
    mkdir -p "$root"/etc/{apt/apt.conf.d,dpkg/dpkg.cfg.d}
    echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/throwaway"
    apt-config dump --no-empty Acquire::{http,https,Check-Date,Check-Valid-Until,Languages} \
        >"$root/etc/apt/apt.conf.d/outside"
    echo 'Acquire::Retries "3";' >>"$root/etc/apt/apt.conf.d/outside"
    quietly debootstrap --variant=minbase "$1" "$root" "$FROBGEN_MIRROR"
    cp /etc/hosts "$root/etc"
}

# inside SYSTEM COMMAND: runs a shell command there, with only the proxies of this environment.
inside() {
    local name proxies=()
    for name in http_proxy https_proxy no_proxy; do
        [[ -z ${!name:-} ]] || proxies+=("$name=${!name}")
    done
    env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/root DEBIAN_FRONTEND=noninteractive \
        "${proxies[@]}" chroot "$systems/$1" bash -euc "$2"
}

install_inside() {
    quietly inside "$1" "apt-get install -y --no-install-recommends ${*:2}"
}

# copy_into SYSTEM FOLDER PATH...
copy_into() {
    mkdir -p "$systems/$1/$2"
    tar -c --anchored --exclude='./build*' --exclude=./.git "${@:3}" | tar -x -C "$systems/$1/$2"
}

# The frobgen on that system's PATH writes generated/ as it is here, byte for byte.
regenerates_inside() {
    copy_into "$1" home/user ./examples
    # shellcheck disable=SC2016 # for the shell inside
    quietly inside "$1" 'cd /home/user
        for spec in examples/*.lua; do frobgen generate "$spec" -o generated; done'
    diff --recursive generated "$systems/$1/home/user/generated"
}

# Debian 13 has FLINT 3 and GCC 14. The package that is built there is installed on a second system,
# where only its stated dependencies can make it work.
stage_flint3() {
    make_system trixie
    quietly inside main "apt-get update"
    cp -a "$systems/main" "$systems/bare"
    copy_into main frobgen .

    # Depending on what it inlines, GCC mistakes the size of FLINT's arrays of one structure.
    local flags="-Werror -Wno-error=stringop-overflow -Wno-error=stringop-overread"
    say "Building with ./run demo and warnings as errors"
    quietly inside main "CFLAGS='$flags' /frobgen/run demo"
    say "Running ./run test, then packing"
    inside main "FROBGEN_NO_SKIPS=1 /frobgen/run test"
    install_inside main dpkg-dev file
    quietly inside main "cd /frobgen/build && cpack && mv frobgen_*.deb /frobgen.deb"
    inside main "rm -r /frobgen"

    say "Installing the package alone, and comparing its output with generated/"
    cp "$systems/main/frobgen.deb" "$systems/bare"
    install_inside bare /frobgen.deb
    inside bare "dpkg-query --show --showformat='\${Depends}\n' frobgen"
    regenerates_inside bare

    say "Building examples/cmake/ with the installed package"
    install_inside main /frobgen.deb
    copy_into main home/user ./examples
    quietly inside main "cd /home/user && cmake -S examples/cmake -B build && cmake --build build"
    inside main /home/user/build/app | grep -F " 7.65197686557966"
}

# fresh [SUITE [USER]]: the README's two commands on a system with nothing installed. A user other
# than root is made, and given sudo.
stage_fresh() {
    local user=${2:-root} command
    make_system "${1:-trixie}"
    copy_into main frobgen .
    if [[ $user != root ]]; then
        quietly inside main "apt-get update"
        install_inside main sudo
        inside main "useradd --create-home $user && chown -R $user /frobgen"
        echo "$user ALL=(ALL) NOPASSWD:SETENV: ALL" >"$systems/main/etc/sudoers.d/$user"
    fi
    for command in demo test; do
        say "./run $command as $user, at $SECONDS s"
        inside main "cd /frobgen && runuser -u $user -- ./run $command"
    done
}
