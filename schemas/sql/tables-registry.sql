-- Tables over the topics of a job with --schema-registry.
-- Put in your own brokers and registry, and your prefix if it is not dozewatch.
-- Flink reads an Avro enum only if it is given the schema, so some tables repeat theirs.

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
  'format' = 'avro-confluent',
  'avro-confluent.url' = 'http://localhost:8081'
);

CREATE TABLE alerts (
  id STRING NOT NULL,
  episode_id STRING NOT NULL,
  subject STRING NOT NULL,
  `session` STRING NOT NULL,
  session_start TIMESTAMP(3) NOT NULL,
  kind STRING NOT NULL,
  sd DOUBLE NOT NULL,
  `at` DOUBLE NOT NULL,
  at_utc TIMESTAMP(3) NOT NULL,
  end_reason STRING,
  replay BOOLEAN NOT NULL
) WITH (
  'topic' = 'dozewatch.alerts',
  'avro-confluent.schema' = '{"type": "record", "namespace": "dozewatch.schemas", "name": "AlertRecord", "fields": [
    {"name": "id", "type": "string"},
    {"name": "episode_id", "type": "string"},
    {"name": "subject", "type": "string"},
    {"name": "session", "type": "string"},
    {"name": "session_start", "type": {"type": "long", "logicalType": "timestamp-millis"}},
    {"name": "kind", "type": {"type": "enum", "name": "AlertKind", "symbols": ["EYES_CLOSED", "SLEEP_ONSET", "CLOSED_3S", "CLOSED_6S", "SIGNAL_LOST", "CLEARED", "UNKNOWN"], "default": "UNKNOWN"}},
    {"name": "sd", "type": "double"},
    {"name": "at", "type": "double"},
    {"name": "at_utc", "type": {"type": "long", "logicalType": "timestamp-millis"}},
    {"name": "end_reason", "type": ["null", {"type": "enum", "name": "EndReason", "symbols": ["EYES_OPENED", "OPENING_INFERRED", "SIGNAL_LOST", "SESSION_ENDED", "TIMED_OUT", "UNKNOWN"], "default": "UNKNOWN"}], "default": null},
    {"name": "replay", "type": "boolean", "default": false}]}'
) LIKE dozewatch_topic;

CREATE TABLE episodes (
  id STRING NOT NULL,
  subject STRING NOT NULL,
  `session` STRING NOT NULL,
  session_start TIMESTAMP(3) NOT NULL,
  `type` STRING NOT NULL,
  sd DOUBLE NOT NULL,
  sa DOUBLE NOT NULL,
  ea DOUBLE NOT NULL,
  ed DOUBLE NOT NULL,
  sd_utc TIMESTAMP(3) NOT NULL,
  sa_utc TIMESTAMP(3) NOT NULL,
  ea_utc TIMESTAMP(3) NOT NULL,
  ed_utc TIMESTAMP(3) NOT NULL,
  confidence DOUBLE NOT NULL,
  model_version STRING NOT NULL,
  end_reason STRING NOT NULL,
  replay BOOLEAN NOT NULL
) WITH (
  'topic' = 'dozewatch.episodes',
  'avro-confluent.schema' = '{"type": "record", "namespace": "dozewatch.schemas", "name": "EpisodeRecord", "fields": [
    {"name": "id", "type": "string"},
    {"name": "subject", "type": "string"},
    {"name": "session", "type": "string"},
    {"name": "session_start", "type": {"type": "long", "logicalType": "timestamp-millis"}},
    {"name": "type", "type": {"type": "enum", "name": "DozeType", "symbols": ["Doze1", "Doze2", "UNKNOWN"], "default": "UNKNOWN"}},
    {"name": "sd", "type": "double"},
    {"name": "sa", "type": "double"},
    {"name": "ea", "type": "double"},
    {"name": "ed", "type": "double"},
    {"name": "sd_utc", "type": {"type": "long", "logicalType": "timestamp-millis"}},
    {"name": "sa_utc", "type": {"type": "long", "logicalType": "timestamp-millis"}},
    {"name": "ea_utc", "type": {"type": "long", "logicalType": "timestamp-millis"}},
    {"name": "ed_utc", "type": {"type": "long", "logicalType": "timestamp-millis"}},
    {"name": "confidence", "type": "double"},
    {"name": "model_version", "type": "string"},
    {"name": "end_reason", "type": {"type": "enum", "name": "EndReason", "symbols": ["EYES_OPENED", "OPENING_INFERRED", "SIGNAL_LOST", "SESSION_ENDED", "TIMED_OUT", "UNKNOWN"], "default": "UNKNOWN"}},
    {"name": "replay", "type": "boolean", "default": false}]}'
) LIKE dozewatch_topic;

