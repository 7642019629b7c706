# Sourced by the other scripts. Sets $root and $bin, and defines the steps of setting up.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv
bin=$venv/bin

say() { printf '%s\n' "$*" >&2; }

# Given --help, prints the comment at the top of the running script, and exits.
help_if_asked() {
    case " $* " in *" --help "* | *" -h "*)
        sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
        exit
        ;;
    esac
}

has_display() { [[ $(uname) != Linux || -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]]; }

# Installs Debian packages as root; otherwise says how to, and fails.
install_packages() {
    if [[ $(id -u) == 0 ]] && command -v apt-get >/dev/null; then
        say "Installing $*"
        apt-get update -qq >&2 || true
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
        return
    fi
    say "These system packages are missing. On Debian or Ubuntu, install them with:"
    say "    sudo apt-get install $*"
    return 1
}

find_python() {
    local python
    for python in ${PYTHON:+"$PYTHON"} python3 python3.{14,13,12,11} python; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            printf '%s\n' "$python"
            return
        fi
    done
    say "Cristae needs Python 3.11 or later. Install it, or set PYTHON to its path."
    return 1
}

# What an installation depends on. The folder counts, for a venv cannot be moved.
installation() { printf '%s\n' "$root" && cat "$root/pyproject.toml"; }

prepare_python() {
    local python stamp=$venv/installed-from
    if [[ -f $stamp && $(head -n 1 "$stamp") != "$root" ]] ||
        ! { [[ -x $bin/pip ]] && "$bin/python" -c '' 2>/dev/null; }; then
        python=$(find_python)
        if ! "$python" -c 'import ensurepip' 2>/dev/null; then
            install_packages "$("$python" -c 'import sys; print("python3.%d-venv" % sys.version_info[1])')"
        fi
        say "Making $venv"
        "$python" -m venv --clear "$venv"
    fi
    if [[ ! -f $stamp || $(installation) != "$(cat "$stamp")" ]]; then
        say "Installing Cristae and its dependencies"
        (cd "$root" && "$bin/python" -m pip install --quiet --disable-pip-version-check -e '.[dev]' >&2)
        installation >"$stamp"
    fi
}

has_font() {
    if command -v fc-list >/dev/null; then
        [[ -n $(fc-list) ]]
    else
        [[ -n $(find /usr/share/fonts -name '*.[ot]tf' -print -quit 2>/dev/null) ]]
    fi
}

# Takes the uses that qt_libraries.tsv names. Fails if a library is missing and cannot be installed.
prepare_qt() {
    [[ $(uname) == Linux ]] || return 0
    local library use package libraries=() packages=()
    while read -r library use package _; do
        [[ " $* " == *" $use "* ]] || continue
        if ! "$bin/python" -S -c 'import ctypes, sys; ctypes.CDLL(sys.argv[1])' "$library" 2>/dev/null; then
            libraries+=("$library")
            packages+=("$package")
        fi
    done <"$root/resources/cristae_resources/qt_libraries.tsv"
    if ! has_font; then
        libraries+=("a font")
        packages+=(fonts-dejavu-core)
    fi
    ((${#packages[@]})) || return 0
    say "Qt needs: ${libraries[*]}"
    install_packages "${packages[@]}"
}

run_tests() {
    cd "$root" || return
    OPENBLAS_NUM_THREADS=1 QT_QPA_PLATFORM=offscreen "$bin/python" -m pytest \
        --numprocesses auto --maxprocesses 4 --dist worksteal "$@"
}
