-- One page of results that a user was given.
CREATE TABLE searches (
    occurred_at timestamptz        NOT NULL,
    id          bigint GENERATED ALWAYS AS IDENTITY,
    -- What the user did with the results: bit 0 stands for the first of shown.
    clicked     bigint             NOT NULL DEFAULT 0,
    carted      bigint             NOT NULL DEFAULT 0,
    purchased   bigint             NOT NULL DEFAULT 0,
    -- The results on earlier pages. Only a first page counts as a search.
    skipped     integer            NOT NULL,
    total       integer            NOT NULL,
    user_id     text COLLATE "C"   NOT NULL,
    query       text COLLATE "C"   NOT NULL,
    shown       text[] COLLATE "C" NOT NULL,
    PRIMARY KEY (user_id, occurred_at, id)
);
CREATE INDEX searches_by_query ON searches (query, occurred_at);

-- The sums of searches, and all that is kept of searches for nobody. A query's text is personal data, so unlike the sums
-- of credits these lose whatever is deleted there.
CREATE TABLE search_days (
    -- The start of the day, in UTC.
    occurred_at timestamptz      NOT NULL,
    query       text COLLATE "C" NOT NULL,
    searches    bigint           NOT NULL,
    anonymous   bigint           NOT NULL,
    no_results  bigint           NOT NULL,
    clicks      bigint           NOT NULL,
    carts       bigint           NOT NULL,
    purchases   bigint           NOT NULL,
    PRIMARY KEY (occurred_at, query)
);

-- What was learned of each query that led to a click, a cart or a purchase.
CREATE TABLE search_lessons (
    query     text COLLATE "C" PRIMARY KEY,
    people    integer NOT NULL DEFAULT 0,
    items     text[]  NOT NULL DEFAULT '{}',
    lifts     real[]  NOT NULL DEFAULT '{}',
    -- That of search_learning when the three columns above last changed.
    revision  bigint  NOT NULL DEFAULT 0,
    -- Whether its searches have changed since, and from when it may be learned again.
    stale     boolean NOT NULL DEFAULT true,
    due_at    timestamptz NOT NULL DEFAULT '-infinity'
);
CREATE INDEX search_lessons_stale ON search_lessons (due_at) WHERE stale;

CREATE TABLE search_learning (
    single       boolean PRIMARY KEY DEFAULT true CHECK (single),
    -- Rises whenever a lesson changes or goes.
    revision     bigint NOT NULL DEFAULT 0,
    -- The snapshot whose events have been credited to searches.
    log_position text   NOT NULL DEFAULT '1:1:'
);
INSERT INTO search_learning DEFAULT VALUES;

-- The writers of these tables take turns, since each touches many rows in an order of its own. They are few, and take
-- this lock after all others. "searches" in ASCII.
CREATE FUNCTION lock_searches() RETURNS void LANGUAGE sql AS 'SELECT pg_advisory_xact_lock(8315159430931441011)';

CREATE FUNCTION await_searches() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM lock_searches();
    RETURN NULL;
END
$$;
CREATE TRIGGER await_searches BEFORE INSERT OR UPDATE OR DELETE ON searches
    FOR EACH STATEMENT EXECUTE FUNCTION await_searches();
CREATE TRIGGER await_searches BEFORE INSERT OR UPDATE OR DELETE ON search_days
    FOR EACH STATEMENT EXECUTE FUNCTION await_searches();

CREATE FUNCTION add_to_search_days(changes search_days[]) RETURNS void LANGUAGE plpgsql
SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off AS $$
DECLARE
    emptied tid[];
BEGIN
    WITH summed AS (
        INSERT INTO search_days AS stored
        SELECT occurred_at, query, sum(searches), sum(anonymous), sum(no_results), sum(clicks), sum(carts), sum(purchases)
        FROM unnest(changes) GROUP BY occurred_at, query
        ON CONFLICT (occurred_at, query) DO UPDATE
        SET searches = stored.searches + excluded.searches, anonymous = stored.anonymous + excluded.anonymous,
            no_results = stored.no_results + excluded.no_results, clicks = stored.clicks + excluded.clicks,
            carts = stored.carts + excluded.carts, purchases = stored.purchases + excluded.purchases
        RETURNING ctid AS place, greatest(searches, clicks, carts, purchases) AS most)
    SELECT array_agg(place) INTO emptied FROM summed WHERE most <= 0;
    IF emptied IS NOT NULL THEN
        DELETE FROM search_days WHERE ctid = ANY (emptied);
    END IF;
END
$$;

-- What one row adds to its day, or with a sign of -1 takes from it.
CREATE FUNCTION share_of_day(page searches, sign bigint) RETURNS search_days LANGUAGE sql STABLE
RETURN ROW(date_trunc('day', page.occurred_at, 'UTC'), page.query, sign * (page.skipped = 0)::int, 0,
           sign * (page.skipped = 0 AND page.total = 0)::int, sign * bit_count(page.clicked::bit(64)),
           sign * bit_count(page.carted::bit(64)), sign * bit_count(page.purchased::bit(64)))::search_days;

