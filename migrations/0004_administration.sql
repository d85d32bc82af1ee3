-- Only adds a table, and columns whose defaults mean what held before.

ALTER TABLE members ADD COLUMN reader INTEGER NOT NULL DEFAULT 0;
ALTER TABLE studies ADD COLUMN archived INTEGER NOT NULL DEFAULT 0;
-- A revoked link also counts as used, so that it admits no one.
ALTER TABLE links ADD COLUMN revoked INTEGER NOT NULL DEFAULT 0;

CREATE TABLE team_invitations (
    token_hash TEXT PRIMARY KEY,
    study_id   INTEGER NOT NULL REFERENCES studies,
    role       TEXT NOT NULL CHECK (role IN ('member', 'reader')),
    expires_at INTEGER NOT NULL
) STRICT;
