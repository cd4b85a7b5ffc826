//! Standard output, and files that are written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf, is_separator};

use crate::cleanup::Temporary;
use crate::failure::{Failure, Result};

const BUFFER: usize = 1 << 16;

pub struct Destination {
    /// `None` is standard output.
    path: Option<PathBuf>,
    inputs: Vec<PathBuf>,
}

impl Destination {
    pub fn new(path: Option<&Path>, inputs: Vec<PathBuf>) -> Self {
        Self { path: path.filter(|&path| path != Path::new("-")).map(Path::to_owned), inputs }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The path, if it is a folder or ends as one does.
    pub fn folder(&self) -> Option<&Path> {
        self.path().filter(|path| path.is_dir() || path.to_string_lossy().ends_with(is_separator))
    }

    pub fn write(&self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result {
        let (name, written) = match self.path() {
            Some(path) if self.folder().is_some() => {
                return Err(Failure::Input(format!("{} is a folder: name a file to write", path.display())));
            }
            // A device or a pipe cannot be replaced.
            Some(path) if path.exists() && !path.is_file() => {
                (path, File::options().write(true).open(path).and_then(|file| buffered(file, contents)))
            }
            Some(path) => return self.draft(path, contents)?.publish(),
            None => (Path::new("standard output"), buffered(io::stdout().lock(), contents)),
        };
        // A reader that stops early, such as `head`, has all that it wants.
        written.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(failed(name, &error)) })
    }

    /// Writes `test-1.EXTENSION` and so on. None is put in place until all are written.
    /// Returns the files of that form that were there before and are no part of this suite.
    pub fn write_tests(
        &self,
        folder: &Path,
        (count, extension): (usize, &str),
        contents: impl Fn(&mut dyn Write, usize) -> io::Result<()>,
    ) -> Result<Vec<String>> {
        fs::create_dir_all(folder).map_err(|error| failed(folder, &error))?;
        let width = count.to_string().len();
        let names: Vec<String> = (1..=count).map(|number| format!("test-{number:0width$}.{extension}")).collect();
        let draft = |(index, name)| self.draft(&folder.join(name), |out| contents(out, index));
        let drafts = names.iter().enumerate().map(draft).collect::<Result<Vec<Draft>>>()?;
        drafts.into_iter().try_for_each(Draft::publish)?;

        let is_stale = |name: &String| {
            let number = name.strip_prefix("test-").and_then(|rest| rest.strip_suffix(extension)?.strip_suffix('.'));
            number.is_some_and(|number| number.parse::<usize>().is_ok()) && names.binary_search(name).is_err()
        };
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        Ok(entries.filter_map(|entry| entry.file_name().into_string().ok()).filter(is_stale).collect())
    }

    fn draft(&self, given: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Draft> {
        // A symbolic link stays one.
        let path = given.canonicalize().unwrap_or_else(|_| given.to_owned());
        if self.inputs.contains(&path) {
            return Err(Failure::Input(format!("{} is an input: write to another file", given.display())));
        }
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let temporary = path.with_file_name(format!(".{name:.50}.{}.tmp", std::process::id()));
        let (temporary, file) = Temporary::create(temporary).map_err(|error| failed(given, &error))?;
        let draft = Draft { temporary, path };
        let permitted = fs::metadata(&draft.path).map_or(Ok(()), |old| file.set_permissions(old.permissions()));
        permitted.and_then(|()| buffered(&file, contents)).map_err(|error| failed(given, &error))?;
        Ok(draft)
    }
}

/// A file beside its place, which is removed unless it is published.
struct Draft {
    temporary: Temporary,
    path: PathBuf,
}

impl Draft {
    fn publish(self) -> Result {
        fs::rename(self.temporary.path(), &self.path).map_err(|error| failed(&self.path, &error))
    }
}

fn buffered(out: impl Write, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER, out);
    contents(&mut out)?;
    out.flush()
}

fn failed(path: &Path, error: &io::Error) -> Failure {
    Failure::Output(format!("cannot write {}: {error}", path.display()))
}
