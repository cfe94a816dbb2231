# One image for every Airflow service of docker-compose.yaml, and for the `bolletta` command.
FROM python:3.11-slim-bookworm

ENV PYTHONUNBUFFERED=1 \
    PIP_NO_CACHE_DIR=1 \
    PIP_DISABLE_PIP_VERSION_CHECK=1

COPY pyproject.toml requirements.txt README.md /tmp/bolletta/
COPY src /tmp/bolletta/src
COPY sql /tmp/bolletta/sql
COPY include /tmp/bolletta/include
RUN pip install --constraint /tmp/bolletta/requirements.txt "/tmp/bolletta[cluster]" \
    && rm -r /tmp/bolletta

# A new volume takes its owner from the folder that it is mounted on.
RUN useradd --uid 50000 --create-home airflow \
    && install -d -o airflow /opt/airflow /opt/airflow/logs /var/lib/bolletta
COPY dags /opt/airflow/dags
COPY plugins /opt/airflow/plugins

ENV AIRFLOW_HOME=/opt/airflow \
    BOLLETTA_HOME=/var/lib/bolletta
USER airflow
WORKDIR /opt/airflow
CMD ["bolletta", "--help"]
