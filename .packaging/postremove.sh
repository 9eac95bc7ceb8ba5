#!/bin/sh
# Has systemd forget the service. The store and its user stay, even after a purge.
set -e

# dpkg passes what it is doing, and rpm how many versions are left.
case "$1" in
  remove | 0) ;;
  purge) systemctl --no-reload disable permctl.service 2> /dev/null || true ;; # it complains that the unit is gone
  *) exit 0 ;;
esac

[ -d /run/systemd/system ] || exit 0
systemctl daemon-reload || true
