# Shared by the project's scripts, which source it. Every message goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
tool_packages=(g++ cmake ninja-build libboost-dev libgmp-dev libmpfr-dev libfmt-dev libcli11-dev)

# Installs those of the named packages that are missing on Debian and Ubuntu, and lists them all elsewhere.
require_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "This needs your system's equivalents of these Debian packages: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        # Any version of Boost's headers will do, and installing a second would remove the first.
        [[ $package == libboost-dev && -e /usr/include/boost/version.hpp ]] && continue
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    echo "Installing the missing packages: ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    { "${as_root[@]}" apt-get update -qq &&
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"; } \
        </dev/null >&2 || echo "Could not install them; trying to build with what is here." >&2
}

# Builds the named targets in build/examples, silently if they are up to date.
build_examples() {
    local folder=$root/build/examples
    mkdir -p "$folder"
    (
        if command -v flock >/dev/null; then flock 9; fi
        if [[ ! -f $folder/build.ninja ]]; then
            require_packages "${tool_packages[@]}"
            cmake -S "$root" -B "$folder" -G Ninja -DCMAKE_CXX_FLAGS=-O2 -DPNMODES_BUILD_EXAMPLES=ON >&2
        fi
        if [[ $(ninja -C "$folder" -n "$@") != *"no work to do"* ]]; then
            ninja -C "$folder" -j "$jobs" "$@" >&2
        fi
    ) 9>"$folder/lock"
}

# Prepares a folder for the tests; the other arguments go to CMake. Debian's own Python is the one that sees its packages.
configure_tests() {
    local python=()
    require_packages "${tool_packages[@]}" catch2 git python3-numpy python3-sympy
    if /usr/bin/python3 -c 'import numpy, sympy' 2>/dev/null; then python=(-DPython3_EXECUTABLE=/usr/bin/python3); fi
    cmake -S "$root" -B "$1" -G Ninja -DPNMODES_BUILD_TESTS=ON "${python[@]}" "${@:2}" >&2
}
