-- How many builders made a model, and the heap of the smallest recommender then. Both are 0 if a recommender made it.
ALTER TABLE models
    ADD COLUMN builders           integer NOT NULL DEFAULT 0,
    ADD COLUMN serving_heap_bytes bigint  NOT NULL DEFAULT 0;

-- How far the running build has come. The row counts only while the backend that it names holds the build lock.
CREATE TABLE build_progress (
    only_row   boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    backend    integer     NOT NULL,
    stage      text        NOT NULL,
    step       integer     NOT NULL,
    steps      integer     NOT NULL,
    share      double precision,
    started_at timestamptz NOT NULL,
    led_by     text        NOT NULL,
    builders   integer     NOT NULL,
    seen_at    timestamptz NOT NULL
);
