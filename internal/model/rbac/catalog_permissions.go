package rbac

// The permissions, in the order in which they are shown.
const (
	PermWorkspace Permission = iota
	PermDatabase
	PermContent
	PermLiveDatasource
	PermFiles
	PermAPI
	PermFunctions
	PermTasks
	PermMiddleware
	PermAddons
	PermServices
	PermAITools
	PermRealtime
	PermWorkflowTests
	PermRunDebug
	PermRequestHistory
	PermHistoryDebug
	PermSettings
	PermLogs
	PermExport
	PermMarketplace
	PermConnect
	PermReleases
	PermTenantCenter
	PermTenantRBAC
	PermTenantLogs
	PermTenantBackups
	PermTenantDeploy
	PermTenantImpersonate
	PermTenantMetadataAPI
	PermTenantSecrets
	PermClusters
	PermClusterSecrets
	numPermissions
)

const (
	groupData     Group = "Workspace & data"
	groupLogic    Group = "Build & logic"
	groupDebug    Group = "Run & debug"
	groupSettings Group = "Settings & integrations"
	groupTenants  Group = "Releases & Tenant Center"
	groupClusters Group = "Tenant clusters"
)

type catalogRow struct {
	name, key, title string
	group            Group
	kind             PermissionKind
	scope            PermissionScope

	// What the predefined roles hold. Admin holds everything and Suspended nothing.
	developer, readonly, billing Levels

	// The levels that can destroy data, change production, or reveal secrets. Reports put these first.
	sensitive Levels

	// What each level lets a member do, in C, R, U, D order; a toggle has one.
	// It is empty where Xano documents no effect.
	controls [4]string
}

