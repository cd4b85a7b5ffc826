//! The limits on listing requirements.

use super::{Requirements, Symbol};
use crate::{Control, Error, Result};

/// Takes requirements as they are found, and ends a search that passes the limits.
pub(super) struct Collector<'a> {
    criterion: String,
    /// What to do instead, if there are too many.
    remedy: &'static str,
    limit: usize,
    control: &'a Control,
    pub requirements: Requirements,
    steps: usize,
}

impl<'a> Collector<'a> {
    const ELEMENTS_EACH: usize = 4;
    const STEPS_EACH: usize = 100;

    pub fn new(criterion: String, remedy: &'static str, limit: usize, control: &'a Control) -> Self {
        Self { criterion, remedy, limit, control, requirements: Requirements::default(), steps: 0 }
    }

    pub fn add(&mut self, path: impl IntoIterator<Item = Symbol>) -> Result<()> {
        self.requirements.push_path(path);
        self.within(self.requirements.len(), 1, "requirements")?;
        self.has_room_for(0)
    }

    /// Fails if a further path of so many elements would be too much.
    pub fn has_room_for(&self, elements: usize) -> Result<()> {
        self.within(
            self.requirements.symbol_count().saturating_add(elements),
            Self::ELEMENTS_EACH,
            "elements in its requirements",
        )
    }

    /// Counts steps of a search, which can be long even if it finds little.
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        self.control.check()?;
        self.within(self.steps, Self::STEPS_EACH, "steps to list its requirements")
    }

    fn within(&self, count: usize, each: usize, unit: &'static str) -> Result<()> {
        let limit = self.limit.saturating_mul(each);
        if count <= limit {
            return Ok(());
        }
        Err(Error::TooManyRequirements { criterion: self.criterion.clone(), limit, unit, remedy: self.remedy })
    }
}
