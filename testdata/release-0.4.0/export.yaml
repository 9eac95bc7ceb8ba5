version: 1
instance:
  deployment: cloud
  tenant_slots: 5
  tier3_slots: 1
  clusters: 0
workspaces:
  birch:
    marketplace: false
  payroll:
    marketplace: false
  sandbox:
    marketplace: false
  shop:
    marketplace: true
    tenants:
      acme:
        tier: 2
        rbac: true
        active: true
      globex:
        tier: 3
        rbac: false
        proxy_url: "https://proxy.example.com"
        active: true
      trial:
        tier: 1
        rbac: false
        active: false
roles:
  Release Bot:
    description: Cuts releases and deploys them from CI
    permissions:
      workspace: R
      releases: CR
      tenant-center: R
      tenant-backups: CR
      tenant-deploy: on
      tenant-metadata-api: on
  Support:
    description: Reads everything and corrects customer records
    permissions:
      workspace: R
      database: R
      content: RU
      live-datasource: R
      files: R
      api: R
      functions: R
      tasks: R
      middleware: R
      addons: R
      services: R
      ai-tools: R
      realtime: R
      workflow-tests: R
      request-history: R
      settings: R
      logs: R
      releases: R
      tenant-center: R
      tenant-logs: on
      tenant-impersonate: on
members:
  agency@example.com:
    role: Readonly
    starting: 2027-01-11
    until: 2027-04-01
    workspaces:
      birch:
        permissions:
          workspace: none
      payroll:
        permissions:
          workspace: none
      sandbox:
        permissions:
          workspace: none
  ci@example.com:
    role: Release Bot
    workspaces:
      birch:
        permissions:
          workspace: none
  contractor@example.com:
    role: Developer
    workspaces:
      birch:
        permissions:
          workspace: none
      payroll:
        permissions:
          workspace: none
      shop:
        permissions:
          workspace: none
          live-datasource: R
          export: off
        tenants:
          acme:
            role: Readonly
            permissions:
              tenant-backups: CR
  dev@example.com:
    role: Developer
    workspaces:
      payroll:
        permissions:
          workspace: none
  finance@example.com:
    role: Billing
    workspaces:
      birch:
        permissions:
          workspace: none
  hire@example.com:
    role: Developer
    starting: 2027-01-04
    workspaces:
      birch:
        permissions:
          workspace: none
      payroll:
        permissions:
          workspace: none
  late@example.com:
    role: Developer
    workspaces:
      payroll:
        permissions:
          workspace: none
  on-leave@example.com:
    role: Suspended
    workspaces:
      birch:
        permissions:
          workspace: none
      sandbox:
        permissions:
          workspace: R
          database: CRUD
  ops@example.com:
    role: Admin
  owner@example.com:
    name: Instance owner
    role: Admin
  support@example.com:
    role: Support
    workspaces:
      birch:
        permissions:
          workspace: none
      shop:
        permissions:
          live-datasource: RU
