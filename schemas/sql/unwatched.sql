-- Live drivers whose drive has not properly ended, and whose eyes nobody is judging.
-- All goes by the session's own time, since a restart sends older statuses again.
WITH live AS (
  SELECT *, CAST(written AS TIMESTAMP(3)) AS told, kafka_headers['dozewatch-end'] IS NOT NULL AS lost,
    `state` = 'UNKNOWN' AND veog_quality = 'GOOD' AND eeg_quality = 'GOOD'
      AND NOT veog_inverted AND NOT unit_suspect AS unsure
  FROM status WHERE NOT replay
), sessions AS (
  SELECT subject, MAX(at_utc) AS last_sample_utc,
    COALESCE(MAX(told) FILTER (WHERE `state` <> 'SILENT' AND NOT lost), MIN(told)) AS heard,
    CASE
      WHEN MAX(`at`) FILTER (WHERE lost) = MAX(`at`) THEN 'LOST'
      WHEN MAX(`at`) FILTER (WHERE `state` = 'ENDED') = MAX(`at`) THEN NULL
      WHEN MAX(`at`) FILTER (WHERE `state` = 'SILENT') = MAX(`at`) THEN 'SILENT'
      WHEN MAX(`at`) FILTER (WHERE `state` = 'NO_SIGNAL') = MAX(`at`) THEN 'NO_SIGNAL'
      WHEN MAX(`at`) FILTER (WHERE `state` = 'UNKNOWN' AND NOT unsure) = MAX(`at`)
        OR MAX(`at`) - COALESCE(MAX(`at`) FILTER (WHERE NOT unsure), MIN(`at`)) > 120 THEN 'UNKNOWN'
    END AS why
  FROM live GROUP BY subject, `session`, session_start
)
SELECT subject, why, last_sample_utc FROM sessions
-- A recorder that restarts leaves a silent session behind, so only the latest one counts.
JOIN (SELECT subject, MAX(heard) AS heard FROM sessions GROUP BY subject) USING (subject, heard)
WHERE why IS NOT NULL;
