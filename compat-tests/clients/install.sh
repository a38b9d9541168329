#!/bin/sh
# Installs whichever of the clients under test are missing, from Debian 12. pgbench comes in postgresql-15.
set -eu

packages='openjdk-17-jdk-headless libpostgresql-jdbc-java odbc-postgresql pgcli postgresql-15 python3-asyncpg
  python3-django python3-pandas python3-psycopg python3-psycopg2 python3-pyodbc python3-sqlalchemy ruby-activerecord
  ruby-pg'

missing=
for package in $packages; do
  dpkg-query --show --showformat='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

[ "$(id -u)" = 0 ] && sudo= || sudo=sudo
$sudo apt-get update
$sudo apt-get install --yes --no-install-recommends $missing
