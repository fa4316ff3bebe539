-- The sound rows of imports that are still being read.
CREATE TABLE staged_accounts (
    import_id     uuid,
    staged_at     timestamptz NOT NULL,
    index         integer     NOT NULL,
    user_id       text COLLATE "C",
    email         text        NOT NULL,
    email_key     text COLLATE "C" NOT NULL,
    password_hash text,
    active        boolean     NOT NULL,
    verified      boolean     NOT NULL,
    roles         text[]      NOT NULL,
    joined_at     timestamptz NOT NULL,
    last_login_at timestamptz,
    PRIMARY KEY (import_id, user_id),
    UNIQUE (import_id, email_key)
);
