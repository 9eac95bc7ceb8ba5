#!/bin/sh
# Builds the team of team.yaml with single commands, in the store that PERMCTL_STORE names.
set -e

permctl instance set --tenant-slots 5
permctl workspace create shop --marketplace
permctl workspace create payroll
permctl workspace create sandbox
permctl tenant create acme -w shop --tier 2 --rbac
permctl tenant create globex -w shop --tier 3 --proxy-url https://proxy.example.com
permctl tenant create trial -w shop --active=false

permctl role create Support content=RU tenant-impersonate=on --from Readonly \
  --description "Reads everything and corrects customer records"
permctl role create "Release Bot" --empty --description "Cuts releases and deploys them from CI"
permctl role set "Release Bot" workspace=R releases=CR tenant-center=R tenant-backups=CR \
  tenant-deploy=on tenant-metadata-api=on

permctl member invite owner@example.com --role Admin --name "Instance owner"
permctl member invite ops@example.com --role Admin
permctl member invite dev@example.com contractor@example.com on-leave@example.com --role Developer
permctl member invite support@example.com --role Support
permctl member invite ci@example.com --role "Release Bot"
permctl member invite finance@example.com --role Billing

permctl perms bulk-edit workspace=none -m dev -m contractor -w payroll --yes
permctl perms set contractor live-datasource-=CUD export=off -w shop --reason "no production writes"
permctl assign Readonly contractor -w shop -t acme
permctl perms set contractor tenant-backups=CR -w shop -t acme
permctl perms set support live-datasource+=U -w shop
permctl perms set on-leave workspace=R database=full -w sandbox
permctl assign Suspended on-leave
