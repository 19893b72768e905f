#!/usr/bin/env bash
# Installs a .deb, and uses it as its user would. It changes the system, so only fresh.sh runs it.
# Usage: try_package.sh DEB
set -euo pipefail

install() {
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# A minimal root may be set to leave out documentation.
rm -f /etc/dpkg/dpkg.cfg.d/excludes
apt-get update -qq
if apt-get install --simulate "$1" | grep -E '^Inst [^ ]*-dev '; then
    echo "A plain installation would bring in the -dev packages above." >&2
    exit 1
fi
install "$1"

cd "$(mktemp -d)"
manual=/usr/share/doc/segsim
ls $manual/README.md $manual/notices.txt $manual/docs/blank-panel.md /usr/share/segsim/*.schema.json
segsim run $manual/scenarios/demos --engine both
segsim replay $manual/examples/captures/heater.sr --gif heater.gif | grep 'chip  *sm1623b'
[[ $(head -c 6 heater.gif) == GIF89a ]]

install xvfb xauth xdotool
xvfb-run -a bash -c 'segsim view --for 3s --png cooker.png &
    timeout 20 xdotool search --sync --name segsim && wait $!'
[[ -s cooker.png ]]
