# Chitbook on PostgreSQL, S3 and ClamAV. Put the settings that it asks for into deploy/.env, and run:
#   docker compose -f deploy/compose.yml up -d --build
#   docker compose -f deploy/compose.yml logs web    # shows the link that creates the first admin
#   docker compose -f deploy/compose.yml exec web chitbook verify
name: chitbook

x-chitbook: &chitbook
  build: { context: .., dockerfile: deploy/Dockerfile }
  restart: unless-stopped
  stop_grace_period: 30s
  init: true
  # SMTP_URL, the OIDC_ settings and others come from here too.
  env_file: .env
  environment: &settings
    APP_URL: ${APP_URL:?the public address}
    AUTH_SECRET: ${AUTH_SECRET:?from openssl rand -hex 32}
    DATABASE_URL: postgres://chitbook:${POSTGRES_PASSWORD:?letters and digits}@postgres/chitbook
    UPLOAD_DIR: s3://receipts
    AWS_ENDPOINT_URL: http://s3:7070
    AWS_ACCESS_KEY_ID: chitbook
    AWS_SECRET_ACCESS_KEY: ${S3_SECRET:?letters and digits}
    # Browsers cannot reach this store, so files go through the app.
    S3_SIGNED_URLS: "false"
    # The port is on loopback, for an HTTPS proxy in front.
    TRUST_PROXY: "1"
    CLAMD_URL: tcp://clamav:3310
  depends_on:
    postgres: { condition: service_healthy }
    clamav: { condition: service_healthy }
    s3: { condition: service_started }

services:
  web:
    <<: *chitbook
    environment: { <<: *settings, WORKERS: "0" }
    ports: ["127.0.0.1:3000:3000"]

  worker:
    <<: *chitbook
    command: [worker]
    healthcheck: { disable: true }

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment: { POSTGRES_USER: chitbook, POSTGRES_PASSWORD: "${POSTGRES_PASSWORD}" }
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck: { test: [CMD, pg_isready, -h, 127.0.0.1, -U, chitbook], interval: 5s }

  # Any S3 store will do. This one serves each folder under its root as a bucket.
  s3:
    image: versity/versitygw:v1.10.0
    restart: unless-stopped
    command: [posix, /buckets]
    environment: { ROOT_ACCESS_KEY: chitbook, ROOT_SECRET_KEY: "${S3_SECRET}" }
    volumes: [receipts:/buckets/receipts]

  # It downloads signatures from its makers. Only the Debian image is built for ARM too.
  clamav:
    image: clamav/clamav-debian:stable
    restart: unless-stopped
    # Without this, clamd calls a file clean that it gave up on.
    environment: { CLAMD_CONF_AlertExceedsMax: "yes" }
    volumes: [clamav:/var/lib/clamav]

volumes:
  postgres:
  receipts:
  clamav:
