package store

import (
	"context"
	"database/sql"
	"strings"

	"permctl/internal/base/lists"
)

// table is a table's name and its columns, in the order in which rows are written.
//
// A table is made when its first row is written. If an older release would misread the store by ignoring the table, the
// store moves to the table's format, which locks the older release out. If the table is safe to ignore, the create
// statement makes the table, and the format stays the same.
type table struct {
	name    string
	columns string
	format  int
	create  string
}

// required is a table that every release which opens the store must know.
func required(format int, name, columns string) table {
	return table{name: name, columns: columns, format: format}
}

// ignorable is a table that an older release may ignore. It has no foreign key, since that release
// deletes rows of other tables without knowing of it.
func ignorable(name, columns, definitions string) table {
	return table{name: name, columns: columns, create: "CREATE TABLE " + name + " (" + definitions + ") WITHOUT ROWID"}
}

var (
	headTable            = required(1, "permctl", "format, revision, next_id")
	instanceTable        = required(1, "instance", "deployment, tenant_slots, tier3_slots, clusters")
	workspacesTable      = required(1, "workspaces", "id, name, name_key, marketplace")
	tenantsTable         = required(1, "tenants", "id, workspace_id, name, name_key, tier, rbac, proxy_url, active")
	rolesTable           = required(1, "roles", "id, name, name_key, description, permissions")
	membersTable         = required(1, "members", "id, email, email_key, local_key, name, role_id")
	workspaceLayersTable = required(1, "workspace_layers", "member_id, workspace_id, overrides")
	tenantLayersTable    = required(1, "tenant_layers", "member_id, tenant_id, role_id, overrides")
	revisionsTable       = required(1, "revisions", "revision, made_at, actor, reason, summary, undoes, request_id")
	tokensTable          = required(1, "tokens", "id, hash, member_id, scope, name, created_at, expires_at, revoked_at")
	changesTable         = required(1, "changes", "revision, position, kind, subject_id, workspace_id, tenant_id, "+
		"field, name, workspace, tenant, old_value, old_role_id, new_value, new_role_id")

	xanoWorkspacesTable = required(2, "xano_workspaces", "id, xano_id")
	xanoMarksTable      = required(2, "xano_marks", "made_at, actor, revision, as_of")
	temporaryTable      = required(2, "temporary_values",
		"member_id, workspace_id, tenant_id, field, value, role_id, ends_at")

	// maker_id is the member who made the token, or 0 if the actor was not a member.
	tokenMakersTable = ignorable("token_makers", "token_id, actor, maker_id",
		"token_id TEXT PRIMARY KEY, actor TEXT NOT NULL, maker_id BIGINT NOT NULL")
	revisionEditsTable = ignorable("revision_edits", "revision, edit",
		"revision BIGINT PRIMARY KEY, edit TEXT NOT NULL")

	// Rows are only ever added. subject is a review's SHA-256, or a token's id and what happened to it.
	eventsTable = ignorable("events", "number, made_at, actor, kind, subject, revision, request_id, details",
		"number BIGINT PRIMARY KEY, made_at BIGINT NOT NULL, actor TEXT NOT NULL, kind TEXT NOT NULL, "+
			"subject TEXT NOT NULL, revision BIGINT NOT NULL, request_id TEXT NOT NULL, details TEXT NOT NULL")

	// Rows are only ever added. details is the JSON of an rbac.FreezeStep, and ends_at is 0 for a step with no dates.
	freezeStepsTable = ignorable("freeze_steps", "revision, position, began, ends_at, details",
		"revision BIGINT NOT NULL, position INTEGER NOT NULL, began BIGINT NOT NULL, ends_at BIGINT NOT NULL, "+
			"details TEXT NOT NULL, PRIMARY KEY (revision, position)")

	// Rows are only ever added. due_at is in seconds. See due.go.
	dueTimesTable = ignorable("due_times", "due_at, revision",
		"due_at BIGINT NOT NULL, revision BIGINT NOT NULL, PRIMARY KEY (due_at, revision)")
)

// dataTables lists every table but the head.
func dataTables() []table {
	return []table{
		instanceTable, workspacesTable, tenantsTable, rolesTable, membersTable, workspaceLayersTable, tenantLayersTable,
		revisionsTable, changesTable, tokensTable, xanoWorkspacesTable, xanoMarksTable, temporaryTable,
		tokenMakersTable, revisionEditsTable, eventsTable, freezeStepsTable, dueTimesTable,
	}
}

func (t table) width() int { return strings.Count(t.columns, ",") + 1 }

func (t table) selectAll() string { return "SELECT " + t.columns + " FROM " + t.name }

// paramsPerStatement balances round trips against SQLite's driver, whose
// binding of parameters takes time by the square of their number.
const paramsPerStatement = 250

// inserter writes rows several to a statement. After an error it does nothing, and finish reports it.
type inserter struct {
	tx       *tx
	table    table
	suffix   string
	limit    int // of parameters in one statement
	pending  args
	prepared *sql.Stmt // for a full batch
	err      error
}

func (t *tx) inserter(into table) *inserter {
	in := &inserter{tx: t, table: into, limit: paramsPerStatement}
	if t.engine.isRemote() { // where round trips cost most
		in.limit *= 8
	}
	return in
}

// insert writes one row, into a table that the store may not have yet.
func (t *tx) insert(into table, row ...any) error {
	if err := t.ensureTable(into); err != nil {
		return err
	}
	in := t.inserter(into)
	in.add(row...)
	return in.finish()
}

// upserter is an inserter whose rows replace those with the same id.
func (t *tx) upserter(into table) *inserter {
	updates := lists.Map(strings.Split(into.columns, ", ")[1:], func(c string) string { return c + " = excluded." + c })
	in := t.inserter(into)
	in.suffix = " ON CONFLICT (id) DO UPDATE SET " + strings.Join(updates, ", ")
	return in
}

func (in *inserter) add(row ...any) {
	if in.err != nil {
		return
	}
	in.pending = append(in.pending, row...)
	if len(in.pending)+len(row) > in.limit {
		in.err = in.flush()
	}
}

func (in *inserter) flush() (err error) {
	defer func() { in.pending = in.pending[:0] }()
	if in.tx.engine.isRemote() { // a pooler such as PgBouncer cannot keep a prepared statement
		return in.tx.exec(in.statement(), in.pending...)
	}
	if err := in.tx.ctx.Err(); err != nil {
		return err
	}
	ctx := context.WithoutCancel(in.tx.ctx)
	if in.prepared == nil {
		if in.prepared, err = in.tx.conn.PrepareContext(ctx, in.statement()); err != nil {
			return err
		}
	}
	_, err = in.prepared.ExecContext(ctx, in.pending...)
	return err
}

func (in *inserter) statement() string {
	row := placeholders(in.table.width())
	rows := row + strings.Repeat(", "+row, len(in.pending)/in.table.width()-1)
	return "INSERT INTO " + in.table.name + " (" + in.table.columns + ") VALUES " + rows + in.suffix
}

func (in *inserter) finish() error {
	if in.prepared != nil {
		defer in.prepared.Close()
	}
	if in.err != nil || len(in.pending) == 0 {
		return in.err
	}
	return in.tx.exec(in.statement(), in.pending...)
}
