#!/bin/sh
# Installs what the build lacks, or prints the one command that does.
# Arguments name extras: cbc, chromium, java, npm, venv.
set -eu

if ! command -v cargo >/dev/null; then
    echo "Rust 1.95 or later is needed: see https://rustup.rs" >&2
    exit 1
fi

has_libclang() {
    [ -n "${LIBCLANG_PATH:-}" ] || [ "$(uname)" = Darwin ] && return
    for file in /usr/lib/llvm*/lib/libclang.so* /usr/lib/llvm*/lib/libclang-[0-9]*.so* \
        /usr/lib*/libclang.so* /usr/local/lib/libclang.so*; do
        [ -e "$file" ] && return
    done
    return 1
}

# Each package by its name under apt, then dnf, then Homebrew.
apt="" dnf="" brew=""
need() { apt="$apt $1" dnf="$dnf $2" brew="$brew $3"; }
command -v cmake >/dev/null || need cmake cmake cmake
command -v c++ >/dev/null || need g++ gcc-c++ gcc
has_libclang || need libclang-dev clang-devel llvm
for extra in "$@"; do
    case $extra in
    cbc) pkg-config --exists cbc 2>/dev/null || need "coinor-libcbc-dev pkg-config" coin-or-Cbc-devel cbc ;;
    chromium) command -v chromium >/dev/null || need chromium chromium chromium ;;
    java) command -v java >/dev/null || need default-jre-headless java-latest-openjdk-headless openjdk ;;
    npm) command -v npm >/dev/null || need npm npm node ;;
    venv) python3 -c 'import ensurepip' 2>/dev/null || need python3-venv python3 python ;;
    esac
done
[ -n "$apt" ] || exit 0

if command -v apt-get >/dev/null; then
    install="echo Installing$apt && apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq$apt"
    if [ "$(id -u)" = 0 ]; then
        sh -c "$install" >&2 && exit 0
    elif command -v sudo >/dev/null && { [ -t 0 ] || sudo -n true 2>/dev/null; }; then
        sudo sh -c "$install" >&2 && exit 0
    fi
    command="sudo apt-get update && sudo apt-get install$apt"
elif command -v dnf >/dev/null; then
    command="sudo dnf install$dnf"
else
    command="brew install$brew"
fi
printf 'Something that the build needs is missing. Run this, then make again:\n  %s\n' "$command" >&2
exit 1
