# shellcheck shell=bash disable=SC2154
# What the scenarios share. They run in a folder with power.csv, under which half speed is cheapest.

FILES=(--cost power.csv --prices prices.csv --effort 0.1)

# cheap_in SECONDS [LENGTH]
# Writes a day of prices with one cheap period, by default of two hours, and sets $cheap to its start.
cheap_in() {
    local now
    now=$(date +%s)
    cheap=$((now + $1))
    printf '%s\n' 'start,end,price (EUR/MWh)' "$((now - 3600)),$cheap,100" \
        "$cheap,$((cheap + ${2:-7200})),10" "$((cheap + ${2:-7200})),$((now + 86400)),100" >prices.csv
}

# client VERB [FLAG...]
# Leaves standard output in the file `output`, and standard error in `remarks`. It runs as
# root, or with is_owner=true as the jobs' owner.
client() {
    local as=()
    if ${is_owner:-false}; then as=("${AS_OWNER[@]}"); fi
    rm -f output remarks
    "${as[@]}" "$work/slackwatt" slurm "$@" "${FILES[@]}" >output 2>remarks ||
        fail "slackwatt slurm $1 failed: $(cat output remarks)"
}

AS_OWNER=(setpriv --reuid=nobody --regid=nogroup --clear-groups)

# submit [FLAG...]
# Submits a job of an hour as an ordinary user, and prints its id.
submit() {
    "${AS_OWNER[@]}" sbatch --parsable --time=60 --wrap='sleep 600' "$@"
}

submit_marked() {
    submit --hold --comment=slackwatt=8h "$@"
}

# field JOB FIELD...
field() {
    local format
    printf -v format '%s:0 ,' "${@:2}"
    squeue --noheader --array --states=all --jobs="$1" --Format="${format% ,}"
}

# expect JOB TEXT FIELD...
expect() {
    local actual
    actual=$(field "$1" "${@:3}")
    [[ $actual == "$2" ]] || fail "job $1 has ${*:3} \"$actual\", not \"$2\"; $(cat output remarks)"
}

# has FILE TEXT
has() {
    grep -qF -- "$2" "$1" || fail "$1 lacks \"$2\": $(cat "$1")"
}

await_state() {
    await "job $1 to be $2" prints "$2" field "$1" State
}

# All that the client may change of the jobs, and whether they are held.
terms() {
    squeue --noheader --array --all --sort=i ${1:+--jobs="$1"} \
        --Format='PriorityLong:0 ,JobArrayID:0 ,TimeLimit:0 ,EligibleTime:0 ,Comment:0 ,admin_comment:0' |
        sed -E 's/^[1-9][0-9]* /free /'
}

# expect_planned JOB: released, at half speed, for the cheap period.
expect_planned() {
    expect "$1" "$cheap 2:00:00" EligibleTime TimeLimit
    [[ $(terms "$1") == free*khz=1200000,* ]] || fail "job $1 is not planned: $(terms "$1")"
}

expect_no_reservation() {
    prints "No reservations in the system" scontrol show reservation ||
        fail "a reservation is left: $(scontrol show reservation)"
}

# changes_nothing COMMAND...
changes_nothing() {
    local before
    before=$(terms)
    "$@"
    [[ $(terms) == "$before" ]] || fail "$* changed jobs: $(diff <(echo "$before") <(terms))"
}

# intercept SCRIPT
# Writes a `scontrol` into the folder `bin` that runs SCRIPT before each call that changes a job,
# with the call's number in $call. The script may use $scontrol for the real one.
intercept() {
    mkdir -p bin
    : >calls
    cat >bin/scontrol <<END
#!/bin/bash
scontrol=$(command -v scontrol)
if [[ \$* != *show* ]]; then
    echo "\$*" >>calls
    call=\$(wc -l <calls)
    $1
fi
exec "\$scontrol" "\$@"
END
    chmod +x bin/scontrol
}
