# shellcheck shell=bash disable=SC2154
# Scenarios in which nobody may lose a job.

applying_twice_and_releasing() {
    local begin=$(($(date +%s) + 1800)) job tight
    job=$(submit_marked --begin="uts$begin")
    scontrol update JobId="$job" AdminComment="ticket 7; it's fine"
    cheap_in 3600
    client apply
    expect_planned "$job"
    changes_nothing client apply
    has output "0 changed"
    cheap_in 10800
    client apply
    expect_planned "$job"

    # At half speed in the cheap period it would end just in time, but for the margin.
    tight=$(submit --hold --comment=slackwatt --deadline="uts$((cheap + 7260))")
    client apply --margin 30m
    (($(field "$tight" EndTime) + 1800 <= cheap + 7260)) || fail "job $tight has no margin"
    (($(field "$tight" EligibleTime) >= cheap)) || fail "job $tight was not shifted"

    client release
    expect "$job" "$begin 1:00:00 ticket 7; it's fine" EligibleTime TimeLimit admin_comment
    await_state "$tight" RUNNING
    expect "$tight" "1:00:00 " TimeLimit admin_comment
}

what_cannot_be_planned_runs_at_once() {
    local jobs job
    jobs=(
        "$(submit --hold --comment=slackwatt=soon --time=25:00:00)"
        "$(submit --hold --comment=slackwatt --time=25:00:00 --deadline=now+26hours)"
    )
    # The second part of a heterogeneous job has the next number.
    job=$(sbatch --parsable --hold --comment=slackwatt=8h --time=25:00:00 -n1 : -n1 --wrap='sleep 600')
    jobs+=("$((job + 1))")
    cheap_in 3600
    client apply
    for job in "${jobs[@]}"; do
        await_state "$job" RUNNING
        expect "$job" "1-01:00:00 slackwatt:partition=main" TimeLimit admin_comment
    done
    for reason in "not a length of time" "no time to spare" heterogeneous; do
        has remarks "$reason"
    done
}

holds_dependencies_and_arrays() {
    local held again dependent array throttled task
    held=$(submit_marked)
    scontrol hold "$held"
    again=$(submit_marked)
    dependent=$(submit_marked --dependency="afterok:$held")
    array=$(submit_marked --array=1-3)
    throttled=$(submit_marked --array=1-4%2 --time=30)
    cheap_in 3600
    client apply --per cpu
    expect "$held" "JobHeldAdmin 1:00:00 (null)" Reason TimeLimit admin_comment
    await "the dependency to show" prints Dependency field "$dependent" Reason
    for task in "$again" "$array"_{1..3}; do expect_planned "$task"; done
    for task in "$throttled"_{1,2}; do expect "$task" "$cheap 1:00:00" EligibleTime TimeLimit; done
    for task in "$throttled"_{3,4}; do expect "$task" "$((cheap + 3600)) 1:00:00" EligibleTime TimeLimit; done

    "${AS_OWNER[@]}" scontrol hold "$again"
    changes_nothing client apply --per cpu
    has remarks "held again by its owner"
    scancel "$again"
    client release
    expect "$held" JobHeldAdmin Reason
    await "two tasks to run" prints $'RUNNING\nRUNNING' \
        squeue --noheader --jobs="$throttled" --states=running --format=%T
    expect "$dependent" "PENDING Dependency" State Reason
}

outages_and_load_are_planned_around() {
    local running job
    cheap_in 3600 21600
    running=$(submit --partition=other --time=4:00:00)
    await_state "$running" RUNNING
    scontrol update NodeName=n3 State=drain Reason=test
    scontrol create reservation ReservationName=class Users=root Nodes=n2 \
        StartTime="uts$cheap" Duration=120 >/dev/null
    # Only n1 is free in the first two of the six cheap hours. A slowed task takes 9600 s, and
    # any start that keeps it within those hours is as cheap as another.
    job=$(submit_marked --array=1-2 --time=120)
    client apply --format json
    jq -e --argjson cheap "$cheap" '[.jobs[].start - $cheap] | sort | .[0] >= 0 and .[1] >= 7200 and .[1] + 9600 <= 21600' \
        output >/dev/null || fail "job $job was planned onto nodes that are taken: $(cat output)"
    scontrol delete ReservationName=class
    scontrol update NodeName=n3 State=resume
}

