# shellcheck shell=bash
# Helpers for scripts that run from the repository's root.

fail() {
    echo "$0: $*" >&2
    exit 1
}

# apt_install PACKAGE...
apt_install() (
    # Without this policy, a package starts its daemon as it is installed.
    if [[ ! -e /usr/sbin/policy-rc.d ]]; then
        trap 'rm /usr/sbin/policy-rc.d' EXIT
        install -m 755 <(printf '#!/bin/sh\nexit 101\n') /usr/sbin/policy-rc.d
    fi
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
)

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
