# shellcheck shell=bash
# Scenarios for docker-compose.yml and deploy/nginx.conf. Debian has Compose 1, `docker-compose`.

PROXY=127.0.0.1:8081

compose() {
    docker-compose --project-name slackwatt "$@"
}

# start_replicas [COMPOSE_ARGUMENT...]
start_replicas() {
    quietly compose "$@" --profile replicas up --detach proxy
    await_ready "${PROXY#*:}"
}

# replica NUMBER: its container.
replica() {
    echo "slackwatt_replica-$1_1"
}

# replica_address NUMBER
replica_address() {
    docker inspect --format '{{range .NetworkSettings.Networks}}{{.IPAddress}}:8080{{end}}' "$(replica "$1")"
}

letters() {
    printf "%0$1d" 0
}

compose_serves_with_a_token() {
    SLACKWATT_TOKEN=a-token-for-this-test quietly compose up --detach
    await_ready 8080
    expect 127.0.0.1:8080/v1/solve 401 '"unauthorized"' --data @examples/basic.json
    expect_solved 8080 --header 'Authorization: Bearer a-token-for-this-test'
}

the_proxy_refuses_what_is_too_large() {
    start_replicas
    expect_solved "${PROXY#*:}" --header "Cookie: $(letters 30000)"
    expect "$PROXY/healthz" 431 '"too_large"' --header "Cookie: $(letters 40000)"
    expect "$PROXY/healthz?$(letters 40000)" 431 '"too_large"'
    expect "$PROXY/v1/solve" 413 '"too_large"' --data '' --header 'Content-Length: 300000000'
}

no_request_is_lost_with_a_replica() {
    local ending address solved report load
    start_replicas
    for ending in kill stop; do
        address=$(replica_address 1)
        solved='requests_total.*solve.*200'
        report=$(mktemp)
        wrk --threads 1 --connections 16 --duration 60s --timeout 30s --script scripts/post.lua \
            "http://$PROXY/v1/solve" -- examples/basic.json >"$report" &
        load=$!
        eventually metric_exceeds "$address" "$solved" 100
        quietly docker "$ending" "$(replica 1)"
        # A request that tries the vanished replica first is held up for 2 s.
        sleep 3
        kill -INT "$load"
        wait "$load"
        if grep -E 'Non-2xx|Socket errors' "$report"; then fail "docker $ending lost requests"; fi
        echo "docker $ending: $(grep -oE '[0-9]+ requests in [0-9.]+s' "$report"), none lost"
        rm "$report"
        quietly docker start "$(replica 1)"
    done
    has_logged slackwatt_proxy_1 "upstream: \"http://$address/v1/solve" || fail "no request met the ended replica"
}

the_proxy_asks_each_replica_once() {
    local before
    start_replicas --file docker-compose.yml --file tests/docker/slow-shutdown.yml
    make_unready 1
    for _ in 1 2 3 4; do expect "$PROXY/readyz" 200 ok; done

    make_unready 2
    before=$(refusals)
    for _ in 1 2 3 4; do expect "$PROXY/readyz" 503 'shutting down'; done
    same "the number of tries for 4 requests" $(($(refusals) - before)) 8

    quietly docker stop "$(replica 1)" "$(replica 2)"
    expect "$PROXY/v1/solve" 503 'No replica answered' --data @examples/basic.json
}

# make_unready NUMBER
make_unready() {
    quietly docker kill --signal TERM "$(replica "$1")"
    eventually has_logged "$(replica "$1")" "shutting down"
}

refusals() {
    local overloaded='refusals_total.*overloaded'
    echo $(($(metric "$(replica_address 1)" "$overloaded") + $(metric "$(replica_address 2)" "$overloaded")))
}
