#!/bin/sh
# Makes the server's user and folder, and after an upgrade restarts a server that is running.
# The service stays off until someone enables it.
set -e
if ! getent passwd permctl > /dev/null; then
  useradd --system --user-group --home-dir /var/lib/permctl --no-create-home --shell /usr/sbin/nologin permctl
fi
install -d -o permctl -g permctl -m 0700 /var/lib/permctl

[ -d /run/systemd/system ] || exit 0
systemctl daemon-reload || true

# dpkg passes what it is doing and the version from before, and rpm how many versions are installed.
case "$1" in
  configure) [ -n "${2:-}" ] || exit 0 ;;
  1) exit 0 ;;
esac
# Debian's helper obeys policy-rc.d. A server that does not start must not leave the package half installed.
if command -v deb-systemd-invoke > /dev/null; then
  deb-systemd-invoke try-restart permctl.service || true
else
  systemctl try-restart permctl.service || true
fi
