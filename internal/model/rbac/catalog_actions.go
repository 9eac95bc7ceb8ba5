package rbac

var actions = [...]Action{
	{
		Name: "workspace.enter", Phrase: "enter the workspace", Place: AtWorkspace,
		Needs: []Grant{{PermWorkspace, Read}},
	},
	{
		Name: "workspace.create", Phrase: "create a workspace", Place: AtInstance,
		Needs:      []Grant{{PermWorkspace, Create}},
		Conditions: []Condition{NoVisibleCluster},
	},
	{
		Name: "workspace.edit", Phrase: "edit the workspace's details", Place: AtWorkspace,
		Needs: []Grant{{PermWorkspace, Update}}, UINeeds: []Grant{{PermSettings, Read}, {PermSettings, Update}},
	},
	{
		Name: "workspace.import", Phrase: "import a workspace export", Place: AtWorkspace,
		Needs: []Grant{{PermWorkspace, Update}},
	},
	{
		Name: "workspace.delete", Phrase: "delete the workspace", Place: AtWorkspace,
		Needs: []Grant{{PermWorkspace, Delete}, {PermSettings, Update}}, UINeeds: []Grant{{PermSettings, Read}},
		Conditions: []Condition{NoActiveTenants},
	},
	{
		Name: "table.create", Phrase: "create tables", Place: AtEnvironment,
		Needs: []Grant{{PermDatabase, Create}}, UINeeds: []Grant{{PermDatabase, Read}},
	},
	{
		Name: "table.alter", Phrase: "change table schemas", Place: AtEnvironment,
		Needs: []Grant{{PermDatabase, Update}}, UINeeds: []Grant{{PermDatabase, Read}},
	},
	{
		Name: "table.delete", Phrase: "delete tables", Place: AtEnvironment,
		Needs: []Grant{{PermDatabase, Delete}}, UINeeds: []Grant{{PermDatabase, Read}},
	},
	{
		Name: "column.add", Phrase: "add columns", Place: AtEnvironment, Inferred: true,
		Needs: []Grant{{PermDatabase, Create}}, UINeeds: []Grant{{PermDatabase, Read}, {PermDatabase, Update}},
	},
	{
		Name: "column.remove", Phrase: "remove columns", Place: AtEnvironment, Inferred: true,
		Needs: []Grant{{PermDatabase, Delete}}, UINeeds: []Grant{{PermDatabase, Read}, {PermDatabase, Update}},
	},
	{
		Name: "table.truncate", Phrase: "empty tables", Place: AtEnvironment,
		Needs: []Grant{{PermContent, Delete}},
	},
	{
		Name: "record.view", Phrase: "view records", Place: AtEnvironment,
		Needs: []Grant{{PermContent, Read}},
	},
	{
		Name: "record.export", Phrase: "export records", Place: AtEnvironment,
		Needs: []Grant{{PermContent, Read}},
	},
	{
		Name: "record.add", Phrase: "add records", Place: AtEnvironment,
		Needs: []Grant{{PermContent, Create}},
	},
	{
		Name: "record.import", Phrase: "import records", Place: AtEnvironment,
		Needs: []Grant{{PermContent, Create}},
	},
	{
		Name: "record.edit", Phrase: "edit records", Place: AtEnvironment,
		Needs: []Grant{{PermContent, Update}}, UINeeds: []Grant{{PermContent, Read}},
	},
	{
		Name: "record.delete", Phrase: "delete records", Place: AtEnvironment,
		Needs: []Grant{{PermContent, Delete}}, UINeeds: []Grant{{PermContent, Read}},
	},
	{
		Name: "middleware-defaults.view", Phrase: "view the default middleware", Place: AtEnvironment,
		Needs: []Grant{{PermMiddleware, Read}}, UINeeds: []Grant{{PermSettings, Read}},
	},
	{
		Name: "middleware-defaults.edit", Phrase: "change the default middleware", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Update}}, UINeeds: []Grant{{PermSettings, Read}, {PermMiddleware, Read}},
	},
	{
		Name: "workflow-test.run", Phrase: "run workflow tests", Place: AtEnvironment, Inferred: true,
		Needs: []Grant{{PermWorkflowTests, Read}, {PermFunctions, Read}}, UINeeds: []Grant{{PermRunDebug, On}},
	},
	{
		Name: "debug.run", Phrase: "run and debug workflows", Place: AtEnvironment, Inferred: true,
		Needs:      []Grant{{PermRunDebug, On}},
		Conditions: []Condition{LiveReadable},
	},
	{
		Name: "history.view", Phrase: "view request history", Place: AtEnvironment,
		Needs: []Grant{{PermRequestHistory, Read}},
	},
	{
		Name: "history.set-retention", Phrase: "set how long request history is kept", Place: AtEnvironment,
		Needs: []Grant{{PermRequestHistory, Update}},
	},
	{
		Name: "history.enable-playback", Phrase: "turn on playback of request history", Place: AtEnvironment,
		Needs: []Grant{{PermRequestHistory, Update}},
	},
	{
		Name: "history.clear", Phrase: "clear request history", Place: AtEnvironment,
		Needs: []Grant{{PermRequestHistory, Delete}}, UINeeds: []Grant{{PermRequestHistory, Read}},
	},
	{
		Name: "history.open-debugger", Phrase: "open a captured request in the debugger", Place: AtEnvironment,
		Needs: []Grant{{PermHistoryDebug, On}, {PermRequestHistory, Read}},
	},
	{
		Name: "history.replay", Phrase: "replay a captured request", Place: AtEnvironment, Inferred: true,
		Needs:      []Grant{{PermHistoryDebug, On}, {PermRequestHistory, Read}, {PermRunDebug, On}},
		Conditions: []Condition{LiveReadable, NotInTenant},
	},
	{
		Name: "settings.open", Phrase: "open the workspace's settings", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Read}},
	},
	{
		Name: "trigger.create", Phrase: "add workspace triggers", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Create}},
	},
	{
		Name: "processing-job.create", Phrase: "add processing jobs", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Create}},
	},
	{
		Name: "branch-defaults.edit", Phrase: "change the branch defaults", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Update}}, UINeeds: []Grant{{PermSettings, Read}},
	},
	{
		Name: "env-var.view", Phrase: "view environment variables", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Update}},
	},
	{
		Name: "env-var.edit", Phrase: "change environment variables", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Update}},
	},
	{
		Name: "unit-tests.open", Phrase: "open the unit tests", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Update}},
	},
	{
		Name: "git-sync.edit", Phrase: "set up Git Sync", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Update}}, UINeeds: []Grant{{PermSettings, Read}},
	},
	{
		Name: "git-sync.remove", Phrase: "disconnect Git Sync", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Delete}}, UINeeds: []Grant{{PermSettings, Read}},
	},
	{
		Name: "realtime.configure", Phrase: "change the realtime settings", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Update}}, UINeeds: []Grant{{PermSettings, Read}},
	},
	{
		Name: "database-preferences.edit", Phrase: "change the database preferences", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Update}}, UINeeds: []Grant{{PermSettings, Read}},
	},
	{
		Name: "xano-link.edit", Phrase: "set up Xano Link", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Update}}, UINeeds: []Grant{{PermSettings, Read}},
	},
	{
		Name: "database-connector.edit", Phrase: "set up the database connector", Place: AtEnvironment,
		Needs: []Grant{{PermSettings, Update}},
	},
	{
		Name: "audit-log.view", Phrase: "view the audit log", Place: AtEnvironment,
		Needs: []Grant{{PermLogs, Read}},
	},
	{
		Name: "export.multidoc", Phrase: "export the workspace as XanoScript", Place: AtEnvironment,
		Needs: []Grant{{PermExport, On}}, UINeeds: []Grant{{PermSettings, Read}},
	},
	{
		Name: "export.data", Phrase: "export the workspace's data", Place: AtEnvironment,
		Needs: []Grant{{PermExport, On}, {PermContent, Read}}, UINeeds: []Grant{{PermSettings, Read}},
	},
	{
		Name: "marketplace.open", Phrase: "open the marketplace", Place: AtWorkspace,
		Needs:      []Grant{{PermMarketplace, On}},
		Conditions: []Condition{MarketplaceEnabled},
	},
	{
		Name: "connect.manage", Phrase: "manage Connect integrations", Place: AtEnvironment,
		Needs: []Grant{{PermConnect, On}},
	},
	{
		Name: "release.list", Phrase: "list releases", Place: AtWorkspace,
		Needs: []Grant{{PermReleases, Read}},
	},
	{
		Name: "release.export", Phrase: "download releases", Place: AtWorkspace,
		Needs: []Grant{{PermReleases, Read}},
	},
	{
		Name: "release.create", Phrase: "create releases", Place: AtWorkspace,
		Needs: []Grant{{PermReleases, Create}},
	},
	{
		Name: "release.import", Phrase: "import releases", Place: AtWorkspace,
		Needs: []Grant{{PermReleases, Create}},
	},
	{
		Name: "release.edit", Phrase: "rename or describe releases", Place: AtWorkspace,
		Needs: []Grant{{PermReleases, Update}},
	},
	{
		Name: "release.delete", Phrase: "delete releases", Place: AtWorkspace,
		Needs: []Grant{{PermReleases, Delete}},
	},
	{
		Name: "release.deploy-branch", Phrase: "deploy a release as a new branch", Place: AtWorkspace,
		Needs: []Grant{{PermReleases, Create}, {PermWorkspace, Create}},
	},
	{
		Name: "tenant-center.open", Phrase: "open the Tenant Center", Place: AtWorkspace,
		Needs: []Grant{{PermTenantCenter, Read}},
	},
	{
		Name: "tenant-center.view-logs", Phrase: "view the audit log of all tenants", Place: AtWorkspace,
		Needs: []Grant{{PermTenantLogs, On}},
	},
	{
		Name: "tenant-center.view-releases", Phrase: "view the Tenant Center's releases", Place: AtWorkspace,
		Needs: []Grant{{PermTenantDeploy, On}},
	},
	{
		Name: "tenant.create", Phrase: "create tenants", Place: AtWorkspace,
		Needs: []Grant{{PermTenantCenter, Create}},
	},
	{
		Name: "tenant.view", Phrase: "see the tenant", Place: AtTenant,
		Needs: []Grant{{PermTenantCenter, Read}},
	},
	{
		Name: "tenant.edit", Phrase: "edit the tenant's properties", Place: AtTenant,
		Needs: []Grant{{PermTenantCenter, Update}},
	},
	{
		Name: "tenant.delete", Phrase: "delete the tenant", Place: AtTenant,
		Needs: []Grant{{PermTenantCenter, Delete}},
	},
	{
		Name: "tenant.manage-rbac", Phrase: "manage the tenant's roles and members", Place: AtTenant,
		Needs:      []Grant{{PermTenantRBAC, On}},
		Conditions: []Condition{TenantRBACOn},
	},
	{
		Name: "tenant.view-logs", Phrase: "view the tenant's audit log", Place: AtTenant,
		Needs: []Grant{{PermTenantLogs, On}},
	},
	{
		Name: "tenant.deploy-release", Phrase: "deploy a release to the tenant", Place: AtTenant,
		Needs: []Grant{{PermTenantDeploy, On}},
	},
	{
		Name: "tenant.deploy-platform", Phrase: "move the tenant to another platform version", Place: AtTenant,
		Needs:      []Grant{{PermTenantDeploy, On}},
		Conditions: []Condition{Tier2Or3},
	},
	{
		Name: "tenant.manage-resources", Phrase: "size the tenant's compute and storage", Place: AtTenant,
		Needs:      []Grant{{PermTenantDeploy, On}},
		Conditions: []Condition{Tier2Or3},
	},
	{
		Name: "tenant.view-infrastructure", Phrase: "view the tenant's infrastructure", Place: AtTenant,
		Needs:      []Grant{{PermTenantDeploy, On}},
		Conditions: []Condition{Tier2Or3},
	},
	{
		Name: "tenant.impersonate", Phrase: "open a session inside the tenant", Place: AtTenant,
		Needs:      []Grant{{PermTenantImpersonate, On}},
		Conditions: []Condition{NoProxy},
	},
	{
		Name: "tenant.call-api", Phrase: "reach the tenant with an access token", Place: AtTenant,
		Needs: []Grant{{PermTenantMetadataAPI, On}},
	},
	{
		Name: "backup.list", Phrase: "list backups", Place: AtTenant,
		Needs: []Grant{{PermTenantBackups, Read}},
	},
	{
		Name: "backup.download", Phrase: "download backups", Place: AtTenant,
		Needs: []Grant{{PermTenantBackups, Read}},
	},
	{
		Name: "backup.create", Phrase: "take backups", Place: AtTenant,
		Needs: []Grant{{PermTenantBackups, Create}},
	},
	{
		Name: "backup.import", Phrase: "import backups", Place: AtTenant, Inferred: true,
		Needs: []Grant{{PermTenantBackups, Create}}, UINeeds: []Grant{{PermTenantBackups, Update}},
	},
	{
		Name: "backup.restore", Phrase: "restore a backup", Place: AtTenant,
		Needs: []Grant{{PermTenantBackups, Update}},
	},
	{
		Name: "backup.delete", Phrase: "delete backups", Place: AtTenant,
		Needs: []Grant{{PermTenantBackups, Delete}},
	},
	{
		Name: "tenant-env.view", Phrase: "view the tenant's environment variables", Place: AtTenant,
		Needs: []Grant{{PermTenantSecrets, Read}},
	},
	{
		Name: "tenant-env.set", Phrase: "set the tenant's environment variables", Place: AtTenant,
		Needs: []Grant{{PermTenantSecrets, Update}},
	},
	{
		Name: "tenant-env.delete", Phrase: "remove the tenant's environment variables", Place: AtTenant,
		Needs: []Grant{{PermTenantSecrets, Delete}},
	},
	{
		Name: "license.view", Phrase: "view the tenant's license", Place: AtTenant,
		Needs:      []Grant{{PermTenantSecrets, Read}},
		Conditions: []Condition{Tier3},
	},
	{
		Name: "license.edit", Phrase: "change the tenant's license", Place: AtTenant,
		Needs:      []Grant{{PermTenantSecrets, Update}},
		Conditions: []Condition{Tier3},
	},
	{
		Name: "cluster.list", Phrase: "list clusters", Place: AtInstance,
		Needs: []Grant{{PermClusters, Read}},
	},
	{
		Name: "cluster.add", Phrase: "register clusters", Place: AtInstance,
		Needs: []Grant{{PermClusters, Create}}, UINeeds: []Grant{{PermClusters, Read}},
	},
	{
		Name: "cluster.edit", Phrase: "change clusters", Place: AtInstance,
		Needs: []Grant{{PermClusters, Update}}, UINeeds: []Grant{{PermClusters, Read}},
	},
	{
		Name: "cluster.remove", Phrase: "unregister clusters", Place: AtInstance,
		Needs: []Grant{{PermClusters, Delete}}, UINeeds: []Grant{{PermClusters, Read}},
	},
	{
		Name: "cluster-credentials.view", Phrase: "view cluster credentials", Place: AtInstance,
		Needs: []Grant{{PermClusterSecrets, Read}}, UINeeds: []Grant{{PermClusters, Read}},
	},
	{
		Name: "cluster-credentials.replace", Phrase: "replace cluster credentials", Place: AtInstance,
		Needs: []Grant{{PermClusterSecrets, Update}}, UINeeds: []Grant{{PermClusters, Read}},
	},
}
