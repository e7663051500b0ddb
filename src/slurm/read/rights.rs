//! What this account may see of jobs, and do to them.

use super::config::Config;
use super::job::{Job, Place};
use super::text::value;
use crate::slurm::error::Error;
use crate::slurm::tools::{Invocation, Tools};

#[derive(Debug)]
pub(in crate::slurm) struct Rights {
    user: u32,
    role: Role,
    /// With `PrivateData=jobs` a user sees only their own.
    pub sees_all_jobs: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Role {
    User,
    /// May make reservations and change any job, but not its `AdminComment`.
    Operator,
    Administrator,
}

impl Rights {
    pub fn read(tools: &dyn Tools, config: &Config) -> Result<Self, Error> {
        let user = tools.run(&Invocation::new("id", &["-u"]))?;
        let Ok(user) = user.trim().parse::<u32>() else {
            return Err(Error::Failed("id -u did not print a number".to_owned()));
        };
        let is_me = |account: &str| account.ends_with(&format!("({user})"));
        let role = if user == 0 || is_me(config.text("SlurmUser")) {
            Role::Administrator
        } else {
            let args = ["show", "assoc_mgr", "flags=users"];
            let users = tools.run_optional(&Invocation::new("scontrol", &args))?;
            let mut lines = users.lines();
            let me = lines.find(|line| value(line, "UserName").is_some_and(is_me));
            match me.and_then(|line| value(line, "AdminLevel")) {
                Some("Administrator") => Role::Administrator,
                Some("Operator") => Role::Operator,
                _ => Role::User,
            }
        };
        Ok(Self {
            user,
            role,
            sees_all_jobs: role != Role::User || !config.lists("PrivateData", "jobs"),
        })
    }

    pub fn may_reserve(&self) -> bool {
        self.role != Role::User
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
}
