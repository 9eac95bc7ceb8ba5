-- Format 1. A released migration is never edited: add the next file instead.
--
-- The SQL is what SQLite and PostgreSQL share. WITHOUT ROWID is dropped for
-- PostgreSQL. Booleans are 0 or 1, and times are microseconds since 1970 in UTC.
-- A *_key column is the NFC form of a case folding, computed by permctl.

CREATE TABLE permctl (
    format   INTEGER NOT NULL,
    revision BIGINT NOT NULL,
    next_id  BIGINT NOT NULL
);
INSERT INTO permctl VALUES (1, 0, 100);

CREATE TABLE instance (
    deployment   TEXT NOT NULL,
    tenant_slots INTEGER NOT NULL,
    tier3_slots  INTEGER NOT NULL,
    clusters     INTEGER NOT NULL
);
INSERT INTO instance VALUES ('cloud', 1, 1, 0);

CREATE TABLE workspaces (
    id          BIGINT PRIMARY KEY,
    name        TEXT NOT NULL,
    name_key    TEXT NOT NULL UNIQUE,
    marketplace INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE tenants (
    id           BIGINT PRIMARY KEY,
    workspace_id BIGINT NOT NULL REFERENCES workspaces DEFERRABLE INITIALLY DEFERRED,
    name         TEXT NOT NULL,
    name_key     TEXT NOT NULL,
    tier         INTEGER NOT NULL,
    rbac         INTEGER NOT NULL,
    proxy_url    TEXT NOT NULL,
    active       INTEGER NOT NULL,
    UNIQUE (workspace_id, name_key)
) WITHOUT ROWID;

-- permissions is "content=RU run-debug=on"; what it leaves out is not granted.
-- The predefined roles are here only to be referred to: their values are in the catalog.
CREATE TABLE roles (
    id          BIGINT PRIMARY KEY,
    name        TEXT NOT NULL,
    name_key    TEXT NOT NULL UNIQUE,
    description TEXT NOT NULL,
    permissions TEXT NOT NULL
) WITHOUT ROWID;
INSERT INTO roles VALUES
    (1, 'Admin', 'admin', '', ''),
    (2, 'Developer', 'developer', '', ''),
    (3, 'Readonly', 'readonly', '', ''),
    (4, 'Billing', 'billing', '', ''),
    (5, 'Suspended', 'suspended', '', '');

CREATE TABLE members (
    id        BIGINT PRIMARY KEY,
    email     TEXT NOT NULL,
    email_key TEXT NOT NULL UNIQUE,
    local_key TEXT NOT NULL,
    name      TEXT NOT NULL,
    role_id   BIGINT NOT NULL REFERENCES roles DEFERRABLE INITIALLY DEFERRED
) WITHOUT ROWID;
CREATE INDEX members_by_local_key ON members (local_key);
CREATE INDEX members_by_role ON members (role_id);

-- One row for each member and place. overrides is written as a role's
-- permissions are, but what it leaves out is inherited.
CREATE TABLE workspace_layers (
    member_id    BIGINT NOT NULL REFERENCES members DEFERRABLE INITIALLY DEFERRED,
    workspace_id BIGINT NOT NULL REFERENCES workspaces DEFERRABLE INITIALLY DEFERRED,
    overrides    TEXT NOT NULL,
    PRIMARY KEY (member_id, workspace_id)
) WITHOUT ROWID;
CREATE INDEX workspace_layers_by_workspace ON workspace_layers (workspace_id);

CREATE TABLE tenant_layers (
    member_id BIGINT NOT NULL REFERENCES members DEFERRABLE INITIALLY DEFERRED,
    tenant_id BIGINT NOT NULL REFERENCES tenants DEFERRABLE INITIALLY DEFERRED,
    role_id   BIGINT REFERENCES roles DEFERRABLE INITIALLY DEFERRED,
    overrides TEXT NOT NULL,
    PRIMARY KEY (member_id, tenant_id)
) WITHOUT ROWID;
CREATE INDEX tenant_layers_by_tenant ON tenant_layers (tenant_id);
CREATE INDEX tenant_layers_by_role ON tenant_layers (role_id);

CREATE TABLE revisions (
    revision   BIGINT PRIMARY KEY,
    made_at    BIGINT NOT NULL,
    actor      TEXT NOT NULL,
    reason     TEXT NOT NULL,
    summary    TEXT NOT NULL,
    undoes     BIGINT NOT NULL, -- the revision that this one undid, or 0
    request_id TEXT UNIQUE
) WITHOUT ROWID;
CREATE INDEX revisions_by_time ON revisions (made_at);

-- Ids here outlive what they name, so they are no foreign keys; 0 is none.
-- Names are those of the time. A NULL value is one that did not exist.
CREATE TABLE changes (
    revision     BIGINT NOT NULL,
    position     INTEGER NOT NULL,
    kind         TEXT NOT NULL,
    subject_id   BIGINT NOT NULL,
    workspace_id BIGINT NOT NULL,
    tenant_id    BIGINT NOT NULL,
    field        TEXT NOT NULL,
    name         TEXT NOT NULL,
    workspace    TEXT NOT NULL,
    tenant       TEXT NOT NULL,
    old_value    TEXT,
    old_role_id  BIGINT NOT NULL,
    new_value    TEXT,
    new_role_id  BIGINT NOT NULL,
    PRIMARY KEY (revision, position)
) WITHOUT ROWID;
CREATE INDEX changes_by_subject ON changes (subject_id);

-- hash is the SHA-256 of the token, in hexadecimal. An expires_at or revoked_at of 0 is never.
CREATE TABLE tokens (
    id         TEXT PRIMARY KEY,
    hash       TEXT NOT NULL UNIQUE,
    member_id  BIGINT NOT NULL REFERENCES members DEFERRABLE INITIALLY DEFERRED,
    scope      TEXT NOT NULL,
    name       TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL,
    revoked_at BIGINT NOT NULL
) WITHOUT ROWID;
CREATE INDEX tokens_by_member ON tokens (member_id);
