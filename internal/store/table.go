package store

import (
	"context"
	"database/sql"
	"strings"

	"permctl/internal/lists"
)

// table is a table's name and its columns, in the order in which rows are written.
type table struct {
	name    string
	columns string
	format  int // that added it
}

var (
	headTable            = table{"permctl", "format, revision, next_id", 1}
	instanceTable        = table{"instance", "deployment, tenant_slots, tier3_slots, clusters", 1}
	workspacesTable      = table{"workspaces", "id, name, name_key, marketplace", 1}
	tenantsTable         = table{"tenants", "id, workspace_id, name, name_key, tier, rbac, proxy_url, active", 1}
	rolesTable           = table{"roles", "id, name, name_key, description, permissions", 1}
	membersTable         = table{"members", "id, email, email_key, local_key, name, role_id", 1}
	workspaceLayersTable = table{"workspace_layers", "member_id, workspace_id, overrides", 1}
	tenantLayersTable    = table{"tenant_layers", "member_id, tenant_id, role_id, overrides", 1}
	revisionsTable       = table{"revisions", "revision, made_at, actor, reason, summary, undoes, request_id", 1}
	tokensTable          = table{"tokens", "id, hash, member_id, scope, name, created_at, expires_at, revoked_at", 1}
	changesTable         = table{"changes", "revision, position, kind, subject_id, workspace_id, tenant_id, field, " +
		"name, workspace, tenant, old_value, old_role_id, new_value, new_role_id", 1}

	xanoWorkspacesTable = table{"xano_workspaces", "id, xano_id", 2}
	xanoMarksTable      = table{"xano_marks", "made_at, actor, revision, as_of", 2}
	temporaryTable      = table{"temporary_values", "member_id, workspace_id, tenant_id, field, value, role_id, ends_at", 2}

	tokenMakersTable = table{"token_makers", "token_id, actor, maker_id", 0} // see createTokenMakers
)

// dataTables lists every table but the head.
func dataTables() []table {
	return []table{
		instanceTable, workspacesTable, tenantsTable, rolesTable, membersTable, workspaceLayersTable, tenantLayersTable,
		revisionsTable, changesTable, tokensTable, xanoWorkspacesTable, xanoMarksTable, temporaryTable, tokenMakersTable,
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
	if err := t.makeRoomFor(into); err != nil {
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
	if in.pending = append(in.pending, row...); len(in.pending)+len(row) > in.limit {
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
	row := marks(in.table.width())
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
