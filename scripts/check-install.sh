#!/usr/bin/env bash
# Installs from git and from the packaged crate, and runs each binary in an empty folder.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# Both installs reuse the dependencies that are already built.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$repository/target}"

check() {
    local name=$1
    shift
    cargo install --locked --root "$scratch/$name" "$@"
    mkdir "$scratch/$name/empty"
    (cd "$scratch/$name/empty" && ../bin/blastoff run >/dev/null && test -s out/report.html)
    echo "The install from $name works."
}

# This installs the last commit, not the working tree.
check git --git "file://$repository" blastoff

cd "$repository"
cargo package --locked --no-verify --allow-dirty
version=$(cargo pkgid | sed 's/.*[#@]//')
tar -xzf "$CARGO_TARGET_DIR/package/blastoff-$version.crate" -C "$scratch" --touch
check package --path "$scratch/blastoff-$version"
