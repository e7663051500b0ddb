//! Stand-ins for Slurm's programs, which print a fixed cluster and log what they are told.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use tempfile::TempDir;

/// The file `queue` has a line of field names, and then a row for each job, with `|` after each
/// cell. A field that it lacks is `(null)`.
const SQUEUE: &str = r#"
[ -z "$SQUEUE_USERS$SLACKWATT_TOKEN" ] && [ "$SLURM_TIME_FORMAT" = %s ] || exit 9
[ -z "$SQUEUE_FORMAT2" ] || awk -v RS='[|]\n' -F '|' -v end="${SQUEUE_FORMAT2##*:0}" '
    NR == 1 {
        for (i = 1; i <= NF; i++) column[$i] = i
        count = split(ENVIRON["SQUEUE_FORMAT2"], asked, ":0" end ",?") - 1
        next
    }
    {
        for (i = 1; i <= count; i++) printf "%s%s", asked[i] in column ? $column[asked[i]] : "(null)", end
        print ""
    }' queue"#;
const FIELDS: &str = "JobArrayID|JobID|UserID|State|Reason|PriorityLong|Partition|NumNodes|NumCPUs|\
    OverSubscribe|TimeLimit|SubmitTime|Comment|Name|\n";

const SCONTROL: &str = r#"
case "$*" in
"show config") printf 'SlurmUser = me(%s)\nTaskProlog = slackwatt-task-prolog\n' "$(id -u)" ;;
*show*) ;;
"") cat >>calls ;;
*) echo "$*" >>calls ;;
esac"#;

pub struct Canned {
    pub folder: TempDir,
}

pub struct Waiting<'a> {
    pub nodes: usize,
    pub minutes: u32,
    pub submit: u64,
    /// A job with a comment is held.
    pub comment: Option<&'a str>,
    pub name: &'a str,
}

impl Canned {
    pub fn new(nodes: usize) -> Self {
        let canned = Self {
            folder: TempDir::new().unwrap(),
        };
        let nodes = (1..=nodes).map(|node| format!("main* n{node} 64 idle infinite up NO\n"));
        canned.write("nodes", &nodes.collect::<String>());
        canned.write("queue", "");
        canned.program("sinfo", "cat nodes");
        canned.program("squeue", SQUEUE);
        canned.program("scontrol", SCONTROL);
        canned
    }

    pub fn set_queue(&self, jobs: &[Waiting]) {
        let rows = (1..).zip(jobs).map(|(id, job)| {
            let Waiting {
                nodes,
                submit,
                name,
                ..
            } = job;
            let state = job.comment.map_or("Priority|1", |_| "JobHeldUser|0");
            let comment = job.comment.unwrap_or("(null)");
            let limit = format!("{}:{:02}:00", job.minutes / 60, job.minutes % 60);
            format!(
                "{id}|{id}|7|PENDING|{state}|main|{nodes}|{nodes}|NO|{limit}|{submit}|\
                 {comment}|{name}|\n"
            )
        });
        self.write("queue", &(FIELDS.to_owned() + &rows.collect::<String>()));
    }

    /// Whole, since a client may be reading.
    pub fn write(&self, name: &str, text: &str) {
        let folder = self.folder.path();
        fs::write(folder.join("new"), text).unwrap();
        fs::rename(folder.join("new"), folder.join(name)).unwrap();
    }

    pub fn program(&self, name: &str, script: &str) {
        // A file that this process had open for writing may be busy while another thread forks.
        self.write("script", &format!("#!/bin/sh\n{script}\n"));
        let (folder, mut copy) = (self.folder.path(), Command::new("cp"));
        let copied = copy.current_dir(folder).args(["script", name]).status();
        assert!(copied.unwrap().success());
        fs::set_permissions(folder.join(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    /// `slackwatt slurm` with `args`, in the folder and with its programs.
    pub fn client(&self, args: &str) -> Command {
        let (folder, mut command) = (
            self.folder.path(),
            Command::new(env!("CARGO_BIN_EXE_slackwatt")),
        );
        command
            .arg("slurm")
            .args(args.split(' '))
            .current_dir(folder);
        command.env("PATH", format!("{}:/usr/bin:/bin", folder.display()));
        command
    }
}
