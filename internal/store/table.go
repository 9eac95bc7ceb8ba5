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
}

var (
	headTable            = table{"permctl", "format, revision, next_id"}
	instanceTable        = table{"instance", "deployment, tenant_slots, tier3_slots, clusters"}
	workspacesTable      = table{"workspaces", "id, name, name_key, marketplace"}
	tenantsTable         = table{"tenants", "id, workspace_id, name, name_key, tier, rbac, proxy_url, active"}
	rolesTable           = table{"roles", "id, name, name_key, description, permissions"}
	membersTable         = table{"members", "id, email, email_key, local_key, name, role_id"}
	workspaceLayersTable = table{"workspace_layers", "member_id, workspace_id, overrides"}
	tenantLayersTable    = table{"tenant_layers", "member_id, tenant_id, role_id, overrides"}
	revisionsTable       = table{"revisions", "revision, made_at, actor, reason, summary, undoes, request_id"}
	tokensTable          = table{"tokens", "id, hash, member_id, scope, name, created_at, expires_at, revoked_at"}
	changesTable         = table{"changes", "revision, position, kind, subject_id, workspace_id, tenant_id, field, " +
		"name, workspace, tenant, old_value, old_role_id, new_value, new_role_id"}
)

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
	pending  args
	prepared *sql.Stmt // for a full batch
	err      error
}

func (t *tx) inserter(into table) *inserter { return &inserter{tx: t, table: into} }

// upserter is an inserter whose rows replace those with the same id.
func (t *tx) upserter(into table) *inserter {
	updates := lists.Map(strings.Split(into.columns, ", ")[1:], func(c string) string { return c + " = excluded." + c })
	return &inserter{tx: t, table: into, suffix: " ON CONFLICT (id) DO UPDATE SET " + strings.Join(updates, ", ")}
}

func (in *inserter) add(row ...any) {
	if in.err != nil {
		return
	}
	if in.pending = append(in.pending, row...); len(in.pending)+len(row) > paramsPerStatement {
		in.err = in.flush()
	}
}

func (in *inserter) flush() (err error) {
	if err := in.tx.ctx.Err(); err != nil {
		return err
	}
	ctx := context.WithoutCancel(in.tx.ctx)
	if in.prepared == nil {
		if in.prepared, err = in.tx.conn.PrepareContext(ctx, in.tx.engine.rewrite(in.statement())); err != nil {
			return err
		}
	}
	_, err = in.prepared.ExecContext(ctx, in.pending...)
	in.pending = in.pending[:0]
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
