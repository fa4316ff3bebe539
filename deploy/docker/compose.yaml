# Two recommenders, two auth instances and PostgreSQL. The secrets come from .env: see docs/operations.md.
name: kindred

x-settings: &settings
  KINDRED_DATABASE_URL: postgres://kindred:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/kindred?sslmode=disable
  KINDRED_SECRETS: ${KINDRED_SECRETS:?set it in .env}
  # Each name resolves to all containers of that service.
  KINDRED_CLUSTER_MEMBERS: recommender,recommender-2,auth

x-member: &member
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 90s
  depends_on:
    postgres:
      condition: service_healthy
  healthcheck:
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\r\n\r\n' >&3 && head -n 1 <&3 | grep -q 200
    interval: 10s
    start_period: 5m

x-recommender: &recommender
  <<: *member
  image: kindred-recommender:1.2.0
  environment: *settings
  # An import may be kept here while it is read. A tmpfs would count against the memory limit.
  volumes: [/tmp]
  deploy:
    resources:
      limits: {memory: 2g}

services:
  # Two services, because replicas of one cannot each have a fixed port.
  recommender:
    <<: *recommender
    build: {context: ../.., dockerfile: deploy/docker/Dockerfile, target: recommender}
    ports: ["127.0.0.1:8080:8080"]

  recommender-2:
    <<: *recommender
    # The service above builds the image.
    pull_policy: never
    ports: ["127.0.0.1:8081:8080"]

  # Only with --profile builders. They find the cluster through the other members.
  builder:
    <<: *recommender
    pull_policy: never
    profiles: [builders]
    command: [builder]
    deploy:
      replicas: 2
      resources:
        limits: {memory: 2g}

  auth:
    <<: *member
    image: kindred-auth:1.2.0
    build: {context: ../.., dockerfile: deploy/docker/Dockerfile, target: auth}
    tmpfs: ["/tmp:exec"]
    environment:
      <<: *settings
      KINDRED_S2S_TOKENS: ${KINDRED_S2S_TOKENS:?set it in .env}
    deploy:
      replicas: 2
      resources:
        limits: {memory: 1g}

  postgres:
    image: postgres:17
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    shm_size: 256m
    environment:
      POSTGRES_USER: kindred
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=kindred]
      interval: 2s
      retries: 60

volumes:
  database: {}
