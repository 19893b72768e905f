#!/bin/sh
# Lints the Verilog once for each chip, with every warning fatal. Exits 77 without Verilator.
set -eu
cd "$(dirname "$0")"
command -v verilator >/dev/null || exit 77

sed -n 's/^ *CHIP == "\([a-z0-9_]*\)".*/\1/p' segsim_chip.v | while read -r chip; do
    echo "lint $chip"
    verilator --lint-only -Wall --default-language 1364-2005 --top-module segsim_chip \
        -GCHIP="\"$chip\"" ./*.v
done
