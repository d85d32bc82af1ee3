-- Times are milliseconds since 1970 (UTC). Secrets that grant access to a run
-- or an account are stored as SHA-256 only.

CREATE TABLE settings (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT;

-- Studies and their immutable versions

CREATE TABLE studies (
    id         INTEGER PRIMARY KEY,
    slug       TEXT NOT NULL UNIQUE,
    state      TEXT NOT NULL CHECK (state IN ('draft', 'pilot', 'open', 'paused', 'closed')),
    lab_key    TEXT NOT NULL,
    created_at INTEGER NOT NULL
) STRICT;

CREATE TABLE draft_files (
    study_id INTEGER NOT NULL REFERENCES studies,
    path     TEXT NOT NULL,
    content  BLOB NOT NULL,
    PRIMARY KEY (study_id, path)
) STRICT;

CREATE TABLE versions (
    id           INTEGER PRIMARY KEY,
    study_id     INTEGER NOT NULL REFERENCES studies,
    number       INTEGER NOT NULL,
    hash         TEXT NOT NULL,
    software     TEXT NOT NULL,
    published_at INTEGER NOT NULL,
    definition   TEXT NOT NULL, -- JSON, with every default and text resolved
    UNIQUE (study_id, number)
) STRICT;

CREATE TABLE version_files (
    version_id INTEGER NOT NULL REFERENCES versions,
    path       TEXT NOT NULL,
    content    BLOB NOT NULL,
    PRIMARY KEY (version_id, path)
) STRICT;

CREATE TABLE stimuli (
    version_id INTEGER NOT NULL REFERENCES versions,
    number     INTEGER NOT NULL,
    item       TEXT NOT NULL, -- JSON: instance, solution, target and the SVG as shown
    PRIMARY KEY (version_id, number)
) STRICT;

CREATE TRIGGER versions_are_immutable BEFORE UPDATE ON versions
BEGIN SELECT RAISE(ABORT, 'a published version cannot change'); END;
CREATE TRIGGER version_files_are_immutable BEFORE UPDATE ON version_files
BEGIN SELECT RAISE(ABORT, 'a published version cannot change'); END;
CREATE TRIGGER stimuli_are_immutable BEFORE UPDATE ON stimuli
BEGIN SELECT RAISE(ABORT, 'a published version cannot change'); END;

CREATE TABLE links (
    id       INTEGER PRIMARY KEY,
    study_id INTEGER NOT NULL REFERENCES studies,
    batch    INTEGER NOT NULL,
    token    TEXT NOT NULL UNIQUE,
    used     INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX links_by_batch ON links (study_id, batch, used);

-- Participants. Deleting one deletes all that is known about them.

CREATE TABLE pools (
    study_id  INTEGER NOT NULL REFERENCES studies,
    kind      TEXT NOT NULL CHECK (kind IN ('live', 'pilot', 'simulated', 'preview')),
    started   INTEGER NOT NULL,
    withdrawn INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (study_id, kind)
) STRICT;

CREATE TABLE participants (
    id               INTEGER PRIMARY KEY,
    uuid             TEXT NOT NULL,
    study_id         INTEGER NOT NULL,
    kind             TEXT NOT NULL,
    number           INTEGER NOT NULL,
    version_id       INTEGER NOT NULL REFERENCES versions, -- holds the text consented to
    code_hash        TEXT NOT NULL UNIQUE,
    seed             INTEGER NOT NULL,
    block_order      INTEGER,
    stage            TEXT NOT NULL,
    done             INTEGER NOT NULL DEFAULT 0, -- steps within the stage
    trials_done      INTEGER NOT NULL DEFAULT 0,
    trials_flagged   INTEGER NOT NULL DEFAULT 0,
    practice_errors  INTEGER NOT NULL DEFAULT 0,
    attention_failed INTEGER NOT NULL DEFAULT 0,
    consented_at     INTEGER NOT NULL,
    seen_at          INTEGER NOT NULL,
    finished_at      INTEGER,
    exclusion_reason TEXT, -- set while excluded
    sequence         TEXT NOT NULL, -- JSON: stimulus numbers by trial
    UNIQUE (study_id, kind, number),
    FOREIGN KEY (study_id, kind) REFERENCES pools
) STRICT;

CREATE INDEX participants_by_order ON participants (study_id, kind, block_order);

CREATE TABLE devices (
    participant_id INTEGER PRIMARY KEY REFERENCES participants ON DELETE CASCADE,
    device         TEXT NOT NULL -- JSON
) STRICT;

-- Read for admission, return links and the payment list; never for an export.
CREATE TABLE recruits (
    participant_id INTEGER PRIMARY KEY REFERENCES participants ON DELETE CASCADE,
    study_id       INTEGER NOT NULL,
    kind           TEXT NOT NULL,
    recruitment_id TEXT NOT NULL COLLATE NOCASE,
    parameters     TEXT NOT NULL, -- JSON
    UNIQUE (study_id, kind, recruitment_id)
) STRICT;

CREATE TABLE answers (
    participant_id INTEGER NOT NULL REFERENCES participants ON DELETE CASCADE,
    trial          INTEGER NOT NULL CHECK (trial >= 1),
    stimulus       INTEGER NOT NULL,
    answer         INTEGER, -- a feature index; null when time ran out
    correct        INTEGER NOT NULL CHECK (correct IN (0, 1)),
    rt_ms          REAL NOT NULL CHECK (rt_ms > 0),
    flags          INTEGER NOT NULL,
    received_at    INTEGER NOT NULL,
    click_x        REAL,
    click_y        REAL,
    pointer_type   TEXT,
    pixel_ratio    REAL,
    zoom           REAL,
    hovers         TEXT NOT NULL, -- JSON: [ms, feature or null]
    trail          TEXT NOT NULL, -- JSON: [ms, x, y]
    UNIQUE (participant_id, trial)
) STRICT;

CREATE TABLE replies (
    participant_id INTEGER NOT NULL REFERENCES participants ON DELETE CASCADE,
    stage          TEXT NOT NULL,
    question       TEXT NOT NULL,
    leader         TEXT NOT NULL, -- empty, like labels, unless asked for each variant
    labels         TEXT NOT NULL,
    value          TEXT NOT NULL,
    UNIQUE (participant_id, question, leader, labels)
) STRICT;

CREATE TABLE events (
    id             INTEGER PRIMARY KEY,
    participant_id INTEGER NOT NULL REFERENCES participants ON DELETE CASCADE,
    at             INTEGER NOT NULL,
    event          TEXT NOT NULL,
    detail         TEXT NOT NULL
) STRICT;
CREATE INDEX events_by_participant ON events (participant_id);

-- Researchers

CREATE TABLE users (
    id            INTEGER PRIMARY KEY,
    name          TEXT NOT NULL UNIQUE COLLATE NOCASE,
    password_hash TEXT -- null until an invitation is accepted
) STRICT;

CREATE TABLE invitations (
    token_hash TEXT PRIMARY KEY,
    user_id    INTEGER REFERENCES users ON DELETE CASCADE, -- null: the first account
    expires_at INTEGER NOT NULL
) STRICT;

CREATE TABLE sign_ins (
    token_hash TEXT PRIMARY KEY,
    user_id    INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    expires_at INTEGER NOT NULL
) STRICT;

CREATE TABLE members (
    study_id INTEGER NOT NULL REFERENCES studies,
    user_id  INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    owner    INTEGER NOT NULL,
    PRIMARY KEY (study_id, user_id)
) STRICT;
CREATE UNIQUE INDEX one_owner ON members (study_id) WHERE owner;

CREATE TABLE audit (
    id       INTEGER PRIMARY KEY,
    study_id INTEGER NOT NULL REFERENCES studies,
    at       INTEGER NOT NULL,
    actor    TEXT NOT NULL,
    action   TEXT NOT NULL
) STRICT;
CREATE INDEX audit_by_study ON audit (study_id);
