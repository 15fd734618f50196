-- The fields of Watch, by which a desk that starts knows who is still unwatched. Their times are
-- Kafka's, and -1 for never. An acknowledgement under a session's own id closes that drive.
ALTER TABLE sessions ADD COLUMN last_state TEXT NOT NULL DEFAULT 'UNKNOWN';
ALTER TABLE sessions ADD COLUMN lost BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE sessions ADD COLUMN heard_ms BIGINT NOT NULL DEFAULT -1;
ALTER TABLE sessions ADD COLUMN first_ms BIGINT NOT NULL DEFAULT -1;
ALTER TABLE sessions ADD COLUMN began_ms BIGINT NOT NULL DEFAULT -1;
ALTER TABLE sessions ADD COLUMN moved_ms BIGINT NOT NULL DEFAULT -1;
ALTER TABLE sessions ADD COLUMN resumed_ms BIGINT NOT NULL DEFAULT -1;
ALTER TABLE sessions ADD COLUMN watched_ms BIGINT NOT NULL DEFAULT -1;
ALTER TABLE sessions ADD COLUMN shut BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE sessions ADD COLUMN eyes_ms BIGINT NOT NULL DEFAULT -1;
