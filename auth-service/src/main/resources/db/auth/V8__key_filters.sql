-- Release 1.1 would serve a key without its filter. It reads and writes "keys", which from now on lacks the keys that have one.
ALTER TABLE keys RENAME TO all_keys;

-- A JSON object, which only the recommender reads.
ALTER TABLE all_keys ADD COLUMN filter text;

CREATE VIEW keys AS
SELECT key_id, position, sha256, hint, name, scopes, origins, created_at, last_used_at FROM all_keys WHERE filter IS NULL;
