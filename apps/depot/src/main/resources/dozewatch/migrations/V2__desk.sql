-- Who acknowledged first; when anyone last did; and up to which session second the doze's turns
-- for the worse had been seen by then. Earlier acknowledgements cover their whole doze.
ALTER TABLE acknowledgements ADD COLUMN name TEXT NOT NULL DEFAULT '';
ALTER TABLE acknowledgements ADD COLUMN last_ms BIGINT NOT NULL DEFAULT 0;
ALTER TABLE acknowledgements ADD COLUMN covers_s DOUBLE PRECISION NOT NULL DEFAULT 1e12;
UPDATE acknowledgements SET last_ms = at_ms;
DROP INDEX acknowledgements_by_time;
CREATE INDEX acknowledgements_by_time ON acknowledgements (last_ms);

-- The fields of SessionClock, with rushed_ms 0 before the first status, and that of Unsure.
ALTER TABLE sessions ADD COLUMN arrival_origin_ms DOUBLE PRECISION NOT NULL DEFAULT 0;
ALTER TABLE sessions ADD COLUMN rushed_ms BIGINT NOT NULL DEFAULT 0;
ALTER TABLE sessions ADD COLUMN unsure_from_s DOUBLE PRECISION NOT NULL DEFAULT -1;
-- 0 unless the vehicle's clock was surely wrong.
ALTER TABLE sessions ADD COLUMN clock_ahead_s DOUBLE PRECISION NOT NULL DEFAULT 0;
UPDATE sessions SET clock_ahead_s = (start_ms - origin_ms) / 1000.0 WHERE start_ms != origin_ms AND NOT replay;

-- By how much it reached Kafka late. NULL where only the vehicle's clock can tell.
ALTER TABLE alerts ADD COLUMN late_s DOUBLE PRECISION;
