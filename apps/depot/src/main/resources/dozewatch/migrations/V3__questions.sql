-- The questions that were answered, and those that were not.
CREATE TABLE questions (
  session_id BIGINT NOT NULL,
  at_s DOUBLE PRECISION NOT NULL,
  cause TEXT NOT NULL,
  outcome TEXT NOT NULL,
  waited_s DOUBLE PRECISION NOT NULL,
  -- Of the doze that began because no answer came.
  doze_id BIGINT,
  PRIMARY KEY (session_id, at_s)
);
CREATE INDEX questions_by_doze ON questions (doze_id);
