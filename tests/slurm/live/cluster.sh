# shellcheck shell=bash
# A Slurm cluster of four nodes on loopback, with its key, ports and files in one folder.

# start_cluster DIRECTORY
# Starts the daemons as jobs of this shell, and points Slurm's tools at them. They listen on the
# address of the host's name, which must be localhost.
start_cluster() {
    local folder=$1 node accounting_port
    export SLURM_CONF=$folder/slurm.conf
    # Slurm runs jobs, and the prolog, as their owners.
    chmod 755 "$folder"
    install -m 755 deploy/slurm/slackwatt-task-prolog "$folder"
    install -m 644 deploy/slurm/job_submit.lua "$folder"
    # Two devices that every machine has stand in for the GPUs of n3 and n4.
    printf 'NodeName=n[3-4] Name=gpu File=%s\n' /dev/null /dev/zero >"$folder/gres.conf"
    install -d -m 1777 "$folder/out"
    mkdir "$folder/state" "$folder"/spool-n{1..4}

    mungekey --create --keyfile "$folder/munge.key"
    munged --foreground --key-file "$folder/munge.key" --socket "$folder/munge.socket" \
        --pid-file "$folder/munge.pid" --seed-file "$folder/munge.seed" 2>"$folder/munge.log" &
    await "munged to listen" test -S "$folder/munge.socket"

    accounting_port=$(free_port)
    slurm_conf "$folder" >"$SLURM_CONF"
    # From 24.05 on, slurmd would ask systemd for a cgroup.
    if dpkg --compare-versions "$(slurmd -V | cut -d ' ' -f 2)" ge 24.05; then
        echo CgroupPlugin=disabled >"$folder/cgroup.conf"
    fi
    start_accounting "$folder"
    slurmctld -D >"$folder/slurmctld.log" 2>&1 &
    for node in n{1..4}; do
        slurmd -D -N "$node" >"$folder/$node.log" 2>&1 &
    done
    await "four idle nodes" prints 4 sinfo --noheader --partition main --states idle --responding --format %D
}

# Without accounting, Slurm gives no priority for age and knows no QOS.
start_accounting() {
    local folder=$1 socket=$1/database/socket
    local options=(--no-defaults --datadir="$folder/database" --innodb-log-file-size=8M)
    mariadb-install-db "${options[@]}" --skip-test-db --force &>"$folder/database.log"
    mariadbd "${options[@]}" --user=root --socket="$socket" --skip-networking &>>"$folder/database.log" &
    await "the database to listen" test -S "$socket"

    install -m 600 /dev/stdin "$folder/slurmdbd.conf" <<END
DbdHost=localhost
DbdAddr=127.0.0.1
DbdPort=$accounting_port
CommunicationParameters=NoInAddrAny
AuthInfo=socket=$folder/munge.socket
SlurmUser=root
PidFile=$folder/slurmdbd.pid
StorageType=accounting_storage/mysql
StorageHost=localhost
StorageUser=root
END
    MYSQL_UNIX_PORT=$socket slurmdbd -D &>"$folder/slurmdbd.log" &
    await "slurmdbd to answer" sacctmgr --immediate add cluster slackwatt >/dev/null
    sacctmgr --immediate add account lab >/dev/null
    sacctmgr --immediate add user nobody Account=lab >/dev/null
}

# Jobs go first, since their steps are not children of this shell.
stop_cluster() {
    if [[ -f ${SLURM_CONF:-} ]] && scontrol ping >/dev/null; then
        (clear_queue) || true
    fi
    end_jobs
}

clear_queue() {
    squeue --noheader --all --format %F | sort -u | xargs --no-run-if-empty scancel --quiet
    await "an empty queue" prints "" squeue --noheader --all
}

slurm_conf() {
    local folder=$1 node
    cat <<END
ClusterName=slackwatt
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmUser=root
AuthInfo=socket=$folder/munge.socket
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
StateSaveLocation=$folder/state
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/%n.pid
SlurmdSpoolDir=$folder/spool-%n
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
TaskProlog=$folder/slackwatt-task-prolog
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,bf_interval=1,batch_sched_delay=0
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePort=$accounting_port
AccountingStoragePass=$folder/munge.socket
AccountingStorageEnforce=limits
PriorityType=priority/multifactor
PriorityWeightAge=10080
PriorityMaxAge=7-0
JobSubmitPlugins=lua
GresTypes=gpu
MessageTimeout=30
KillWait=1
ReturnToService=2
END
    for node in n{1..4}; do
        echo -n "NodeName=$node NodeHostname=localhost NodeAddr=127.0.0.1 Port=$(free_port) CPUs=2"
        if [[ $node == n[34] ]]; then echo " Gres=gpu:2"; else echo; fi
    done
    echo "PartitionName=main Nodes=n[1-4] Default=YES MaxTime=2-0"
    echo "PartitionName=other Nodes=n4"
    echo "PartitionName=gpus Nodes=n[3-4]"
}

# await WHAT COMMAND...
await() {
    local until=$((SECONDS + 90))
    until "${@:2}" 2>/dev/null; do
        ((SECONDS < until)) || fail "gave up waiting for $1"
        sleep 0.3
    done
}

# prints TEXT COMMAND...
prints() {
    local output
    output=$("${@:2}") && [[ $output == "$1" ]]
}
