version: 1
instance:
  deployment: standalone
  tenant_slots: 5
  tier3_slots: 1
  clusters: 1
workspaces:
  shop:
    marketplace: true
    tenants:
      acme:
        tier: 2
        rbac: true
        active: true
      trial:
        tier: 2
        rbac: true
        active: true
  Straße 7:
    marketplace: false
roles:
  Help Desk:
    description: Help desk
    permissions:
      workspace: R
      database: R
      content: RU
      live-datasource: R
      files: RU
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
  contractor@example.com:
    role: Developer
    workspaces:
      shop:
        permissions:
          live-datasource: R
          export: off
        tenants:
          acme:
            role: Readonly
            permissions:
              tenant-backups: CR
  Deploy@example.com:
    name: Deploy bot
    role: Readonly
  dev@example.com:
    role: Developer
    workspaces:
      shop:
        tenants:
          trial:
            role: Help Desk
            permissions:
              tenant-deploy: off
  finance@example.com:
    role: Billing
  on-leave@example.com:
    role: Suspended
    workspaces:
      Straße 7:
        permissions:
          workspace: R
          database: CRUD
  ops@example.com:
    role: Admin
  owner@example.com:
    name: Instance owner
    role: Admin
  support@example.com:
    role: Help Desk
    workspaces:
      shop:
        permissions:
          live-datasource: RU