CREATE TABLE status (
  subject STRING NOT NULL,
  `session` STRING NOT NULL,
  session_start TIMESTAMP(3) NOT NULL,
  `at` DOUBLE NOT NULL,
  at_utc TIMESTAMP(3) NOT NULL,
  `state` STRING NOT NULL,
  veog_quality STRING NOT NULL,
  eeg_quality STRING NOT NULL,
  veog_inverted BOOLEAN NOT NULL,
  unit_suspect BOOLEAN NOT NULL,
  perclos DOUBLE NOT NULL,
  dozes INT NOT NULL,
  replay BOOLEAN NOT NULL
) WITH (
  'topic' = 'dozewatch.status',
  'avro-confluent.schema' = '{"type": "record", "namespace": "dozewatch.schemas", "name": "StatusRecord", "fields": [
    {"name": "subject", "type": "string"},
    {"name": "session", "type": "string"},
    {"name": "session_start", "type": {"type": "long", "logicalType": "timestamp-millis"}},
    {"name": "at", "type": "double"},
    {"name": "at_utc", "type": {"type": "long", "logicalType": "timestamp-millis"}},
    {"name": "state", "type": {"type": "enum", "name": "DriverState", "symbols": ["AWAKE", "DOZING", "ASLEEP", "NO_SIGNAL", "SILENT", "ENDED", "UNKNOWN"], "default": "UNKNOWN"}},
    {"name": "veog_quality", "type": {"type": "enum", "name": "SignalQuality", "symbols": ["GOOD", "MISSING", "FLAT", "CLIPPED", "NOISY", "UNKNOWN"], "default": "UNKNOWN"}},
    {"name": "eeg_quality", "type": "SignalQuality"},
    {"name": "veog_inverted", "type": "boolean"},
    {"name": "unit_suspect", "type": "boolean"},
    {"name": "perclos", "type": "double"},
    {"name": "dozes", "type": "int"},
    {"name": "replay", "type": "boolean", "default": false}]}'
) LIKE dozewatch_topic;

CREATE TABLE questions (
  id STRING NOT NULL,
  subject STRING NOT NULL,
  `session` STRING NOT NULL,
  session_start TIMESTAMP(3) NOT NULL,
  `at` DOUBLE NOT NULL,
  at_utc TIMESTAMP(3) NOT NULL,
  cause STRING NOT NULL,
  outcome STRING NOT NULL,
  waited_s DOUBLE NOT NULL,
  episode_id STRING,
  replay BOOLEAN NOT NULL
) WITH (
  'topic' = 'dozewatch.questions',
  'avro-confluent.schema' = '{"type": "record", "namespace": "dozewatch.schemas", "name": "QuestionRecord", "fields": [
    {"name": "id", "type": "string"},
    {"name": "subject", "type": "string"},
    {"name": "session", "type": "string"},
    {"name": "session_start", "type": {"type": "long", "logicalType": "timestamp-millis"}},
    {"name": "at", "type": "double"},
    {"name": "at_utc", "type": {"type": "long", "logicalType": "timestamp-millis"}},
    {"name": "cause", "type": {"type": "enum", "name": "QuestionCause", "symbols": ["WEAK_EVIDENCE", "NO_SIGN", "CAB", "UNKNOWN"], "default": "UNKNOWN"}},
    {"name": "outcome", "type": {"type": "enum", "name": "QuestionOutcome", "symbols": ["PENDING", "ANSWERED_BY_KEY", "ANSWERED_BY_BLINKS", "UNANSWERED", "WITHDRAWN", "UNKNOWN"], "default": "UNKNOWN"}},
    {"name": "waited_s", "type": "double"},
    {"name": "episode_id", "type": ["null", "string"], "default": null},
    {"name": "replay", "type": "boolean", "default": false}]}'
) LIKE dozewatch_topic;

CREATE TABLE vigilance (
  subject STRING NOT NULL,
  `session` STRING NOT NULL,
  session_start TIMESTAMP(3) NOT NULL,
  estimator STRING NOT NULL,
  model_version STRING NOT NULL,
  `from` DOUBLE NOT NULL,
  `at` DOUBLE NOT NULL,
  at_utc TIMESTAMP(3) NOT NULL,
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
