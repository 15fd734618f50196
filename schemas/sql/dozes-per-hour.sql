-- Dozes per driver and hour watched, on live drives. DISTINCT makes a repeat count once.
WITH watched AS (
  SELECT subject, COUNT(*) / 3600e0 AS hours
  FROM (SELECT DISTINCT subject, `session`, session_start, CEIL(`at`) FROM status
        WHERE NOT replay AND (`state` IN ('AWAKE', 'DOZING', 'ASLEEP')
          OR `state` = 'UNKNOWN' AND veog_quality = 'GOOD' AND eeg_quality = 'GOOD'
            AND NOT veog_inverted AND NOT unit_suspect))
  GROUP BY subject
), dozed AS (
  SELECT subject, COUNT(*) AS dozes
  FROM (SELECT DISTINCT subject, id, session_start FROM episodes WHERE NOT replay)
  GROUP BY subject
)
SELECT subject, COALESCE(dozes, 0) AS dozes, hours, COALESCE(dozes, 0) / hours AS dozes_per_hour
FROM watched LEFT JOIN dozed USING (subject);