CREATE FUNCTION follow_searches() RETURNS trigger LANGUAGE plpgsql
SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off AS $$
DECLARE
    queries text[] := ARRAY(SELECT DISTINCT query FROM changed);
BEGIN
    IF cardinality(queries) = 0 THEN
        RETURN NULL;
    ELSIF TG_OP = 'INSERT' THEN
        PERFORM add_to_search_days(ARRAY(SELECT share_of_day(changed, 1) FROM changed));
        -- As note_visit does, for all rows at once.
        INSERT INTO visits
        SELECT visitor, moment FROM (
            SELECT visitor_of(user_id) AS visitor, max(occurred_at) AS moment FROM changed GROUP BY user_id OFFSET 0) seen
        WHERE visitor IS NOT NULL
          AND (SELECT true FROM visits WHERE visitor = seen.visitor AND visited_at > moment - interval '1 hour' LIMIT 1) IS NULL;
        -- An item that is shown and passed over loses its lift.
        UPDATE search_lessons SET stale = true WHERE query = ANY (queries) AND NOT stale AND items <> '{}';
    ELSIF TG_OP = 'UPDATE' THEN
        PERFORM add_to_search_days(ARRAY(SELECT share_of_day(changed, 1) FROM changed
                                         UNION ALL SELECT share_of_day(former, -1) FROM former));
        UPDATE search_lessons SET stale = true WHERE query = ANY (queries) AND NOT stale;
        INSERT INTO search_lessons (query) SELECT query FROM changed WHERE (clicked | carted | purchased) <> 0
        ON CONFLICT DO NOTHING;
    ELSE
        PERFORM add_to_search_days(ARRAY(SELECT share_of_day(changed, -1) FROM changed));
        DELETE FROM search_lessons lesson
        WHERE query = ANY (queries) AND (SELECT true FROM searches WHERE query = lesson.query LIMIT 1) IS NULL;
        IF FOUND THEN
            UPDATE search_learning SET revision = revision + 1;
        END IF;
        UPDATE search_lessons SET stale = true WHERE query = ANY (queries) AND NOT stale;
    END IF;
    PERFORM schedule_job('searches', '', now() + interval '2 seconds');
    RETURN NULL;
END
$$;
CREATE TRIGGER follow_inserts AFTER INSERT ON searches REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION follow_searches();
CREATE TRIGGER follow_updates AFTER UPDATE ON searches REFERENCING OLD TABLE AS former NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION follow_searches();
CREATE TRIGGER follow_deletes AFTER DELETE ON searches REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION follow_searches();

-- Null if the item was not shown.
CREATE FUNCTION bit_of(shown text[], item text) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN 1::bigint << (array_position(shown, item COLLATE "C") - 1);

-- Release 1.1 erases and merges through these two as well, so it reaches searches without knowing of them.
CREATE OR REPLACE FUNCTION forget_credits(owner text, item text) RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM forget_all_but_events(owner, item);
    PERFORM forget_impressions(owner, item);
    IF item IS NULL THEN
        PERFORM forget_visits(owner);
    END IF;
    IF NOT EXISTS (SELECT FROM searches WHERE user_id = owner) THEN
        RETURN;
    ELSIF item IS NULL THEN
        DELETE FROM searches WHERE user_id = owner;
    ELSE
        UPDATE searches
        SET clicked = clicked & ~bit_of(shown, item), carted = carted & ~bit_of(shown, item),
            purchased = purchased & ~bit_of(shown, item)
        WHERE user_id = owner AND (clicked | carted | purchased) & bit_of(shown, item) <> 0;
    END IF;
END
$$;

ALTER FUNCTION move_credits RENAME TO move_credits_of_lists;
CREATE FUNCTION move_credits(source text, target text) RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM move_credits_of_lists(source, target);
    IF EXISTS (SELECT FROM searches WHERE user_id = source) THEN
        UPDATE searches SET user_id = target WHERE user_id = source;
    END IF;
END
$$;

-- An address may have searched, in some spelling, and done nothing else.
CREATE INDEX searches_by_email ON searches (folded_user(user_id)) WHERE strpos(user_id, '@') > 0;
ALTER FUNCTION spellings RENAME TO spellings_of_users;
CREATE FUNCTION spellings(email text) RETURNS SETOF text LANGUAGE plpgsql STABLE STRICT
SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    RETURN QUERY
    SELECT user_id FROM searches WHERE folded_user(user_id) = folded_user(email) AND strpos(user_id, '@') > 0
    UNION SELECT spellings_of_users(email);
END
$$;
