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