killed_at_any_point() {
    local moment jobs job
    for moment in 1 2 3 4; do
        jobs=("$(submit_marked)" "$(submit_marked)")
        cheap_in 3600
        # The client is killed once it has handed over the call, which then goes ahead.
        intercept "if ((call == $moment)); then
            input=\$(cat); kill -KILL \$PPID; \"\$scontrol\" \"\$@\" <<<\"\$input\" &>/dev/null
            touch done; exit
        fi"
        rm -f "done"
        (PATH=$PWD/bin:$PATH "$work/slackwatt" slurm apply "${FILES[@]}" || true) &>/dev/null
        await "the last call" test -e "done"
        for job in "${jobs[@]}"; do
            [[ $(terms "$job") == "0 $job 1:00:00 N/A slackwatt=8h (null)" ]] || expect_planned "$job"
        done
        expect_planned "${jobs[0]}"
        client apply
        for job in "${jobs[@]}"; do expect_planned "$job"; done
        clear_queue
    done
}

started_or_cancelled_meanwhile() {
    local started cancelled
    started=$(submit_marked --wrap="echo asked \$SLURM_CPU_FREQ_REQ; sleep 600")
    cancelled=$(submit_marked)
    cheap_in 3600
    client apply
    # It starts at half speed just as `release` sets out to lower its limit.
    intercept "if ((call == 1)); then
        scancel $cancelled
        \"\$scontrol\" update JobId=$started StartTime=now
        for _ in {1..150}; do grep -qs asked slurm-$started.out && break; sleep 0.3; done
    fi"
    PATH=$PWD/bin:$PATH client release
    has "slurm-$started.out" "asked 1200000"
    expect "$started" "RUNNING 2:00:00" State TimeLimit
}

names_and_comments_stay_text() {
    local victim text job forger before
    victim=$(submit --hold)
    text=$'$(touch hacked);`touch hacked`|,\e[2J\xff\n'
    text+="$victim|$victim|0|PENDING|JobHeldUser|0|main|1|1|OK|||||1:00|1|N/A|N/A|N/A|N/A|slackwatt=8h||"
    job=$(submit_marked --job-name="$text")
    forger=$(submit --hold --comment="$text")
    before=$(terms "$victim,$forger")
    cheap_in 3600
    client apply
    expect_planned "$job"
    [[ $(terms "$victim,$forger") == "$before" ]] || fail "a job without consent was changed"
    [[ ! -e hacked ]] || fail "a name reached a shell"
    if grep -q $'\e' output remarks; then fail "a name reached the terminal"; fi
}

only_shifts_without_the_right_or_the_prolog() {
    local job others
    job=$(submit_marked)
    others=$(sbatch --parsable --hold --comment=slackwatt=8h --time=60 --wrap=true)
    cheap_in 3600 3600
    is_owner=true client apply
    has remarks "only shifted"
    expect "$job" "$cheap 1:00:00 (null)" EligibleTime TimeLimit admin_comment
    expect "$others" JobHeldUser Reason
    is_owner=true changes_nothing client apply

    sed -i '/^TaskProlog=/s/^/#/' "$SLURM_CONF"
    scontrol reconfigure
    await "the prolog to go" sh -c 'scontrol show config | grep -q "^TaskProlog *= (null)"'
    client apply
    has remarks "TaskProlog does not run"
    expect "$others" "$cheap 1:00:00" EligibleTime TimeLimit
    sed -i 's/^#TaskProlog=/TaskProlog=/' "$SLURM_CONF"
    scontrol reconfigure
}