var catalog = [numPermissions]catalogRow{
	PermWorkspace: {
		name: "workspace", key: "instance:workspace", title: "Workspace",
		group: groupData, kind: KindCRUD, scope: WorkspaceScope, developer: CRUD, readonly: Read, billing: Read,
		sensitive: Delete,
		controls: [4]string{
			"make workspaces, and deploy a release as a new branch",
			"see and enter the workspace; all else in it depends on this",
			"rename the workspace, change its preferences, and import into it",
			"destroy the workspace with all that it holds",
		},
	},
	PermDatabase: {
		name: "database", key: "workspace:database", title: "Database",
		group: groupData, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		sensitive: Delete,
		controls: [4]string{
			"add tables and columns",
			"see tables and their schemas",
			"change a schema: columns, types, relations and indexes",
			"drop tables and columns",
		},
	},
	PermContent: {
		name: "content", key: "workspace:content", title: "Database Content",
		group: groupData, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"add and import records",
			"see and export records",
			"edit records",
			"delete records and empty tables",
		},
	},
	PermLiveDatasource: {
		name: "live-datasource", key: "workspace:datasource:live", title: "Live Datasource",
		group: groupData, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		sensitive: Write,
		controls: [4]string{
			"add records on the live datasource",
			"see records on the live datasource",
			"edit records on the live datasource",
			"delete records on the live datasource",
		},
	},
	PermFiles: {
		name: "files", key: "workspace:file", title: "Files",
		group: groupData, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{"upload files", "browse stored files", "change stored files", "remove stored files"},
	},
	PermAPI: {
		name: "api", key: "workspace:api", title: "APIs",
		group: groupLogic, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"add API endpoints",
			"see API groups and their endpoints",
			"change what an endpoint takes, does and returns",
			"remove API endpoints and groups",
		},
	},
	PermFunctions: {
		name: "functions", key: "workspace:function", title: "Functions",
		group: groupLogic, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"add custom functions",
			"see custom functions, which running a workflow test also takes",
			"change custom functions",
			"remove custom functions",
		},
	},
	PermTasks: {
		name: "tasks", key: "workspace:task", title: "Tasks",
		group: groupLogic, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"add background tasks",
			"see background tasks",
			"change background tasks",
			"remove background tasks",
		},
	},
	PermMiddleware: {
		name: "middleware", key: "workspace:middleware", title: "Middleware",
		group: groupLogic, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"add middleware",
			"see middleware and the workspace's defaults for it",
			"change middleware",
			"remove middleware",
		},
	},
	PermAddons: {
		name: "addons", key: "workspace:addon", title: "Addons",
		group: groupLogic, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{"add addons", "see addons", "change addons", "remove addons"},
	},
	PermServices: {
		name: "services", key: "workspace:service", title: "Shared Services",
		group: groupLogic, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"add shared services",
			"see shared services",
			"change shared services",
			"remove shared services",
		},
	},
	PermAITools: {
		name: "ai-tools", key: "workspace:tool", title: "AI Tools",
		group: groupLogic, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"add tools for AI agents and MCP servers",
			"see tools for AI agents and MCP servers",
			"change tools for AI agents and MCP servers",
			"remove tools for AI agents and MCP servers",
		},
	},
	PermRealtime: {
		name: "realtime", key: "workspace:realtime", title: "Realtime",
		group: groupLogic, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"add realtime channels",
			"see realtime channels",
			"change realtime channels",
			"remove realtime channels",
		},
	},
	PermWorkflowTests: {
		name: "workflow-tests", key: "workspace:workflow_test", title: "Workflow Tests",
		group: groupLogic, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"add workflow tests",
			"see workflow tests",
			"change workflow tests",
			"remove workflow tests",
		},
	},
	PermRunDebug: {
		name: "run-debug", key: "workspace:action:rundebug", title: "Run & Debug",
		group: groupDebug, kind: KindToggle, scope: EnvironmentScope, developer: On,
		controls: [4]string{"run any workflow from the editor, on any branch"},
	},
	PermRequestHistory: {
		name: "request-history", key: "workspace:requesthistory", title: "Request History",
		group: groupDebug, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"",
			"see captured requests",
			"set how long requests are kept, and turn on playback",
			"clear captured requests",
		},
	},
	PermHistoryDebug: {
		name: "history-debug", key: "workspace:action:rundebug_from_request_history",
		title: "Debug from Request History",
		group: groupDebug, kind: KindToggle, scope: EnvironmentScope,
		controls: [4]string{"load a captured request into the debugger"},
	},
	PermSettings: {
		name: "settings", key: "workspace:settings", title: "Workspace Settings",
		group: groupSettings, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		sensitive: Update,
		controls: [4]string{
			"add workspace triggers and processing jobs",
			"open the workspace's settings",
			"save settings, and open environment variables and unit tests",
			"disconnect Git Sync",
		},
	},
	PermLogs: {
		name: "logs", key: "workspace:log", title: "Workspace Logs",
		group: groupSettings, kind: KindCRUD, scope: EnvironmentScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"add to the workspace's audit log",
			"see the workspace's audit log",
			"change the workspace's audit log",
			"remove from the workspace's audit log",
		},
	},
	PermExport: {
		name: "export", key: "workspace:action:export", title: "Export",
		group: groupSettings, kind: KindToggle, scope: EnvironmentScope, developer: On,
		sensitive: On,
		controls:  [4]string{"download the workspace's logic or data, environment variables included"},
	},
	PermMarketplace: {
		name: "marketplace", key: "workspace:feature:marketplace", title: "Marketplace",
		group: groupSettings, kind: KindToggle, scope: EnvironmentScope, developer: On,
		controls: [4]string{"browse and install templates, where the workspace has them enabled"},
	},
	PermConnect: {
		name: "connect", key: "workspace:feature:connect", title: "Connect",
		group: groupSettings, kind: KindToggle, scope: EnvironmentScope, developer: On,
		controls: [4]string{"set up Connect integrations"},
	},
	PermReleases: {
		name: "releases", key: "release", title: "Releases",
		group: groupTenants, kind: KindCRUD, scope: WorkspaceScope, developer: CRUD, readonly: Read,
		controls: [4]string{
			"cut and import releases, and deploy one as a branch",
			"list and download releases",
			"change a release's name or description",
			"delete releases",
		},
	},
	PermTenantCenter: {
		name: "tenant-center", key: "tenant_center", title: "Tenant Center",
		group: groupTenants, kind: KindCRUD, scope: TenantCenterScope, developer: CRUD, readonly: Read,
		sensitive: Delete,
		controls: [4]string{
			"add tenants",
			"see tenants; all else about a tenant depends on this",
			"change a tenant's properties",
			"destroy a tenant",
		},
	},
	PermTenantRBAC: {
		name: "tenant-rbac", key: "tenant_center:rbac", title: "Tenant Center RBAC",
		group: groupTenants, kind: KindToggle, scope: TenantCenterScope,
		sensitive: On,
		controls:  [4]string{"manage who has which role inside a tenant"},
	},
	PermTenantLogs: {
		name: "tenant-logs", key: "tenant_center:log", title: "Tenant Center Logs",
		group: groupTenants, kind: KindToggle, scope: TenantCenterScope, developer: On, readonly: On,
		controls: [4]string{"see the audit log of what was done to tenants"},
	},
	PermTenantBackups: {
		name: "tenant-backups", key: "tenant_center:backup", title: "Tenant Center Backup",
		group: groupTenants, kind: KindCRUD, scope: TenantCenterScope, developer: CRUD,
		sensitive: Read | Update | Delete,
		controls: [4]string{
			"take and import tenant backups",
			"list and download tenant backups",
			"restore a tenant from a backup",
			"delete tenant backups",
		},
	},
	PermTenantDeploy: {
		name: "tenant-deploy", key: "tenant_center:deploy", title: "Tenant Center Deploy",
		group: groupTenants, kind: KindToggle, scope: TenantCenterScope, developer: On,
		sensitive: On,
		controls:  [4]string{"deploy to tenants, and reach their resources and infrastructure"},
	},
	PermTenantImpersonate: {
		name: "tenant-impersonate", key: "tenant_center:impersonate", title: "Tenant Center Impersonate",
		group: groupTenants, kind: KindToggle, scope: TenantCenterScope, developer: On,
		sensitive: On,
		controls:  [4]string{"go inside a tenant in the UI"},
	},
	PermTenantMetadataAPI: {
		name: "tenant-metadata-api", key: "tenant_center:metadata:api", title: "Tenant Center Metadata API",
		group: groupTenants, kind: KindToggle, scope: TenantCenterScope, developer: On,
		controls: [4]string{"reach a tenant through the Metadata API"},
	},
	PermTenantSecrets: {
		name: "tenant-secrets", key: "tenant_center:secrets", title: "Tenant Center Secrets",
		group: groupTenants, kind: KindCRUD, scope: TenantCenterScope,
		sensitive: CRUD,
		controls: [4]string{
			"add a tenant's environment variables",
			"see a tenant's environment variables and license",
			"set a tenant's environment variables and license",
			"remove a tenant's environment variables",
		},
	},
	PermClusters: {
		name: "clusters", key: "tenant_cluster", title: "Tenant Cluster",
		group: groupClusters, kind: KindCRUD, scope: InstanceScope,
		sensitive: Write,
		controls: [4]string{
			"register clusters",
			"see registered clusters",
			"change a cluster's set-up",
			"unregister clusters",
		},
	},
	PermClusterSecrets: {
		name: "cluster-secrets", key: "tenant_cluster:secrets", title: "Tenant Cluster Secrets",
		group: groupClusters, kind: KindCRUD, scope: InstanceScope,
		sensitive: CRUD,
		controls:  [4]string{"", "see a cluster's credentials", "replace a cluster's credentials", ""},
	},
}
