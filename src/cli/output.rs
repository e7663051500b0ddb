//! Where a command's result goes: standard output, or the file of `--output`.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use clap::ValueEnum;

use super::failure::{Exit, Failure};

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct Output {
    /// Write the result to this file, which a failure leaves as it was
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != "-")
    }

    /// The format that the file's name implies; else one for people or for programs.
    pub fn format<F: ValueEnum>(&self, for_people: F, for_programs: F) -> F {
        match self.file().map(|file| file.extension()?.to_str()) {
            Some(Some("txt")) => for_people,
            Some(Some(extension)) => F::from_str(extension, true).unwrap_or(for_programs),
            None if io::stdout().is_terminal() => for_people,
            _ => for_programs,
        }
    }

    /// Refuses, before any work is done, a file that is one of `inputs` or has no folder.
    pub fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Failure> {
        let Some(file) = self.file() else {
            return Ok(());
        };
        let existing = fs::canonicalize(file).ok().filter(|file| file.is_file());
        let is_output = |input| existing.is_some() && fs::canonicalize(input).ok() == existing;
        let folder = file.parent().filter(|&folder| folder != "");
        let cause = if inputs.into_iter().any(is_output) {
            "is also an input, which would be lost"
        } else if folder.is_some_and(|folder| !folder.is_dir()) {
            "is in a folder that does not exist"
        } else {
            return Ok(());
        };
        let message = format!("--output: {} {cause}", file.display());
        Err(Failure::new(Exit::BadInput, message))
    }

    /// Empties the file, so is for when the result is at hand.
    pub fn open(&self) -> Result<Printer, Failure> {
        let Some(path) = self.file() else {
            return Ok(Printer::stdout());
        };
        let name = path.display().to_string();
        Ok(Printer {
            sink: Box::new(File::create(path).map_err(|error| unwritable(&name, &error))?),
            name,
            has_colour: false,
        })
    }

    /// Prints the service's error document, for a reader of a pipe that expects JSON whatever
    /// happens.
    pub fn print_document(&self, failure: Failure) -> Failure {
        let document = failure.document.as_ref().filter(|_| self.file().is_none());
        let printed = document.map(|document| Printer::stdout().line(document));
        printed.and_then(Result::err).unwrap_or(failure)
    }
}

pub(super) struct Printer {
    sink: Box<dyn Write>,
    name: String,
    has_colour: bool,
}

impl Printer {
    pub fn stdout() -> Self {
        Self {
            sink: Box::new(io::stdout()),
            name: "the output".to_owned(),
            has_colour: AutoStream::choice(&io::stdout()) != ColorChoice::Never,
        }
    }

    /// A reader that has seen enough, as `head` does, is no failure.
    pub fn print(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        match write(&mut self.sink).and_then(|()| self.sink.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(unwritable(&self.name, &error))
            }
            _ => Ok(()),
        }
    }

    /// Prints the chunks one after another, and ends the line if the last does not.
    pub fn chunks(&mut self, chunks: &[impl AsRef<[u8]>]) -> Result<(), Failure> {
        self.print(|sink| {
            (chunks.iter()).try_for_each(|chunk| sink.write_all(chunk.as_ref()))?;
            match chunks.last() {
                Some(last) if last.as_ref().ends_with(b"\n") => Ok(()),
                _ => writeln!(sink),
            }
        })
    }

    pub fn line(&mut self, text: impl AsRef<[u8]>) -> Result<(), Failure> {
        self.chunks(&[text])
    }

    /// Lines with the colours of [`style`](super::style), where those are wanted.
    pub fn styled(&mut self, text: &str) -> Result<(), Failure> {
        match self.has_colour {
            true => self.line(text),
            false => self.line(anstream::adapter::strip_str(text).to_string()),
        }
    }
}

fn unwritable(name: &str, error: &io::Error) -> Failure {
    Failure::new(Exit::Failed, format!("cannot write {name}: {error}"))
}
