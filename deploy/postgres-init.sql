-- Run once by psql, when PostgreSQL's volume is new. Airflow and the ledger each get a database and a role.
\getenv airflow_password AIRFLOW_DB_PASSWORD
\getenv ledger_password LEDGER_DB_PASSWORD

create role airflow login password :'airflow_password';
create database airflow owner airflow;
revoke all on database airflow from public;

create role ledger login password :'ledger_password';
create database ledger owner ledger;
revoke all on database ledger from public;
