# The site, a worker and its scheduler on PostgreSQL and Redis. See docs/deployment.md.
name: triplepoint

x-app: &app
  build: .
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://triplepoint:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/triplepoint
    REDIS_URL: redis://redis:6379/0
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:-localhost}
    TRIPLEPOINT_HTTPS: ${TRIPLEPOINT_HTTPS:-true}
    TRIPLEPOINT_URL: ${TRIPLEPOINT_URL:?Set TRIPLEPOINT_URL in .env}
    EMAIL_URL: ${EMAIL_URL:-}
    EMAIL_FROM: ${EMAIL_FROM:-}
    WEB_CONCURRENCY: ${WEB_CONCURRENCY:-2}
  volumes:
    - data:/data
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  migrate:
    <<: *app
    restart: "no"
    command: sh -c "triplepoint migrate && triplepoint setup_link --site $$TRIPLEPOINT_URL"
    depends_on:
      postgres: { condition: service_healthy }

  site:
    <<: *app
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s

  worker:
    <<: *app
    command: celery -A labsite worker --concurrency 2
    healthcheck:
      test: [CMD-SHELL, "celery -A labsite inspect ping --destination celery@$$HOSTNAME"]
      interval: 60s
      timeout: 30s

  beat:
    <<: *app
    command: celery -A labsite beat
    healthcheck:
      test: [CMD-SHELL, "find /data -maxdepth 1 -name 'beat-schedule*' -mmin -10 | grep -q ."]
      interval: 60s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: triplepoint
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, triplepoint]
      interval: 5s

  # It only wakes workers, so it keeps nothing on disk.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
