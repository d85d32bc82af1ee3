-- How the browser found the moment at which the stimulus appeared. Null where it did not say.
ALTER TABLE answers ADD COLUMN onset TEXT;
