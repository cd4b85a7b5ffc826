//! Running the user's command on a file: with no shell, under a time limit, and with its output kept apart.

use std::ffi::OsString;
use std::io::{self, PipeReader, Read};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::cleanup::Running;
use crate::failure::{Failure, Result};

const PLACEHOLDER: &str = "{}";
const POLL_INTERVAL: Duration = Duration::from_millis(5);
/// How long output may still arrive after the command's end. A server that it has left running holds the pipe open.
const LINGER: Duration = Duration::from_millis(300);
/// How many bytes of the output's end are kept.
const TAIL: usize = 2_000;

pub struct Runner<'a> {
    words: &'a [OsString],
    limit: Duration,
    /// The text to look for in the output.
    sought: &'a str,
}

/// How a run ended.
pub struct Ended {
    /// `None` if it was killed at the time limit.
    pub status: Option<ExitStatus>,
    pub output: Output,
}

/// Standard output and standard error together.
#[derive(Default)]
pub struct Output {
    pub has_match: bool,
    pub tail: Vec<u8>,
}

impl<'a> Runner<'a> {
    /// The words are the program and its arguments.
    pub fn new(words: &'a [OsString], limit: Duration, sought: &'a str) -> Result<Self> {
        if !words.iter().skip(1).any(|word| word.to_str().is_some_and(|word| word.contains(PLACEHOLDER))) {
            return Err(Failure::Input("the command has no {}: put it where the walk's file belongs".into()));
        }
        Ok(Self { words, limit, sought })
    }

    pub fn run(&self, file: &Path) -> Result<Ended> {
        self.try_to_run(file).map_err(|error| Failure::Input(format!("cannot run {:?}: {error}", self.words[0])))
    }

    fn try_to_run(&self, file: &Path) -> io::Result<Ended> {
        let filled = |word: &OsString| match word.to_str() {
            Some(word) => Vec::from_iter(word.split(PLACEHOLDER).map(OsString::from)).join(file.as_os_str()),
            None => word.clone(),
        };
        let (reader, writer) = io::pipe()?;
        let mut command = Command::new(&self.words[0]);
        command
            .args(self.words[1..].iter().map(filled))
            .stdin(Stdio::null())
            .stdout(writer.try_clone()?)
            .stderr(writer);
        let mut running = Running::start(command)?;
        let output = Arc::new(Mutex::new(Output { has_match: self.sought.is_empty(), tail: Vec::new() }));
        let (shared, sought) = (Arc::clone(&output), self.sought.to_owned());
        let listener = thread::spawn(move || listen(reader, sought.as_bytes(), &shared));

        let status = wait_for(self.limit, || running.0.try_wait().transpose()).transpose()?;
        drop(running);
        wait_for(LINGER, || listener.is_finished().then_some(()));
        Ok(Ended { status, output: std::mem::take(&mut output.lock().unwrap_or_else(PoisonError::into_inner)) })
    }
}

fn wait_for<T>(limit: Duration, mut look: impl FnMut() -> Option<T>) -> Option<T> {
    let began = Instant::now();
    loop {
        match look() {
            None if began.elapsed() < limit => thread::sleep(POLL_INTERVAL),
            found => return found,
        }
    }
}

/// Reads to the end in constant memory.
fn listen(mut reader: PipeReader, sought: &[u8], output: &Mutex<Output>) {
    let mut chunk = [0; 1 << 14];
    loop {
        let length = match reader.read(&mut chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Ok(0) | Err(_) => return,
            Ok(length) => length,
        };
        let Output { has_match, tail } = &mut *output.lock().unwrap_or_else(PoisonError::into_inner);
        tail.extend(&chunk[..length]);
        *has_match |= sought.is_empty() || tail.windows(sought.len()).any(|window| window == sought);
        tail.drain(..tail.len().saturating_sub(TAIL.max(sought.len())));
    }
}
