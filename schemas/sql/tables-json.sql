-- Tables over the topics of a job with --output-format json.
-- Put in your own brokers, and your prefix if it is not dozewatch.

SET 'table.local-time-zone' = 'UTC';
SET 'sql-client.execution.result-mode' = 'tableau';

-- What all tables share. Watermarks go by `written`, the job's clock, since one replay or one
-- vehicle with a wrong clock would move them for everybody.
CREATE TABLE dozewatch_topic (
  written TIMESTAMP_LTZ(3) METADATA FROM 'timestamp' VIRTUAL,
  kafka_offset BIGINT METADATA FROM 'offset' VIRTUAL,
  kafka_headers MAP<STRING, BYTES> METADATA FROM 'headers' VIRTUAL,
  WATERMARK FOR written AS written - INTERVAL '10' SECOND
) WITH (
  'connector' = 'kafka',
  'properties.bootstrap.servers' = 'localhost:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'scan.watermark.idle-timeout' = '10s',
  'format' = 'json',
  'json.timestamp-format.standard' = 'ISO-8601'
);

CREATE TABLE alerts (
  id STRING NOT NULL,
  episode_id STRING NOT NULL,
  subject STRING NOT NULL,
  `session` STRING NOT NULL,
  session_start TIMESTAMP_LTZ(3) NOT NULL,
  kind STRING NOT NULL,
  sd DOUBLE NOT NULL,
  `at` DOUBLE NOT NULL,
  at_utc TIMESTAMP_LTZ(3) NOT NULL,
  end_reason STRING,
  replay BOOLEAN NOT NULL
) WITH ('topic' = 'dozewatch.alerts') LIKE dozewatch_topic;

CREATE TABLE episodes (
  id STRING NOT NULL,
  subject STRING NOT NULL,
  `session` STRING NOT NULL,
  session_start TIMESTAMP_LTZ(3) NOT NULL,
  `type` STRING NOT NULL,
  sd DOUBLE NOT NULL,
  sa DOUBLE NOT NULL,
  ea DOUBLE NOT NULL,
  ed DOUBLE NOT NULL,
  sd_utc TIMESTAMP_LTZ(3) NOT NULL,
  sa_utc TIMESTAMP_LTZ(3) NOT NULL,
  ea_utc TIMESTAMP_LTZ(3) NOT NULL,
  ed_utc TIMESTAMP_LTZ(3) NOT NULL,
  confidence DOUBLE NOT NULL,
  model_version STRING NOT NULL,
  end_reason STRING NOT NULL,
  replay BOOLEAN NOT NULL
) WITH ('topic' = 'dozewatch.episodes') LIKE dozewatch_topic;

CREATE TABLE status (
  subject STRING NOT NULL,
  `session` STRING NOT NULL,
  session_start TIMESTAMP_LTZ(3) NOT NULL,
  `at` DOUBLE NOT NULL,
  at_utc TIMESTAMP_LTZ(3) NOT NULL,
  `state` STRING NOT NULL,
  veog_quality STRING NOT NULL,
  eeg_quality STRING NOT NULL,
  veog_inverted BOOLEAN NOT NULL,
  unit_suspect BOOLEAN NOT NULL,
  perclos DOUBLE NOT NULL,
  dozes INT NOT NULL,
  replay BOOLEAN NOT NULL
) WITH ('topic' = 'dozewatch.status') LIKE dozewatch_topic;

CREATE TABLE questions (
  id STRING NOT NULL,
  subject STRING NOT NULL,
  `session` STRING NOT NULL,
  session_start TIMESTAMP_LTZ(3) NOT NULL,
  `at` DOUBLE NOT NULL,
  at_utc TIMESTAMP_LTZ(3) NOT NULL,
  cause STRING NOT NULL,
  outcome STRING NOT NULL,
  waited_s DOUBLE NOT NULL,
  episode_id STRING,
  replay BOOLEAN NOT NULL
) WITH ('topic' = 'dozewatch.questions') LIKE dozewatch_topic;

CREATE TABLE vigilance (
  subject STRING NOT NULL,
  `session` STRING NOT NULL,
  session_start TIMESTAMP_LTZ(3) NOT NULL,
  estimator STRING NOT NULL,
  model_version STRING NOT NULL,
  `from` DOUBLE NOT NULL,
  `at` DOUBLE NOT NULL,
  at_utc TIMESTAMP_LTZ(3) NOT NULL,
  `level` DOUBLE NOT NULL,
  `label` STRING NOT NULL,
  low DOUBLE,
  high DOUBLE,
  `outputs` ARRAY<ROW<name STRING NOT NULL, `values` ARRAY<DOUBLE NOT NULL> NOT NULL> NOT NULL> NOT NULL,
  replay BOOLEAN NOT NULL
) WITH ('topic' = 'dozewatch.vigilance') LIKE dozewatch_topic;

CREATE TABLE dead_letters (
  topic STRING NOT NULL,
  `partition` INT NOT NULL,
  `offset` BIGINT NOT NULL,
  reason STRING NOT NULL,
  `key` BYTES,
  `value` BYTES,
  truncated BOOLEAN NOT NULL
) WITH ('topic' = 'dozewatch.dead-letters') LIKE dozewatch_topic;
