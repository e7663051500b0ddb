# After a first SIGTERM, a replica answers /readyz with 503 until a second one ends it.
services:
  replica-1: &replica
    environment:
      - SLACKWATT_SHUTDOWN_DELAY=10m
      - SLACKWATT_SHUTDOWN_GRACE=10m
  replica-2: *replica
