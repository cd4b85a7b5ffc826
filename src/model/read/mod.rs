//! Reading the files that users keep: models, walks and lists of paths.
//!
//! ```
//! let json = br#"{"models": [{"startElementId": "a", "vertices": [{"id": "a", "name": "v_Home"}]}]}"#;
//! let machine = djplus::read::bytes("home.json", json)?;
//! assert_eq!(machine.vertices[0].name, "v_Home");
//! # Ok::<(), djplus::read::Error>(())
//! ```

mod formats;
mod graphml;
mod json;
mod label;
mod models;
mod relaxed;
mod resolve;
mod source;
mod walk;

use std::path::Path;

pub use models::{Details, Models};
#[cfg(feature = "cli")]
pub(crate) use resolve::base_name;
pub use source::{Encoding, Error, MAX_BYTES, MAX_DEPTH, Source};
#[cfg(feature = "cli")]
pub(crate) use walk::{FORMAT_VERSION, RESTART_ID};
pub use walk::{Walk, paths, walk};
#[doc(hidden)]
pub use walk::{earlier_walk, failing_walk, walk_files};

use super::Machine;

/// The machine that some model files make together. [`Models`] also gives the warnings.
pub fn files(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Machine, Error> {
    let mut models = Models::default();
    for path in paths {
        models.add(&Source::open(path.as_ref(), None)?)?;
    }
    Ok(models.machine)
}

/// The machine in the contents of one model file. The name stands in messages.
pub fn bytes(name: &str, bytes: &[u8]) -> Result<Machine, Error> {
    let mut models = Models::default();
    models.add(&Source::decode(name, bytes.to_vec(), None)?)?;
    Ok(models.machine)
}
