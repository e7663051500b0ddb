//! What this account may do to jobs, and whether a recorded frequency would reach them.

use super::job::{Job, Place};
use super::value;
use crate::slurm::Error;
use crate::slurm::tools::{Invocation, Tools};

const PROLOG: &str = "slackwatt-task-prolog";

#[derive(Debug)]
pub(in crate::slurm) struct Rights {
    user: u32,
    role: Role,
    has_prolog: bool,
    /// Whether steps are bound to cores, without which Slurm sets no frequency.
    pub binds_tasks: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Role {
    User,
    /// May change any job, but not its `AdminComment`.
    Operator,
    Administrator,
}

impl Rights {
    pub fn read(tools: &dyn Tools) -> Result<Self, Error> {
        let user = tools.run(&Invocation::new("id", &["-u"]))?;
        let user: u32 = (user.trim().parse())
            .map_err(|_| Error::Failed("id -u did not print a number".to_owned()))?;
        let config = tools.run(&Invocation::new("scontrol", &["show", "config"]))?;
        let setting = |name: &str| {
            let mut settings = config.lines().filter_map(|line| line.split_once('='));
            (settings.find(|(key, _)| key.trim() == name)).map_or("", |(_, value)| value.trim())
        };
        let is_me = |account: &str| account.ends_with(&format!("({user})"));
        let role = if user == 0 || is_me(setting("SlurmUser")) {
            Role::Administrator
        } else {
            // A cluster without accounting knows no other roles.
            let args = ["show", "assoc_mgr", "flags=users"];
            let users = tools.run(&Invocation::new("scontrol", &args));
            let users = users.unwrap_or_default();
            let me = (users.lines()).find(|line| value(line, "UserName").is_some_and(is_me));
            match me.and_then(|line| value(line, "AdminLevel")) {
                Some("Administrator") => Role::Administrator,
                Some("Operator") => Role::Operator,
                _ => Role::User,
            }
        };
        // A site's own prolog may call ours.
        let prolog = setting("TaskProlog");
        let script = std::fs::read_to_string(prolog).unwrap_or_default();
        Ok(Self {
            user,
            role,
            has_prolog: prolog.ends_with(PROLOG) || script.contains(PROLOG),
            binds_tasks: ["affinity", "cgroup"]
                .iter()
                .any(|plugin| setting("TaskPlugin").contains(plugin)),
        })
    }

    /// Where this account puts a new record.
    pub fn place(&self) -> Place {
        match self.role {
            Role::Administrator => Place::AdminComment,
            _ => Place::Comment,
        }
    }

    pub fn may_change(&self, job: &Job) -> bool {
        let is_locked = job.place() == Some(Place::AdminComment);
        match self.role {
            Role::Administrator => true,
            Role::Operator => !is_locked,
            Role::User => !is_locked && job.user == self.user,
        }
    }

    /// Why no job can be slowed, if that is so.
    pub fn obstacle_to_slowing(&self) -> Option<String> {
        if self.role != Role::Administrator {
            Some("raising a limit and recording a frequency take a Slurm administrator".to_owned())
        } else {
            (!self.has_prolog).then(|| format!("Slurm's TaskProlog does not run {PROLOG}"))
        }
    }
}
