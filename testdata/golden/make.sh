#!/bin/sh
# Makes format1.session, which holds every kind of value and object, and its
# export, with the jsctl on PATH. Once format 1 is released neither file may change.
set -eu
golden=$(cd "$(dirname "$0")" && pwd)
# A sentinel notes the folder that its code came from, which should be nobody's.
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cp "$golden"/*.jac "$work"
cd "$work"
run() { jsctl -f format1.session "$@" >/dev/null; }

run sentinel register -name town classic.jac
run alias register town -value active:graph
run walker run bus
run walker spawn create idle
run global sentinel set
run global set motto -value onward
run config set CONFIG_EXAMPLE -value on
run user create reader@example.com -password "not a real password"
guest=$(jsctl -f format1.session master create guest | grep -o 'urn:uuid:[-0-9a-f]*' | head -n 1)
run object perms set town -mode read_only
run share object -receiver "$guest" -objs '["town"]'
run sentinel register -name shelves modern.jac
run walker run fill
run global set motto -value upward
run global set motto -value downward
run undo
run session compact -keep_undo true
run session export format1.json
chmod 644 format1.session format1.json
mv format1.session format1.json "$golden"
