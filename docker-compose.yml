# docker compose up                            one service on port 8080
# docker compose --profile replicas up proxy   two replicas behind nginx on port 8081

x-hardened: &hardened
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  # Longer than the service's own grace of 20 s.
  stop_grace_period: 25s

x-service: &service
  <<: *hardened
  build: {context: ., args: [CARGO_PROFILE]}
  environment:
    - SLACKWATT_TOKEN

services:
  slackwatt:
    <<: *service
    ports: ["${BIND_ADDRESS:-127.0.0.1}:8080:8080"]

  replica-1: &replica
    <<: *service
    profiles: [replicas]

  replica-2: *replica

  proxy:
    <<: *hardened
    profiles: [replicas]
    image: nginx:1.28-alpine
    user: "101:101"
    ports: ["${BIND_ADDRESS:-127.0.0.1}:8081:8080"]
    volumes: ["./deploy/nginx.conf:/etc/nginx/nginx.conf:ro"]
    # Holds the bodies in flight, and so bounds the memory that they take.
    tmpfs: ["/tmp:size=1g"]
    depends_on:
      replica-1: {condition: service_healthy}
      replica-2: {condition: service_healthy}
