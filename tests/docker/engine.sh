# shellcheck shell=bash
# A Docker engine that shares no socket, setting or image with one that the machine may have.

# start_engine FOLDER
start_engine() {
    local engine
    ip link set lo up
    # The engine and containerd keep their sockets here.
    mount -t tmpfs tmpfs /run
    mkdir "$1/bin"
    # Debian's clients suit Debian's engine, and others may come first on the PATH.
    ln -s /usr/bin/docker /usr/bin/docker-compose "$1/bin"
    export PATH=$1/bin:$PATH DOCKER_HOST=unix://$1/docker.sock DOCKER_CONFIG=$1/client DOCKER_BUILDKIT=1

    # Left to itself, the engine would write a key to /etc/docker.
    jq -n --arg key "$1/key.json" '{"deprecated-key-path": $key}' >"$1/daemon.json"
    /usr/sbin/dockerd --config-file "$1/daemon.json" --host "$DOCKER_HOST" --data-root "$1/data" \
        --iptables=false >"$1/engine.log" 2>&1 &
    engine=$!
    until docker info &>/dev/null; do
        if ! kill -0 "$engine" 2>/dev/null || ((SECONDS > 120)); then
            fail "no Docker engine can start here: $(tail -n 5 "$1/engine.log")"
        fi
        sleep 0.2
    done
}

remove_containers() {
    docker ps --all --quiet | xargs --no-run-if-empty docker rm --force >/dev/null
}
