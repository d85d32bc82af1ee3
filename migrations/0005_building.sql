-- Only adds a table, and a column that is null in every released row.

-- A preview runs in a hidden study of its own, which has no team and one version.
ALTER TABLE studies ADD COLUMN preview_of INTEGER REFERENCES studies;

-- The latest changes to a study's draft.
CREATE TABLE draft_changes (
    id       INTEGER PRIMARY KEY,
    study_id INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
    at       INTEGER NOT NULL,
    actor    TEXT NOT NULL,
    path     TEXT NOT NULL,
    lines    TEXT NOT NULL -- each starts with +, -, a space, or @ for a remark
) STRICT;
CREATE INDEX draft_changes_by_study ON draft_changes (study_id);
