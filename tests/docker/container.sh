# shellcheck shell=bash
# Scenarios for `docker run`.

# start_service [DOCKER_ARGUMENT...]
start_service() {
    quietly docker run --detach --name service -p 127.0.0.1:8080:8080 "$@" slackwatt
    await_ready 8080
}

serves_on_a_published_port() {
    start_service --rm
    expect_solved 8080
    expect 127.0.0.1:8080/ 200 '<title>Slackwatt'
    expect 127.0.0.1:8080/docs/ 200 swagger-ui
    same "the service's user" "$(docker top service -o pid,uid | awk 'NR == 2 {print $2}')" 65532
    eventually is_healthy service
}

the_health_check_follows_the_port() {
    quietly docker run --detach --name moved --env SLACKWATT_LISTEN=0.0.0.0:9000 slackwatt
    quietly docker run --detach --name lost slackwatt serve --listen 0.0.0.0:9000
    eventually is_healthy moved
    eventually has_logged lost listening
    if docker exec lost /slackwatt healthcheck 2>/dev/null; then
        fail "the health check passes with nothing on its port"
    fi
}

threads_follow_the_cpu_quota() {
    local cpus
    for cpus in 1 2; do
        quietly docker run --detach --name "cpus-$cpus" --cpus "$cpus" slackwatt
        eventually has_logged "cpus-$cpus" "threads=$cpus "
    done
}

the_command_line_reads_standard_input() {
    same "the energy" "$(docker run --rm -i slackwatt solve - <examples/basic.json | jq '.energy == 12')" true
}

# Process 1 ignores every signal for which it has no handler.
the_command_line_ends_on_signals() {
    local signal
    for signal in INT TERM; do
        quietly docker run --detach --interactive --name "on-$signal" slackwatt solve -
        eventually has_ended_on "$signal" "on-$signal"
        same "the exit code after SIG$signal" "$(docker wait "on-$signal")" $((128 + $(kill -l "$signal")))
    done
}

# has_ended_on SIGNAL CONTAINER
has_ended_on() {
    docker kill --signal "$1" "$2" || true
    [[ $(docker inspect --format '{{.State.Running}}' "$2") == false ]]
}

stopping_finishes_a_request() {
    start_service
    expect 127.0.0.1:8080/v1/solve 200 '"energy":12.0,' --request POST --upload-file - < <(
        head -c 9 examples/basic.json
        eventually metric_exceeds 127.0.0.1:8080 inflight_bytes 0
        docker stop -t 25 service >/dev/null &
        eventually has_logged service "shutting down"
        tail -c +10 examples/basic.json
    )
    same "the exit code" "$(docker wait service)" 0
}
