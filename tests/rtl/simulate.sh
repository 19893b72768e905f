#!/bin/sh
# Runs bench.v on one chip in Icarus Verilog.
# Usage: simulate.sh CHIP WORK_DIR [-DMACRO]... SOURCE...
set -eu
# shellcheck source=tests/rtl/common.sh
. "$(dirname "$0")/common.sh"
need iverilog vvp

iverilog -g2005 -s bench -P "bench.CHIP=\"$chip\"" -o bench.vvp "$@" "$here/bench.v"
vvp -n bench.vvp | tee bench.log
grep -qx PASS bench.log
