#!/usr/bin/env bash
# Gradescope runs this once, when it builds the autograder's image.
set -euo pipefail
cd "$(dirname "$0")"

if [ -d crate ]; then
    export PATH="$PATH:$HOME/.cargo/bin"
    if ! command -v cargo >/dev/null; then
        apt-get update
        apt-get install -y build-essential ca-certificates curl
        curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal
    fi
    cargo install --locked --path crate --root .
    rm -rf crate/target
fi
chmod +x bin/parsegrade
[ ! -d lib ] || chmod +x lib/*

# A package that cannot run must fail here, and not on the first submission.
bash parsegrade.sh template "$(cat exercise-path)" >/dev/null
