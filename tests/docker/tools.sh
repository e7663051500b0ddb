# shellcheck shell=bash
# What the scenarios have in common.

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || fail "$* failed:"$'\n'"$output"
}

# eventually COMMAND...: waits up to a minute for the command to succeed.
eventually() {
    local deadline=$((SECONDS + 60))
    until "$@" &>/dev/null; do
        ((SECONDS < deadline)) || fail "this never succeeded: $*"
        sleep 0.1
    done
}

# same WHAT ACTUAL EXPECTED
same() {
    [[ $2 == "$3" ]] || fail "$1 is '$2', not '$3'"
}

# has_logged CONTAINER TEXT
has_logged() {
    [[ $(docker logs "$1" 2>&1) == *"$2"* ]]
}

is_healthy() {
    [[ $(docker inspect --format '{{.State.Health.Status}}' "$1") == healthy ]]
}

# expect URL STATUS TEXT [CURL_ARGUMENT...]
expect() {
    local answer
    answer=$(curl --silent --max-time 30 --write-out ' -> %{http_code}' "${@:4}" "$1")
    [[ $answer == *"$3"*" -> $2" ]] || fail "expected $2 with $3, but got: ${answer:0:500}"
}

# expect_solved PORT [CURL_ARGUMENT...]
expect_solved() {
    expect "127.0.0.1:$1/v1/solve" 200 '"energy":12.0,' --data @examples/basic.json "${@:2}"
}

# metric ADDRESS PATTERN: the sum of the service's metrics that match.
metric() {
    curl --silent --fail "$1/metrics" | awk "/^slackwatt_$2/"' {sum += $NF} END {print sum + 0}'
}

# metric_exceeds ADDRESS PATTERN NUMBER
metric_exceeds() {
    (($(metric "$1" "$2") > $3))
}
