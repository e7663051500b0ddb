# shellcheck shell=bash disable=SC2154
# Scenarios in which planned jobs really run.

# The step waits for the test to have looked at it.
STEP="srun sh -c 'echo \$SLURMD_NODENAME \$SLURM_CPU_FREQ_REQ; sleep 600'"

# begins_in_the_cheap_period [FLAG...]
begins_in_the_cheap_period() {
    local marked unmarked before
    marked=$(submit --hold --comment=slackwatt --deadline=now+2hours --time=1 --nodes=3 --wrap="$STEP")
    unmarked=$(submit --begin=now+3hours)
    before=$(terms "$unmarked")
    cheap_in 20 600

    changes_nothing client plan "$@"
    has output "1200 MHz"
    has output "scontrol release $marked"
    # Neither the time zone nor a filter in the environment may matter.
    TZ=Pacific/Chatham SQUEUE_USERS=root SQUEUE_FORMAT=%j SINFO_PARTITION=other client apply "$@"
    await_state "$marked" RUNNING
    local start
    start=$(field "$marked" StartTime)
    ((cheap <= start && start < cheap + 600)) || fail "job $marked began at $start, not from $cheap"
    expect "$marked" "3 2:00" NumNodes TimeLimit
    await "three tasks with the frequency" prints 3 grep -c '^n[1-4] 1200000$' "slurm-$marked.out"
    scontrol show step "$marked.0" >shown
    has shown CPU_max_freq=1200000
    [[ $(terms "$unmarked") == "$before" ]] || fail "the unmarked job was changed"
    changes_nothing client apply "$@"
}

works_through_a_server() {
    local port server
    port=$(free_port)
    echo secret >token
    "$work/slackwatt" serve --listen "127.0.0.1:$port" --token-file token 2>server.log &
    server=$!
    await_ready "$port"
    begins_in_the_cheap_period --server "http://127.0.0.1:$port" --token-file token
    has server.log /v1/solve

    # With the server gone, a repeating client still lets a marked job run.
    kill "$server"
    wait "$server"
    local job repeater
    job=$(submit_marked)
    "$work/slackwatt" slurm apply --every 1s --server "http://127.0.0.1:$port" "${FILES[@]}" &>remarks &
    repeater=$!
    await_state "$job" RUNNING
    expect "$job" 1:00:00 TimeLimit
    await "the complaint" grep -q "did not answer" remarks
    kill "$repeater"
    wait "$repeater" || true
}

# Each job is started by hand, before any pass has seen what was done to it.
the_prolog_needs_the_raised_limit() {
    local report="echo asked \${SLURM_CPU_FREQ_REQ:-nothing}" cut own long array
    cut=$(submit_marked --wrap="$report")
    own=$(submit_marked --wrap="$report" --cpu-freq=2000000)
    long=$(submit --begin=now+10minutes --comment=slackwatt=2d --time=13:00:00 --wrap="$report")
    array=$(submit_marked --wrap="$report" --array=1-2 --export=ALL,SQUEUE_USERS=root)
    cheap_in 3600
    client apply --per cpu --replay-prices
    "${AS_OWNER[@]}" scontrol update JobId="$cut" TimeLimit=60
    scontrol update JobId="${array}_1" AdminComment=gone
    scontrol update JobId="$cut,$own,$long,$array" StartTime=now
    await "the jobs to end" prints "" squeue --noheader
    has "slurm-$cut.out" "asked nothing"
    has "slurm-$own.out" "asked 2000000"
    has "slurm-$long.out" "asked 1200000"
    has "slurm-${array}_1.out" "asked nothing"
    has "slurm-${array}_2.out" "asked 1200000"
}

the_unit_is_valid() {
    sed "s|/usr/local/bin/slackwatt|$work/slackwatt|" \
        "$repository/deploy/slurm/slackwatt-slurm.service" >slackwatt-slurm.service
    # It only warns of a key that it does not know.
    systemd-analyze verify ./slackwatt-slurm.service &>remarks || fail "$(cat remarks)"
    if grep slackwatt-slurm remarks; then fail "systemd has a complaint about the unit"; fi
}
