-- A model built from an older version of the data is to be replaced at once, not at the end of its life. An import
-- sets this, and so does a build as it begins, so that another instance takes over if the one in charge dies.
ALTER TABLE data_version ADD COLUMN wanted bigint NOT NULL DEFAULT 0;
