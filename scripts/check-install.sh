#!/usr/bin/env bash
# Installs the wheel, and from git and from the packaged crate, and runs each in an empty folder.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The builds reuse the dependencies that are already built.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$repository/target}"

check() {
    local name=$1
    shift
    cargo install --locked --root "$scratch/$name" "$@"
    mkdir "$scratch/$name/empty"
    (cd "$scratch/$name/empty" && ../bin/blastoff run >/dev/null && test -s out/report.html)
    echo "The install from $name works."
}

check_python() {
    local name=$1
    python3 -m venv "$scratch/$name"
    "$scratch/$name/bin/pip" install --quiet --disable-pip-version-check "$2" pandas
    mkdir "$scratch/$name/empty"
    (
        cd "$scratch/$name/empty"
        # With nothing else on the path, there is no Rust, cmake or solver to lean on.
        export PATH="$scratch/$name/bin"
        python "$repository/scripts/check_wheel.py" "$repository"
        blastoff run >/dev/null
        test -s out/report.html
    )
    echo "The install from $name works."
}

check_python wheel "$repository"/dist/blastoff-*.whl

# These install the last commit, not the working tree.
check_python pip-git "git+file://$repository"
check git --git "file://$repository" blastoff

cd "$repository"
cargo package --locked --no-verify --allow-dirty
version=$(cargo pkgid | sed 's/.*[#@]//')
tar -xzf "$CARGO_TARGET_DIR/package/blastoff-$version.crate" -C "$scratch" --touch
check package --path "$scratch/blastoff-$version"
