-- Dozes per driver and hour watched, on live drives. DISTINCT makes a repeat count once.
WITH watched AS (
  SELECT subject, `session`, session_start, COUNT(DISTINCT CEIL(`at`)) / 3600e0 AS hours, MIN(`at`) AS since
  FROM status
  WHERE NOT replay AND (`state` IN ('AWAKE', 'DOZING', 'ASLEEP')
    OR `state` = 'UNKNOWN' AND veog_quality = 'GOOD' AND eeg_quality = 'GOOD'
      AND NOT veog_inverted AND NOT unit_suspect)
  GROUP BY subject, `session`, session_start
), sessions AS (
  -- Episodes may be kept longer than statuses, and count only where the hours do.
  SELECT subject, MAX(hours) AS hours, COUNT(DISTINCT id) FILTER (WHERE ed >= since) AS dozes
  FROM watched LEFT JOIN (SELECT * FROM episodes WHERE NOT replay) USING (subject, `session`, session_start)
  GROUP BY subject, `session`, session_start
)
SELECT subject, SUM(dozes) AS dozes, SUM(hours) AS hours, SUM(dozes) / SUM(hours) AS dozes_per_hour
FROM sessions GROUP BY subject;
