# promtool test rules alerts.test.yaml
rule_files: [alerts.yaml]
evaluation_interval: 1m
tests:
  - interval: 1m
    input_series:
      - series: 'flink_taskmanager_job_task_operator_dozewatch_lagMs'
        values: 300x5 stale _x8 300x10
    alert_rule_test:
      - {eval_time: 4m, alertname: DozewatchDown, exp_alerts: []}
      - eval_time: 10m
        alertname: DozewatchDown
        exp_alerts:
          - exp_labels: {severity: page}
            exp_annotations:
              summary: No task is running, so no driver is being watched.
      - {eval_time: 20m, alertname: DozewatchDown, exp_alerts: []}
  - interval: 1m
    input_series:
      - series: 'flink_jobmanager_job_numRestarts{job_name="dozewatch"}'
        values: 0 0 1 1 1 2 3 4 4x20
    alert_rule_test:
      - {eval_time: 3m, alertname: DozewatchRestarting, exp_alerts: []}
      - eval_time: 8m
        alertname: DozewatchRestarting
        exp_alerts:
          - exp_labels: {severity: page, job_name: dozewatch}
            exp_annotations:
              summary: The job keeps restarting. Alerts are late after each restart.
      - {eval_time: 25m, alertname: DozewatchRestarting, exp_alerts: []}
  - interval: 1m
    input_series:
      - series: 'flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="dozewatch"}'
        values: 0+30x5 150x5 180+30x10
    alert_rule_test:
      - {eval_time: 4m, alertname: DozewatchNoCheckpoints, exp_alerts: []}
      - eval_time: 10m
        alertname: DozewatchNoCheckpoints
        exp_alerts:
          - exp_labels: {severity: page, job_name: dozewatch}
            exp_annotations:
              summary: Without checkpoints no episode is committed.
      - {eval_time: 15m, alertname: DozewatchNoCheckpoints, exp_alerts: []}
  - interval: 1m
    input_series:
      - series: 'flink_taskmanager_job_task_operator_dozewatch_lagMs'
        values: 300 16000 300 300 60000x4 300x5
    alert_rule_test:
      - {eval_time: 2m, alertname: DozewatchLagging, exp_alerts: []}
      - eval_time: 7m
        alertname: DozewatchLagging
        exp_alerts:
          - exp_labels: {severity: page}
            exp_annotations:
              summary: Samples wait in Kafka, or Kafka is unreachable. Alerts are late.
      - {eval_time: 12m, alertname: DozewatchLagging, exp_alerts: []}
  # One slow alert stays in the histogram for two minutes, which must not be enough.
  - interval: 1m
    input_series:
      - series: 'flink_taskmanager_job_task_operator_dozewatch_alertLatencyMs{quantile="0.99"}'
        values: 50 4000x2 NaN NaN NaN NaN 2000x8 50x5
    alert_rule_test:
      - {eval_time: 7m, alertname: DozewatchSlowAlerts, exp_alerts: []}
      - eval_time: 15m
        alertname: DozewatchSlowAlerts
        exp_alerts:
          - exp_labels: {severity: ticket}
            exp_annotations:
              summary: Alerts spend over a second inside the job.
      - {eval_time: 19m, alertname: DozewatchSlowAlerts, exp_alerts: []}
  - interval: 1m
    input_series:
      - series: 'flink_taskmanager_job_task_operator_dozewatch_deadLetters'
        values: 0x4 1x15
    alert_rule_test:
      - {eval_time: 3m, alertname: DozewatchDeadLetters, exp_alerts: []}
      - eval_time: 6m
        alertname: DozewatchDeadLetters
        exp_alerts:
          - exp_labels: {severity: ticket}
            exp_annotations:
              summary: A producer sends records that cannot be used. The dead-letter topic has the reasons.
      - {eval_time: 15m, alertname: DozewatchDeadLetters, exp_alerts: []}
  - interval: 1m
    input_series:
      - series: 'flink_taskmanager_job_task_operator_dozewatch_gaps'
        values: 0+10x10 100+600x20 12100x15
    alert_rule_test:
      - {eval_time: 10m, alertname: DozewatchGaps, exp_alerts: []}
      - eval_time: 30m
        alertname: DozewatchGaps
        exp_alerts:
          - exp_labels: {severity: ticket}
            exp_annotations:
              summary: Samples are being lost before they reach Kafka.
      - {eval_time: 45m, alertname: DozewatchGaps, exp_alerts: []}
  # Adding partitions moves each driver once, which must not be enough.
  - interval: 1m
    input_series:
      - series: 'flink_taskmanager_job_task_operator_dozewatch_unkeyed'
        values: 0x20 0+600x15
      - series: 'flink_taskmanager_job_task_operator_dozewatch_scattered'
        values: 0 1000x40
    alert_rule_test:
      - {eval_time: 12m, alertname: DozewatchUnkeyedChunks, exp_alerts: []}
      - eval_time: 34m
        alertname: DozewatchUnkeyedChunks
        exp_alerts:
          - exp_labels: {severity: ticket}
            exp_annotations:
              summary: A producer does not key its chunks by subject, so dozes can be missed. The task managers' logs name the driver.
