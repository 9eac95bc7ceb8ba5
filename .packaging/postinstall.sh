#!/bin/sh
# Makes the server's user and folder. The service stays off until someone enables it.
set -e
if ! getent passwd permctl > /dev/null; then
  useradd --system --user-group --home-dir /var/lib/permctl --no-create-home --shell /usr/sbin/nologin permctl
fi
install -d -o permctl -g permctl -m 0700 /var/lib/permctl
if [ -d /run/systemd/system ]; then
  systemctl daemon-reload
fi
