-- Only adds columns with defaults, so released rows stay as they are.

-- Whether the run was started at a lab station, and so ends there.
ALTER TABLE participants ADD COLUMN in_lab INTEGER NOT NULL DEFAULT 0;

-- JSON: hashes of the link's parameters that name one submission. Older rows have only `parameters`.
ALTER TABLE recruits ADD COLUMN submission TEXT NOT NULL DEFAULT '{}';
