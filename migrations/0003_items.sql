-- Only adds tables, and columns with defaults, so released rows stay as they are.

-- JSON: the run's level of each between factor, and its list.
ALTER TABLE participants ADD COLUMN levels TEXT NOT NULL DEFAULT '{}';
-- Decides which rows are drawn for it.
ALTER TABLE participants ADD COLUMN turn INTEGER NOT NULL DEFAULT 0;
-- JSON. With each answer on a staircase, the next trial is put into `sequence`.
ALTER TABLE participants ADD COLUMN staircases TEXT NOT NULL DEFAULT '[]';
ALTER TABLE participants ADD COLUMN catch_failed INTEGER NOT NULL DEFAULT 0;
-- In the practice of the set that it is at, and the browser's name for the last of them.
ALTER TABLE participants ADD COLUMN wrong_tries INTEGER NOT NULL DEFAULT 0;
ALTER TABLE participants ADD COLUMN last_try INTEGER;

-- Null when time ran out. Rows of format 1 have it as the number in `answer`, which later rows leave null.
ALTER TABLE answers ADD COLUMN response TEXT;
ALTER TABLE answers ADD COLUMN planned_ms REAL;
ALTER TABLE answers ADD COLUMN shown_ms REAL;
ALTER TABLE answers ADD COLUMN width_px REAL;
-- JSON: the answers to follow-up questions, by their id.
ALTER TABLE answers ADD COLUMN replies TEXT;

-- Each picture once, however many studies and versions have it. The large columns come last,
-- so that the others are read without them.
CREATE TABLE pictures (
    hash    TEXT PRIMARY KEY, -- SHA-256 of `content`
    kept_at INTEGER NOT NULL, -- when it was last handed in
    format  TEXT NOT NULL,
    facts   TEXT NOT NULL,    -- JSON
    cleaned BLOB,             -- of an SVG, the copy that participants get, gzipped
    content BLOB NOT NULL
) STRICT;

CREATE TABLE version_pictures (
    version_id INTEGER NOT NULL REFERENCES versions ON DELETE CASCADE,
    path       TEXT NOT NULL,
    hash       TEXT NOT NULL REFERENCES pictures,
    PRIMARY KEY (version_id, path)
) STRICT;
CREATE INDEX version_pictures_by_hash ON version_pictures (hash);

CREATE TABLE draft_pictures (
    study_id INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
    path     TEXT NOT NULL,
    hash     TEXT NOT NULL REFERENCES pictures,
    PRIMARY KEY (study_id, path)
) STRICT;
CREATE INDEX draft_pictures_by_hash ON draft_pictures (hash);

CREATE TRIGGER pictures_are_immutable BEFORE UPDATE OF hash, format, facts, cleaned, content ON pictures
BEGIN SELECT RAISE(ABORT, 'a picture cannot change'); END;
CREATE TRIGGER version_pictures_are_immutable BEFORE UPDATE ON version_pictures
BEGIN SELECT RAISE(ABORT, 'a published version cannot change'); END;
