# Airflow with Celery workers on one shared home. docs/cluster.md explains it.
#
#   make env
#   docker compose up --build --detach --scale worker=4
name: bolletta

x-bolletta: &bolletta
  build: .
  init: true
  env_file:
    - deploy/airflow.env
    - deploy/celery.env
  environment: &environment
    AIRFLOW__DATABASE__SQL_ALCHEMY_CONN: postgresql+psycopg://airflow:${AIRFLOW_DB_PASSWORD:?run make env}@postgres:5432/airflow
    AIRFLOW__CELERY__BROKER_URL: redis://:${REDIS_PASSWORD:?run make env}@redis:6379/0
    AIRFLOW__CELERY__WORKER_CONCURRENCY: ${WORKER_SLOTS:-1}
    AIRFLOW__CORE__EXECUTION_API_SERVER_URL: http://api-server:8080/execution/
    AIRFLOW__CORE__FERNET_KEY: ${AIRFLOW_FERNET_KEY:?run make env}
    AIRFLOW__API__SECRET_KEY: ${AIRFLOW_API_SECRET_KEY:?run make env}
    AIRFLOW__API__BASE_URL: http://127.0.0.1:${AIRFLOW_PORT:-8080}
    AIRFLOW__API_AUTH__JWT_SECRET: ${AIRFLOW_JWT_SECRET:?run make env}
    AIRFLOW_CONN_SMTP_DEFAULT: ${AIRFLOW_CONN_SMTP_DEFAULT:-}
    BOLLETTA_LEDGER_URL: postgresql://ledger:${LEDGER_DB_PASSWORD:?run make env}@postgres:5432/ledger
    BOLLETTA_THREADS: ${BOLLETTA_THREADS:-2}
    BOLLETTA_MEMORY_MB: ${BOLLETTA_MEMORY_MB:-1500}
    BOLLETTA_NOTIFY_EMAIL: ${BOLLETTA_NOTIFY_EMAIL:-}
    BOLLETTA_INGEST_SCHEDULE: ${BOLLETTA_INGEST_SCHEDULE:-}
    BOLLETTA_BILLING_SCHEDULE: ${BOLLETTA_BILLING_SCHEDULE:-}
    GME_USERNAME: ${GME_USERNAME:-}
    GME_PASSWORD: ${GME_PASSWORD:-}
    GME_API_URL: ${GME_API_URL:-}
  volumes:
    - ${BOLLETTA_HOME_VOLUME:-home}:/var/lib/bolletta
    # Shared, so that no service needs a log server and a lost worker's logs stay readable.
    - logs:/opt/airflow/logs

x-airflow-service: &airflow-service
  <<: *bolletta
  restart: unless-stopped
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

x-health: &health
  interval: 30s
  timeout: 30s
  retries: 5
  start_period: 60s

services:
  postgres:
    image: postgres:17
    command: [postgres, -c, max_connections=300]
    restart: unless-stopped
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run make env}
      AIRFLOW_DB_PASSWORD: ${AIRFLOW_DB_PASSWORD:?run make env}
      LEDGER_DB_PASSWORD: ${LEDGER_DB_PASSWORD:?run make env}
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./deploy/postgres-init.sql:/docker-entrypoint-initdb.d/databases.sql:ro
    healthcheck:
      <<: *health
      # By TCP: while the databases are being created, only the socket answers.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, postgres]
      interval: 5s

  redis:
    image: redis:7.2
    restart: unless-stopped
    command: [redis-server, --requirepass, "${REDIS_PASSWORD:?run make env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?run make env}
    healthcheck:
      <<: *health
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

  migrate:
    <<: *bolletta
    command: [airflow, db, migrate]
    depends_on:
      postgres:
        condition: service_healthy

  api-server:
    <<: *airflow-service
    environment:
      <<: *environment
      AIRFLOW_ADMIN_PASSWORD: ${AIRFLOW_ADMIN_PASSWORD:?run make env}
      AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_PASSWORDS_FILE: /opt/airflow/passwords.json
    command:
      - sh
      - -c
      - >-
        printf '{"admin": "%s"}' "$$AIRFLOW_ADMIN_PASSWORD" > "$$AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_PASSWORDS_FILE"
        && exec airflow api-server
    ports:
      - 127.0.0.1:${AIRFLOW_PORT:-8080}:8080
    healthcheck:
      <<: *health
      test:
        - CMD
        - python
        - -c
        - from urllib.request import urlopen; urlopen("http://api-server:8080/api/v2/monitor/health")

  scheduler:
    <<: *airflow-service
    command: [airflow, scheduler, --skip-serve-logs]
    healthcheck:
      <<: *health
      test: [CMD, airflow, jobs, check, --job-type, SchedulerJob, --local]

  dag-processor:
    <<: *airflow-service
    command: [airflow, dag-processor]
    healthcheck:
      <<: *health
      test: [CMD, airflow, jobs, check, --job-type, DagProcessorJob, --local]

  triggerer:
    <<: *airflow-service
    command: [airflow, triggerer, --skip-serve-logs]
    healthcheck:
      <<: *health
      test: [CMD, airflow, jobs, check, --job-type, TriggererJob, --local]

  worker:
    <<: *airflow-service
    command: [airflow, celery, worker, --skip-serve-logs]
    # A stopped worker finishes its tasks first.
    stop_grace_period: 5m
    depends_on:
      api-server:
        condition: service_healthy
    healthcheck:
      <<: *health
      test:
        - CMD-SHELL
        - >-
          celery --app airflow.providers.celery.executors.celery_executor.app
          inspect ping --timeout 15 --destination "celery@$$HOSTNAME"

  # docker compose run --rm cli status
  cli:
    <<: *bolletta
    profiles: [cli]
    entrypoint: [bolletta]
    command: [--help]
    depends_on:
      postgres:
        condition: service_healthy

volumes:
  home:
  logs:
  postgres:
