# Servers for trying dbplugin on one machine. Every port is published on 127.0.0.1 only.
#
#   export NEO4J_PASSWORD=... PGPASSWORD=...
#   docker compose -f docker/compose.yaml up --wait
#   docker compose -f docker/compose.yaml run --rm dbplugin list bolt://neo4j:7687
#   docker compose -f docker/compose.yaml --profile dask up --wait
name: dbplugin

x-dbplugin: &dbplugin
  build:
    context: ..
    dockerfile: docker/Dockerfile
  volumes:
    - kernels:/cache

services:
  neo4j:
    image: neo4j:5.26-community
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?set NEO4J_PASSWORD to at least 8 characters}
      NEO4J_server_memory_heap_max__size: 2g
      NEO4J_server_memory_pagecache_size: 1g
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
      NEO4J_server_bolt_telemetry_enabled: "false"
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    volumes:
      - neo4j:/data
    healthcheck:
      test: [CMD, wget, --quiet, --output-document=/dev/null, "http://127.0.0.1:7474"]
      interval: 2s
      retries: 60

  postgres:
    image: postgres:17
    environment:
      POSTGRES_DB: dbplugin
      POSTGRES_USER: dbplugin
      POSTGRES_PASSWORD: ${PGPASSWORD:?set PGPASSWORD}
    ports:
      - 127.0.0.1:5432:5432
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=dbplugin]
      interval: 2s
      retries: 60

  dbplugin:
    <<: *dbplugin
    profiles: [cli]
    # The entry point then becomes the owner of the mounted folder, whatever their id.
    user: root
    environment:
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD}
      PGPASSWORD: ${PGPASSWORD}
    volumes:
      - kernels:/cache
      - ${PWD:-.}:/data

  scheduler:
    <<: *dbplugin
    profiles: [dask]
    entrypoint: [sh, /src/docker/entrypoint.sh, dask, scheduler]
    command: [--port, "8786", --no-dashboard]
    ports:
      - 127.0.0.1:8786:8786

  worker:
    <<: *dbplugin
    profiles: [dask]
    entrypoint: [sh, /src/docker/entrypoint.sh, dask, worker]
    command: ["tcp://scheduler:8786", --no-dashboard]
    depends_on: [scheduler]
    deploy:
      replicas: 2

volumes:
  kernels:
  neo4j:
  postgres:
