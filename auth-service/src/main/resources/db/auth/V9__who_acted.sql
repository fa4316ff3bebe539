-- A service chooses its own name, which may be that of a user. Null in what release 1.1 wrote.
ALTER TABLE events ADD COLUMN by_service boolean;
-- The deletion of an account holds its email for all earlier events.
CREATE INDEX ON events (user_id, id) WHERE type = 'account_deleted';
