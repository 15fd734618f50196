# A Flink cluster on one machine: docker compose up --build. Every published port is on loopback.
# Add --profile demo for simulated drivers. The page's token: docker compose exec dashboard cat /state/token
# After a reboot the services start in any order, so each waits for the others or is started again.
x-dozewatch: &dozewatch
  image: dozewatch
  pull_policy: never
  restart: unless-stopped
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      rest.address: jobmanager
      rest.bind-address: 0.0.0.0
      parallelism.default: 2
  volumes:
    - state:/state

services:
  kafka:
    image: apache/kafka:4.2.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9092:9092
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092 --list
      interval: 10s
      retries: 12

  jobmanager:
    <<: *dozewatch
    build:
      context: .
      dockerfile: deploy/Dockerfile
    command: /opt/dozewatch/compose/jobmanager /state --bootstrap-servers kafka:19092
    ports:
      - 127.0.0.1:8081:8081
    healthcheck:
      test: bash -c "exec 3<>/dev/tcp/jobmanager/8081"
      interval: 5s
      retries: 24

  taskmanager:
    <<: *dozewatch
    command: taskmanager
    deploy:
      replicas: 2
    depends_on:
      - jobmanager

  replay:
    <<: *dozewatch
    profiles: [demo]
    restart: "no"
    entrypoint: [bash, -c]
    command:
      - >-
        rm -f /tmp/simulated.* &&
        dozewatch simulate /tmp/simulated.mat --minutes 60 &&
        dozewatch replay /tmp/simulated.mat --drivers 20 --bootstrap-servers kafka:19092
    depends_on:
      kafka:
        condition: service_healthy
      jobmanager:
        condition: service_healthy

  postgres:
    image: postgres:15
    # No port is published. Set DOZEWATCH_STORE_PASSWORD before the first start.
    environment:
      POSTGRES_USER: dozewatch
      POSTGRES_PASSWORD: &password ${DOZEWATCH_STORE_PASSWORD:-dozewatch}
    volumes:
      - postgres:/var/lib/postgresql/data
    restart: unless-stopped
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username dozewatch
      interval: 5s
      retries: 24

  dashboard:
    <<: *dozewatch
    environment:
      DOZEWATCH_STORE_PASSWORD: *password
    entrypoint: [/opt/dozewatch/compose/dashboard, /state]
    command: >-
      --host 0.0.0.0 --bootstrap-servers kafka:19092
      --store jdbc:postgresql://postgres/dozewatch?user=dozewatch
    ports:
      - 127.0.0.1:8470:8470
    depends_on:
      kafka:
        condition: service_healthy
      jobmanager:
        condition: service_healthy
      postgres:
        condition: service_healthy

volumes:
  kafka:
  postgres:
  state:
