//! Telling a model file's format from its contents.

use super::models::Models;
use super::source::{Error, Source};
use super::{graphml, json};

impl Models {
    /// Adds the models of a file: GraphWalker JSON or yEd GraphML, whatever it is called.
    pub fn add(&mut self, source: &Source) -> Result<(), Error> {
        self.warnings.extend(source.guess().cloned());
        match source.text().trim_start().bytes().next() {
            None => Err(source.fault("is empty: save the model again")),
            Some(b'<') => graphml::read(source, self),
            Some(_) => json::read(source, self),
        }
    }
}
