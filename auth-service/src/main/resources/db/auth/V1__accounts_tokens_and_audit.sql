CREATE TABLE accounts (
    user_id       text COLLATE "C" PRIMARY KEY,
    email         text,
    -- Lower-cased by the service, so that uniqueness does not depend on the database's locale.
    email_key     text COLLATE "C" UNIQUE,
    password_hash text,
    active        boolean     NOT NULL DEFAULT true,
    verified      boolean     NOT NULL DEFAULT false,
    roles         text[]      NOT NULL DEFAULT '{}',
    -- Replaced with the password and on deactivation, which voids mailed links and sign-ins under way.
    stamp         uuid        NOT NULL DEFAULT gen_random_uuid(),
    joined_at     timestamptz NOT NULL,
    last_login_at timestamptz
);

CREATE TABLE outside_identities (
    issuer  text COLLATE "C",
    subject text COLLATE "C",
    user_id text COLLATE "C" NOT NULL REFERENCES accounts ON DELETE CASCADE,
    PRIMARY KEY (issuer, subject)
);
CREATE INDEX ON outside_identities (user_id);

-- One sign-in, with every token that descends from it. Its user need not have an account.
CREATE TABLE grants (
    id                uuid PRIMARY KEY,
    position          bigint GENERATED ALWAYS AS IDENTITY,
    user_id           text COLLATE "C" NOT NULL,
    roles             text[]      NOT NULL,
    delegated         boolean     NOT NULL,
    provider          text,
    access_expires_at timestamptz NOT NULL,
    expires_at        timestamptz NOT NULL,
    revoked           boolean     NOT NULL DEFAULT false,
    -- When it was revoked or its roles changed, by the database's clock. Instances poll by it.
    changed_at        timestamptz
);
CREATE INDEX ON grants (user_id, position) WHERE NOT revoked;
CREATE INDEX ON grants (changed_at) WHERE changed_at IS NOT NULL;
CREATE INDEX ON grants ((greatest(expires_at, access_expires_at)));

CREATE TABLE tokens (
    sha256     bytea PRIMARY KEY,
    grant_id   uuid        NOT NULL REFERENCES grants ON DELETE CASCADE,
    used       boolean     NOT NULL DEFAULT false,
    expires_at timestamptz NOT NULL
);
CREATE INDEX ON tokens (grant_id);
CREATE INDEX ON tokens (expires_at);

CREATE TABLE spent_links (
    nonce      text COLLATE "C" PRIMARY KEY,
    expires_at timestamptz NOT NULL
);

CREATE TABLE one_time_codes (
    user_id    text COLLATE "C" PRIMARY KEY REFERENCES accounts ON DELETE CASCADE,
    digest     text        NOT NULL,
    guesses    integer     NOT NULL DEFAULT 0,
    expires_at timestamptz NOT NULL
);

-- Unlogged, so that counting waits for no disk. A crash of PostgreSQL empties it.
CREATE UNLOGGED TABLE rate_limits (
    key        text COLLATE "C" PRIMARY KEY,
    hits       bigint[]    NOT NULL,
    expires_at timestamptz NOT NULL
);

CREATE TABLE lockouts (
    email_key    text COLLATE "C" PRIMARY KEY,
    failures     bigint[]    NOT NULL,
    locked_until bigint      NOT NULL,
    expires_at   timestamptz NOT NULL
);

CREATE TABLE events (
    id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    time    timestamptz NOT NULL,
    type    text        NOT NULL,
    user_id text COLLATE "C",
    email   text,
    actor   text,
    ip      text,
    reason  text
);
CREATE INDEX ON events (time);
CREATE INDEX ON events (type, id);
CREATE INDEX ON events (user_id, id) WHERE user_id IS NOT NULL;
