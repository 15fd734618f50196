-- One script for SQLite and PostgreSQL. A released script never changes: add V2__name.sql.
-- Times ending in _ms are Unix milliseconds; others are session seconds.

-- Every writing transaction first takes this row's lock, so writers take turns.
CREATE TABLE writer (turn INTEGER NOT NULL);
INSERT INTO writer VALUES (0);

-- By the topic's id, since a topic of the same name may be another one.
CREATE TABLE positions (
  topic_id TEXT NOT NULL,
  topic_partition INTEGER NOT NULL,
  next_offset BIGINT NOT NULL,
  PRIMARY KEY (topic_id, topic_partition)
);

CREATE TABLE sessions (
  id BIGINT PRIMARY KEY,
  subject TEXT NOT NULL,
  name TEXT NOT NULL,
  start_ms BIGINT NOT NULL,
  replay BOOLEAN NOT NULL,
  -- start_ms, unless the recorder's clock was plainly not set.
  origin_ms BIGINT NOT NULL,
  last_ms BIGINT NOT NULL,
  -- Of the last status; empty before the first.
  state TEXT NOT NULL,
  judged_s DOUBLE PRECISION NOT NULL,
  watched_s DOUBLE PRECISION NOT NULL,
  unwatched_s DOUBLE PRECISION NOT NULL,
  dozes INTEGER NOT NULL
);
CREATE INDEX sessions_by_subject ON sessions (subject);

-- Totals for each half hour, so that no page has to count episodes.
CREATE TABLE slots (
  session_id BIGINT NOT NULL,
  slot_ms BIGINT NOT NULL,
  replay BOOLEAN NOT NULL,
  watched_s DOUBLE PRECISION NOT NULL,
  unwatched_s DOUBLE PRECISION NOT NULL,
  dozes INTEGER NOT NULL,
  PRIMARY KEY (session_id, slot_ms)
);
CREATE INDEX slots_by_time ON slots (slot_ms, replay, watched_s, unwatched_s, dozes);

CREATE TABLE episodes (
  doze_id BIGINT PRIMARY KEY,
  session_id BIGINT NOT NULL,
  id TEXT NOT NULL,
  type TEXT NOT NULL,
  sd DOUBLE PRECISION NOT NULL,
  sa DOUBLE PRECISION NOT NULL,
  ea DOUBLE PRECISION NOT NULL,
  ed DOUBLE PRECISION NOT NULL,
  confidence DOUBLE PRECISION NOT NULL,
  model_version TEXT NOT NULL,
  end_reason TEXT NOT NULL,
  -- ed, counted from the session's origin.
  ended_ms BIGINT NOT NULL
);
CREATE INDEX episodes_by_session ON episodes (session_id, sd);
CREATE INDEX episodes_by_time ON episodes (ended_ms);

CREATE TABLE alerts (
  session_id BIGINT NOT NULL,
  doze_id BIGINT NOT NULL,
  id TEXT NOT NULL,
  kind TEXT NOT NULL,
  sd DOUBLE PRECISION NOT NULL,
  at_s DOUBLE PRECISION NOT NULL,
  end_reason TEXT,
  heard_ms BIGINT NOT NULL,
  PRIMARY KEY (session_id, doze_id, id)
);

-- It names its subject, since it can come before the session is stored.
CREATE TABLE acknowledgements (
  doze_id BIGINT PRIMARY KEY,
  subject TEXT NOT NULL,
  at_ms BIGINT NOT NULL,
  note TEXT NOT NULL
);
CREATE INDEX acknowledgements_by_time ON acknowledgements (at_ms);

CREATE TABLE verdicts (
  doze_id BIGINT PRIMARY KEY,
  replay BOOLEAN NOT NULL,
  verdict TEXT NOT NULL,
  at_ms BIGINT NOT NULL
);

CREATE TABLE wanted_clips (
  doze_id BIGINT PRIMARY KEY,
  heard_ms BIGINT NOT NULL,
  attempt INTEGER NOT NULL
);
CREATE INDEX wanted_clips_in_turn ON wanted_clips (attempt, heard_ms);

-- Little-endian float32 microvolts at 100 Hz, NaN where missing.
CREATE TABLE clips (
  doze_id BIGINT PRIMARY KEY,
  heard_ms BIGINT NOT NULL,
  replay BOOLEAN NOT NULL,
  reviewed BOOLEAN NOT NULL,
  from_s DOUBLE PRECISION NOT NULL,
  veog BYTEA NOT NULL,
  eeg BYTEA NOT NULL
);
CREATE INDEX clips_by_age ON clips (heard_ms);
CREATE INDEX clips_to_review ON clips (reviewed, replay, heard_ms);

-- What Kafka held of an erased driver must not come back.
CREATE TABLE erasures (
  subject_hash BIGINT PRIMARY KEY,
  until_ms BIGINT NOT NULL
);
