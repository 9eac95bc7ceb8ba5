#!/bin/sh
# Stops the server when the package is removed. Through an upgrade it goes on running.
set -e

# dpkg passes what it is doing, and rpm how many versions will be left.
case "$1" in
  remove) ;;
  0) systemctl --no-reload disable permctl.service || true ;; # rpm has no purge to do it in
  *) exit 0 ;;
esac

[ -d /run/systemd/system ] || exit 0
# Debian's helper obeys policy-rc.d.
if command -v deb-systemd-invoke > /dev/null; then
  deb-systemd-invoke stop permctl.service || true
else
  systemctl stop permctl.service || true
fi
