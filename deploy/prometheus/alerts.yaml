groups:
  - name: dozewatch
    rules:
      - alert: DozewatchDown
        expr: absent(flink_taskmanager_job_task_operator_dozewatch_lagMs)
        for: 1m
        labels:
          severity: page
        annotations:
          summary: No task is running, so no driver is being watched.
      - alert: DozewatchRestarting
        expr: increase(flink_jobmanager_job_numRestarts{job_name="dozewatch"}[10m]) > 2
        for: 0m
        labels:
          severity: page
        annotations:
          summary: The job keeps restarting. Alerts are late after each restart.
      - alert: DozewatchNoCheckpoints
        expr: increase(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="dozewatch"}[2m]) == 0
        for: 1m
        labels:
          severity: page
        annotations:
          summary: Without checkpoints no episode is committed.
      - alert: DozewatchLagging
        expr: max(flink_taskmanager_job_task_operator_dozewatch_lagMs) > 15000
        for: 1m
        labels:
          severity: page
        annotations:
          summary: Samples wait in Kafka, or Kafka is unreachable. Alerts are late.
      - alert: DozewatchSlowAlerts
        expr: max(flink_taskmanager_job_task_operator_dozewatch_alertLatencyMs{quantile="0.99"}) > 1000
        for: 5m
        labels:
          severity: ticket
        annotations:
          summary: Alerts spend over a second inside the job.
      - alert: DozewatchDeadLetters
        expr: sum(increase(flink_taskmanager_job_task_operator_dozewatch_deadLetters[5m])) > 0
        for: 0m
        labels:
          severity: ticket
        annotations:
          summary: A producer sends records that cannot be used. The dead-letter topic has the reasons.
      - alert: DozewatchGaps
        expr: sum(rate(flink_taskmanager_job_task_operator_dozewatch_gaps[10m])) > 1
        for: 10m
        labels:
          severity: ticket
        annotations:
          summary: Samples are being lost before they reach Kafka.
      - alert: DozewatchUnkeyedChunks
        expr: sum(increase(flink_taskmanager_job_task_operator_dozewatch_unkeyed[5m]) + increase(flink_taskmanager_job_task_operator_dozewatch_scattered[5m])) > 0
        for: 10m
        labels:
          severity: ticket
        annotations:
          summary: A producer does not key its chunks by subject, so dozes can be missed. The task managers' logs name the driver.
