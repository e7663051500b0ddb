# shellcheck shell=bash disable=SC2154
# Scenarios for what a job is promised when it opts in.

a_backstop_keeps_a_deadline_with_the_client_killed() {
    local deadline=$(($(date +%s) + 900)) job repeater long
    job=$(submit --hold --comment=slackwatt --deadline="uts$deadline" --time=1 --nodes=4 --exclusive --wrap=true)
    cheap_in 30 120
    "$work/slackwatt" slurm apply --every 1h "${FILES[@]}" &>remarks &
    repeater=$!
    await "the plan" grep -q "with 1 backstop" remarks
    kill -KILL "$repeater"
    wait "$repeater" 2>/dev/null || true
    expect "$job" "PENDING $cheap" State EligibleTime

    # Each would hold a node for an hour, and all nodes are idle.
    long=$(submit --array=1-4 --exclusive)
    await_state "$job" COMPLETED
    (($(field "$job" StartTime) >= cheap && $(field "$job" EndTime) <= deadline)) ||
        fail "job $job did not run between $cheap and $deadline"
    expect "${long}_1" PENDING State

    client apply
    expect_no_reservation
    await_state "${long}_1" RUNNING
}

without_a_backstop_a_deadline_is_not_put_at_risk() {
    local refused named job
    refused=$(submit --hold --comment=slackwatt --deadline=now+1day)
    named=$(submit --hold --comment=slackwatt --deadline=now+1day --nodelist=n2)
    cheap_in 3600
    intercept "[[ \$1 != create ]] || exit 1"
    PATH=$PWD/bin:$PATH client apply
    has remarks "no backstop could be reserved"
    for job in "$refused" "$named"; do await_state "$job" RUNNING; done
    expect "$refused" 1:00:00 TimeLimit
}

opts_in_without_a_hold_and_gets_its_age_back() {
    local by_flag by_comment job begin unmarked
    by_flag=$(submit --comment=slackwatt=8h --begin=now+3minutes)
    by_comment=$(submit --comment=slackwatt=8h)
    begin=$(field "$by_comment" EligibleTime)
    ((begin >= $(field "$by_comment" SubmitTime) + 179)) || fail "job_submit.lua set no begin time"
    unmarked=$(submit --wrap="echo marked: \$SLURM_SLACKWATT_MARKED")
    await_state "$unmarked" COMPLETED
    has "slurm-$unmarked.out" "marked: no"

    cheap_in 3600
    client apply --backstop-delays
    for job in "$by_flag" "$by_comment"; do
        expect_planned "$job"
        [[ $(field "$job" Reservation) == "slackwatt-$job-"* ]] || fail "job $job has no backstop"
    done
    # Here a job gains one point of priority a minute.
    expect "$by_comment" "$(((begin - cheap) / 60))" Nice
    changes_nothing client apply --backstop-delays
    client release
    expect_no_reservation
    expect "$by_comment" "$begin 1:00:00 0 (null)" EligibleTime TimeLimit Nice Reservation
}

a_child_job_runs_at_top_speed() {
    local parent child
    cat >child.sh <<'END'
#!/bin/sh
srun /bin/sh -c 'echo "asked ${SLURM_CPU_FREQ_REQ:-nothing}"'
END
    cat >parent.sh <<'END'
#!/bin/sh
sh child.sh
sbatch --output=plain.out child.sh
sbatch --output=bare.out --export=NONE child.sh
sbatch --output=own.out --cpu-freq=2000000 child.sh
srun sbatch --output=from-step.out child.sh
END
    # Slurm 26.05 gives a batch script this step id.
    parent=$(submit_marked --wrap="sh parent.sh" --export=ALL,SLURM_STEP_ID=-5)
    cheap_in 3600
    client apply
    scontrol update JobId="$parent" StartTime=now
    await "the jobs to end" prints "" squeue --noheader
    has "slurm-$parent.out" "asked 1200000"
    for child in plain bare from-step; do has "$child.out" "asked nothing"; done
    has own.out "asked 2000000"
}

no_limit_passes_that_of_the_account() {
    local job
    sacctmgr --immediate modify account lab set MaxWall=90 >/dev/null
    await "the limit to arrive" sh -c 'scontrol show assoc_mgr flags=assoc | grep -q MaxWallPJ=90'
    job=$(submit_marked)
    cheap_in 3600
    client apply
    expect "$job" 1:20:00 TimeLimit
    sacctmgr --immediate modify account lab set MaxWall=-1 >/dev/null
    await "the limit to go" sh -c '! scontrol show assoc_mgr flags=assoc | grep -q MaxWallPJ=90'
}

# The GPUs are stand-ins, so Slurm takes the request and changes no clock.
gpus_are_counted_and_their_clock_is_asked_for() {
    local report="echo asked \${SLURM_GPU_FREQ:-nothing} \${SLURM_CPU_FREQ_REQ:-nothing}" wide narrow
    wide=$(submit_marked --partition=gpus --gpus=3 \
        --wrap="$report; sbatch --output=child.out --wrap='$report'; srun sleep 600")
    narrow=$(submit_marked --partition=gpus --gres=gpu:1)
    cheap_in 3600
    client apply --partition gpus --per gpu --format json
    # Each of four GPUs saves 150 W for an hour at 100, less 30 W for two hours at 10.
    jq -e '[.jobs[].bill_saved] | sort | map(. * 1e4 | round) == [144, 432]' output >/dev/null ||
        fail "the GPUs were not counted: $(cat output)"
    expect "$narrow" "$cheap 2:00:00" EligibleTime TimeLimit

    scontrol update JobId="$wide" StartTime=now
    await "the step" sh -c "scontrol show step $wide.0 | grep -q TresFreq=gpu:1200"
    has "slurm-$wide.out" "asked 1200 nothing"
    await "the child job" grep -q "asked nothing nothing" child.out
}
