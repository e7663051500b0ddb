# shellcheck shell=bash
# Helpers for scripts that run from the repository's root.

fail() {
    echo "$0: $*" >&2
    exit 1
}

# apt_install PACKAGE...
apt_install() {
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# need COMMAND[=PACKAGE]...
# Installs the Debian package of each command that is missing.
need() {
    local tool missing=()
    for tool; do
        command -v "${tool%=*}" >/dev/null || missing+=("${tool#*=}")
    done
    ((${#missing[@]} == 0)) || apt_install "${missing[@]}"
}

# python_tools NAME PIP_ARGUMENT...
# Installs packages into an environment of that name in the build folder, and puts it on the PATH.
python_tools() {
    local environment
    environment=$(realpath -m "${CARGO_TARGET_DIR:-target}/$1")
    python3 -m venv "$environment"
    PATH=$environment/bin:$PATH
    pip install --quiet --disable-pip-version-check "${@:2}"
}

# Ends what this script has started in the background.
end_jobs() {
    jobs -pr | xargs --no-run-if-empty kill
    wait
}

free_port() {
    python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])'
}

# await_ready PORT
await_ready() {
    curl --silent --fail --output /dev/null --noproxy '*' --max-time 5 \
        --retry 30 --retry-delay 1 --retry-all-errors "http://127.0.0.1:$1/readyz" ||
        fail "nothing is ready on port $1"
}

# loopback_nginx_conf DIRECTORY PROXY_PORT FIRST_REPLICA_PORT SECOND_REPLICA_PORT
# Writes the shipped configuration to DIRECTORY with only its addresses and paths changed.
loopback_nginx_conf() {
    sed -e "s|/tmp/|$1/|" \
        -e "s|listen 8080|listen 127.0.0.1:$2|" \
        -e "s|replica-1:8080|127.0.0.1:$3|" \
        -e "s|replica-2:8080|127.0.0.1:$4|" \
        deploy/nginx.conf >"$1/nginx.conf"
}
