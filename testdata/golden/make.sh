#!/bin/sh
# Makes format1.session, which holds every kind of value and object, and its
# export, with the jsctl on PATH. Once format 1 is released neither file may change.
set -eu
cd "$(dirname "$0")"
rm -f format1.session format1.json
run() { jsctl -f format1.session "$@" >/dev/null; }

run sentinel register -name town classic.jac
run alias register town -value active:graph
run walker run bus
run walker spawn create idle
run global set motto -value onward
run config set CONFIG_EXAMPLE -value on
run user create reader@example.com -password "not a real password"
run master create guest
run object perms set town -mode read_only
run sentinel register -name shelves modern.jac
run walker run fill
run global set motto -value upward
run global set motto -value downward
run undo
run session compact -keep_undo true
run session export format1.json
chmod 644 format1.session format1.json
