-- When visitors were here, about once for each visit. A visitor can become idle only as one of these times grows old, so
-- the search for idle ones reads nothing else. The same visit twice does no harm, and without a key no writer waits for another.
CREATE TABLE visits (
    -- The digits of the visitor's id.
    visitor    uuid        NOT NULL,
    visited_at timestamptz NOT NULL
);
ALTER TABLE visits REPLICA IDENTITY FULL;
CREATE INDEX visits_by_visitor ON visits (visitor);
CREATE INDEX visits_by_time ON visits ((visited_at AT TIME ZONE 'UTC'));

-- As VisitorIds has it. Null for any other user.
CREATE FUNCTION visitor_of(user_id text) RETURNS uuid LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN starts_with(user_id, 'kv_') AND octet_length(user_id) = 35 AND ltrim(substr(user_id, 4), '0123456789abcdef') = ''
            THEN substr(user_id, 4)::uuid END;

CREATE FUNCTION note_visit() RETURNS trigger LANGUAGE plpgsql
SET search_path FROM CURRENT SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    id uuid := visitor_of(NEW.user_id);
    moment timestamptz;
BEGIN
    CASE TG_TABLE_NAME
        WHEN 'user_attributes' THEN moment := NEW.written_at;
        WHEN 'experiment_users' THEN moment := NEW.exposed_at;
        ELSE moment := NEW.occurred_at;
    END CASE;
    IF id IS NOT NULL AND isfinite(moment)
            AND NOT EXISTS (SELECT FROM visits WHERE visitor = id AND visited_at > moment - interval '1 hour') THEN
        INSERT INTO visits VALUES (id, moment);
    END IF;
    RETURN NULL;
END
$$;

-- The lists of a page come together, and one statement for all costs less than one for each.
CREATE FUNCTION note_visits() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off AS $$
BEGIN
    INSERT INTO visits
    SELECT * FROM (SELECT visitor_of(user_id) AS id, max(occurred_at) AS moment FROM added GROUP BY user_id OFFSET 0) seen
    WHERE id IS NOT NULL AND isfinite(moment)
      AND (SELECT true FROM visits WHERE visitor = id AND visited_at > moment - interval '1 hour' LIMIT 1) IS NULL;
    RETURN NULL;
END
$$;

-- Spares one who has just come back, or the search would never find them. That search deletes the visits that it has locked.
CREATE FUNCTION forget_visits(owner text) RETURNS void LANGUAGE plpgsql
SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    IF visitor_of(owner) IS NOT NULL AND NOT EXISTS (SELECT FROM all_events WHERE user_id = owner) THEN
        DELETE FROM visits WHERE ctid = ANY (ARRAY(SELECT ctid FROM visits WHERE visitor = visitor_of(owner) FOR UPDATE SKIP LOCKED));
    END IF;
END
$$;

-- Erasing the target later could not find the source's visits.
ALTER FUNCTION move_events RENAME TO move_all_but_visits;
CREATE FUNCTION move_events(source text, target text) RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM move_all_but_visits(source, target);
    PERFORM forget_visits(source);
END
$$;

-- The tables whose rows from before this migration have still to be noted. The sweeper does that, in short steps.
CREATE TABLE visits_backfill (source text PRIMARY KEY, time_column text NOT NULL);

-- The locks are asked for briefly, and again, so that nobody queues behind an import.
DO $$
DECLARE
    noted record;
BEGIN
    INSERT INTO visits_backfill
    VALUES ('events', 'occurred_at'), ('impressions', 'occurred_at'), ('impression_lists', 'occurred_at'),
           ('user_attributes', 'written_at'), ('experiment_users', 'exposed_at');
    SET LOCAL lock_timeout = '100ms';
    LOOP
        BEGIN
            CREATE TRIGGER note_visits AFTER INSERT ON impression_lists REFERENCING NEW TABLE AS added
                FOR EACH STATEMENT EXECUTE FUNCTION note_visits();
            FOR noted IN SELECT source FROM visits_backfill WHERE source <> 'impression_lists' LOOP
                EXECUTE format($trigger$CREATE TRIGGER note_visit AFTER INSERT ON %I FOR EACH ROW
                                        WHEN (starts_with(NEW.user_id, 'kv_')) EXECUTE FUNCTION note_visit()$trigger$, noted.source);
            END LOOP;
            EXIT;
        EXCEPTION WHEN lock_not_available OR deadlock_detected THEN
            PERFORM pg_sleep(0.5);
        END;
    END LOOP;
    SET LOCAL lock_timeout TO DEFAULT;
END
$$;
