//! One call of `scontrol` that changes something.

use std::fmt::{self, Display};

use super::error::Error;
use super::tools::{Invocation, Tools};

/// A write of this many bytes to a pipe arrives whole or not at all.
const WHOLE_WRITE: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

/// The call's arguments.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Call(pub(super) Vec<String>);

impl Call {
    pub(super) fn update(id: &str, fields: impl IntoIterator<Item = String>) -> Self {
        let mut words = vec!["update".to_owned(), format!("JobId={id}")];
        words.extend(fields);
        Self(words)
    }

    pub(super) fn make(&self, tools: &dyn Tools) -> Result<(), Error> {
        tools.run(&Invocation::new("scontrol", &self.0))?;
        Ok(())
    }

    /// Several calls go to one process where they can, so that no kill of this one comes between
    /// them. A call is made even if the one before it is refused.
    pub(super) fn make_together(calls: &[Self], tools: &dyn Tools) -> Result<(), Error> {
        let script = calls.iter().map(Self::line).collect::<Option<String>>();
        let script = script.filter(|script| calls.len() > 1 && script.len() <= WHOLE_WRITE);
        if script.is_some() {
            tools.run(&Invocation {
                program: "scontrol",
                script,
                ..Invocation::default()
            })?;
            return Ok(());
        }
        let mut first_failure = Ok(());
        for call in calls {
            let result = call.make(tools);
            first_failure = first_failure.and(result);
        }
        first_failure
    }

    /// The call as a line for `scontrol`'s own prompt, which has no way to quote.
    fn line(&self) -> Option<String> {
        let is_plain = |word: &String| word.chars().all(|c| is_inert(c) || c == ';');
        self.0.iter().all(is_plain).then(|| self.0.join(" ") + "\n")
    }
}

/// As one would type it into a shell.
impl Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("scontrol")?;
        for word in &self.0 {
            if word.chars().all(is_inert) {
                write!(f, " {word}")?;
            } else {
                write!(f, " '{}'", word.replace('\'', r"'\''"))?;
            }
        }
        Ok(())
    }
}

fn is_inert(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_+-=:,./".contains(c)
}
