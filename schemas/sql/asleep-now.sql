-- Live drivers with a doze that has not been cleared, also where the signal was lost in it.
WITH dozes AS (
  SELECT subject, `session`, session_start, MIN(`at`) AS warned, MIN(at_utc) AS warned_utc,
    COUNT(*) FILTER (WHERE kind = 'SLEEP_ONSET') > 0 AS past_sleep_onset
  FROM alerts WHERE NOT replay
  GROUP BY subject, `session`, session_start, episode_id
  HAVING COUNT(*) FILTER (WHERE kind = 'CLEARED') = 0
), awake AS (
  -- A job that started again without its state never clears the dozes that were open.
  SELECT subject, `session`, session_start, MAX(`at`) AS last_awake
  FROM status WHERE NOT replay AND `state` IN ('AWAKE', 'ENDED')
  GROUP BY subject, `session`, session_start
)
SELECT subject, warned_utc, past_sleep_onset
FROM dozes LEFT JOIN awake USING (subject, `session`, session_start)
WHERE last_awake IS NULL OR last_awake < warned;
