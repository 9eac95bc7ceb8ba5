-- Format 2 only adds tables. A store moves to it with the first write that needs
-- one of them, so that until then the first release can share the store.

-- A workspace's id in Xano.
CREATE TABLE xano_workspaces (
    id      BIGINT PRIMARY KEY REFERENCES workspaces DEFERRABLE INITIALLY DEFERRED,
    xano_id BIGINT NOT NULL
) WITHOUT ROWID;

-- Each row says that Xano matches the team as it was at a revision and a time. The one made last counts.
CREATE TABLE xano_marks (
    made_at  BIGINT PRIMARY KEY,
    actor    TEXT NOT NULL,
    revision BIGINT NOT NULL,
    as_of    BIGINT NOT NULL
) WITHOUT ROWID;

-- A value that lies on top of a lasting one until a time, and is kept afterwards to say why access stopped.
-- field is "role" or a permission. value is as in a change: "RU until 2027-01-04T08:00:00Z". An id of 0 is none,
-- and ends_at is 0 for a value that a write ended early.
CREATE TABLE temporary_values (
    member_id    BIGINT NOT NULL REFERENCES members DEFERRABLE INITIALLY DEFERRED,
    workspace_id BIGINT NOT NULL,
    tenant_id    BIGINT NOT NULL,
    field        TEXT NOT NULL,
    value        TEXT NOT NULL,
    role_id      BIGINT NOT NULL,
    ends_at      BIGINT NOT NULL,
    PRIMARY KEY (member_id, workspace_id, tenant_id, field)
) WITHOUT ROWID;
