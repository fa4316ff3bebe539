-- Ids use the "C" collation, so that they sort the same way on every server.
CREATE TABLE items (
    item_id    text COLLATE "C" PRIMARY KEY,
    title      text,
    genres     text[]      NOT NULL DEFAULT '{}',
    tags       text[]      NOT NULL DEFAULT '{}',
    attributes jsonb       NOT NULL DEFAULT '{}',
    hidden     boolean     NOT NULL DEFAULT false,
    -- A deleted item keeps its row, so that feedback cannot bring it back.
    deleted    boolean     NOT NULL DEFAULT false,
    created_at timestamptz NOT NULL DEFAULT now(),
    -- From next_revision(); 0 for an item that only feedback has named.
    revision   bigint      NOT NULL DEFAULT 0
);
CREATE INDEX items_by_revision ON items (revision, item_id);

CREATE TABLE feedback (
    user_id     text COLLATE "C" NOT NULL,
    item_id     text COLLATE "C" NOT NULL,
    type        text COLLATE "C" NOT NULL,
    rating      double precision,
    -- Null for a row that was imported without a time. Any dated record is later.
    occurred_at timestamptz,
    PRIMARY KEY (user_id, item_id, type)
);

CREATE TABLE catalogue_revision (revision bigint NOT NULL);
INSERT INTO catalogue_revision VALUES (0);

-- Call this before touching any item. Its row lock lasts until the commit, so revisions become visible in order
-- and an instance can catch up by reading the items above the last revision it saw.
CREATE FUNCTION next_revision() RETURNS bigint LANGUAGE sql SET search_path FROM CURRENT AS
'UPDATE catalogue_revision SET revision = revision + 1 RETURNING revision';

-- One row for each statement that wrote data since the last build began. Writers only append, so they never wait
-- for each other here; the builder folds the rows into data_version.
CREATE TABLE unbuilt_writes ();

CREATE TABLE data_version (version bigint NOT NULL);
INSERT INTO data_version VALUES (0);

CREATE FUNCTION note_write() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    INSERT INTO unbuilt_writes DEFAULT VALUES;
    RETURN NULL;
END
$$;
CREATE TRIGGER note_write AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON feedback
    FOR EACH STATEMENT EXECUTE FUNCTION note_write();
CREATE TRIGGER note_write AFTER UPDATE ON catalogue_revision
    FOR EACH STATEMENT EXECUTE FUNCTION note_write();

CREATE SEQUENCE model_versions;

CREATE TABLE models (
    version      bigint PRIMARY KEY,
    format       integer     NOT NULL,
    data_version bigint      NOT NULL,
    -- The settings that it was built with: a model built with others is out of date.
    recipe       text        NOT NULL,
    built_at     timestamptz NOT NULL,
    chunks       integer     NOT NULL
);

CREATE TABLE model_chunks (
    version  bigint  NOT NULL REFERENCES models ON DELETE CASCADE,
    position integer NOT NULL,
    bytes    bytea   NOT NULL,
    PRIMARY KEY (version, position)
);
-- Floats barely compress, and trying would slow every build.
ALTER TABLE model_chunks ALTER COLUMN bytes SET STORAGE EXTERNAL;
