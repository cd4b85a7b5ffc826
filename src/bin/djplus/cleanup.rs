//! Temporary files and running commands, which must not outlive an interrupted `djplus`.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

/// Windows has no way to wait for a signal.
const WATCH_INTERVAL: Duration = Duration::from_millis(10);

struct Leftovers {
    files: BTreeSet<PathBuf>,
    /// The ids of processes.
    commands: Vec<u32>,
}

/// On a signal, the watcher takes the lock for good. So nothing new is made after it.
fn leftovers() -> MutexGuard<'static, Leftovers> {
    static LEFTOVERS: Mutex<Leftovers> = Mutex::new(Leftovers { files: BTreeSet::new(), commands: Vec::new() });
    static WATCH: Once = Once::new();
    WATCH.call_once(|| {
        let received = Arc::new(AtomicUsize::new(0));
        for signal in [SIGINT, SIGTERM] {
            // If the system refuses, the signal still ends the process, only less tidily.
            let _ = signal_hook::flag::register_usize(signal, Arc::clone(&received), signal as usize);
        }
        thread::spawn(move || {
            while received.load(Ordering::Relaxed) == 0 {
                thread::sleep(WATCH_INTERVAL);
            }
            let leftovers = leftovers();
            leftovers.commands.iter().for_each(|&id| kill_tree(id));
            leftovers.files.iter().for_each(|file| _ = fs::remove_file(file));
            let _ = signal_hook::low_level::emulate_default_handler(received.load(Ordering::Relaxed) as i32);
        });
    });
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that is removed unless it has been renamed.
pub struct Temporary(PathBuf);

impl Temporary {
    /// Fails if the path is taken.
    pub fn create(path: PathBuf) -> io::Result<(Self, File)> {
        let mut leftovers = leftovers();
        let file = File::create_new(&path)?;
        leftovers.files.insert(path.clone());
        Ok((Self(path), file))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut leftovers = leftovers();
        let _ = fs::remove_file(&self.0);
        leftovers.files.remove(&self.0);
    }
}

/// A command that is killed, with all that it has started, unless it has ended.
pub struct Running(pub Child);

impl Running {
    pub fn start(mut command: Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut leftovers = leftovers();
        let child = command.spawn()?;
        leftovers.commands.push(child.id());
        Ok(Self(child))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let mut leftovers = leftovers();
        if !matches!(self.0.try_wait(), Ok(Some(_))) {
            kill_tree(self.0.id());
            let _ = self.0.kill().and_then(|()| self.0.wait());
        }
        leftovers.commands.retain(|&id| id != self.0.id());
    }
}

#[cfg(unix)]
fn kill_tree(id: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};

    if let Some(group) = i32::try_from(id).ok().and_then(Pid::from_raw) {
        let _ = kill_process_group(group, Signal::KILL);
    }
}

#[cfg(not(unix))]
fn kill_tree(id: u32) {
    let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &id.to_string()]).output();
}
