# Sourced by the other scripts. Sets $root and $bin, and defines the steps of setting up.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv
bin=$venv/bin

# Each shared library that Qt's wheels expect of a Linux system, with its Debian package.
qt_libraries=(
    libEGL.so.1:libegl1 libGL.so.1:libgl1 libdbus-1.so.3:libdbus-1-3
    libfontconfig.so.1:libfontconfig1 libglib-2.0.so.0:libglib2.0-0 libxkbcommon.so.0:libxkbcommon0
)
qt_display_libraries=(
    libX11-xcb.so.1:libx11-xcb1 libxcb-cursor.so.0:libxcb-cursor0 libxcb-icccm.so.4:libxcb-icccm4
    libxcb-image.so.0:libxcb-image0 libxcb-keysyms.so.1:libxcb-keysyms1
    libxcb-randr.so.0:libxcb-randr0 libxcb-render-util.so.0:libxcb-render-util0
    libxcb-shape.so.0:libxcb-shape0 libxcb-sync.so.1:libxcb-sync1 libxcb-xfixes.so.0:libxcb-xfixes0
    libxcb-xkb.so.1:libxcb-xkb1 libxkbcommon-x11.so.0:libxkbcommon-x11-0
)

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

# Takes library:package pairs. Fails if any is missing and cannot be installed.
prepare_qt() {
    [[ $(uname) == Linux ]] || return 0
    local pair libraries=() packages=()
    for pair in "$@"; do
        if ! "$bin/python" -S -c 'import ctypes, sys; ctypes.CDLL(sys.argv[1])' "${pair%:*}" 2>/dev/null; then
            libraries+=("${pair%:*}")
            packages+=("${pair#*:}")
        fi
    done
    if ! has_font; then
        libraries+=("a font")
        packages+=(fonts-dejavu-core)
    fi
    ((${#packages[@]})) || return 0
    say "Qt needs: ${libraries[*]}"
    install_packages "${packages[@]}"
}
