//! Why a command fails, and the exit code that says so.

use std::io::{self, Write};
use std::process::ExitCode;

pub type Result<T = ()> = std::result::Result<T, Failure>;

pub enum Failure {
    Unmet(String),
    Input(String),
    Output(String),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        let (code, message) = match self {
            Self::Unmet(message) => (1, message),
            Self::Input(message) => (2, message),
            Self::Output(message) => (3, message),
        };
        // If standard error is closed too, the exit code is all that can be said.
        let _ = writeln!(io::stderr(), "error: {message}");
        ExitCode::from(code)
    }
}

impl From<djplus::Error> for Failure {
    fn from(error: djplus::Error) -> Self {
        match error {
            djplus::Error::Uncovered(message) => Self::Unmet(message),
            djplus::Error::NoStart => Self::Input(format!("{error}, or give --start-element")),
            djplus::Error::TooManyRequirements { .. } => {
                // The library's remedy names a generator's stop condition.
                let message = error.to_string().replace("(edge_coverage)", "(--criterion edge)");
                let message = message.replace("(edge_pair_coverage)", "(--criterion edge-pair)");
                Self::Input(format!("{message} (--set maxRequirements=N)"))
            }
            _ => Self::Input(error.to_string()),
        }
    }
}

impl From<djplus::read::Error> for Failure {
    fn from(error: djplus::read::Error) -> Self {
        Self::Input(error.to_string())
    }
}
