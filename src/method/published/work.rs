//! The limits on the published methods, which are quadratic in the number of requirements.

use crate::{Control, Error, Overrun, Result};

/// The most arcs of a splice graph, and the most visits of a flow. Either is about 1 GB.
const MAX_SIZE: usize = 16_000_000;

/// Why a stage ended early.
pub(super) enum Halt {
    OverBudget,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The result of a stage that may run out of work.
pub(super) type Budgeted<T> = Result<T, Halt>;

/// Counts work, in units of one arc looked at.
pub(super) struct Work<'a> {
    pub control: &'a Control,
    left: Option<u64>,
}

impl<'a> Work<'a> {
    /// Runs a job. `None` if it passes the budget.
    pub fn within<T>(
        budget: Option<u64>,
        control: &'a Control,
        job: impl FnOnce(&mut Self) -> Budgeted<T>,
    ) -> Result<Option<T>> {
        match job(&mut Self { control, left: budget }) {
            Ok(result) => Ok(Some(result)),
            Err(Halt::OverBudget) => Ok(None),
            Err(Halt::Failed(error)) => Err(error),
        }
    }

    pub fn unlimited<T>(control: &'a Control, job: impl FnOnce(&mut Self) -> Budgeted<T>) -> Result<T> {
        Ok(Self::within(None, control, job)?.expect("there is no budget to pass"))
    }

    pub fn spend(&mut self, units: usize) -> Budgeted<()> {
        if let Some(left) = &mut self.left {
            *left = left.checked_sub(units as u64).ok_or(Halt::OverBudget)?;
        }
        Ok(self.control.check()?)
    }

    /// Asks leave to keep `size` things in memory. Under a budget the caller has another method, so it is no error.
    pub fn hold(&self, size: usize, things: &str) -> Budgeted<()> {
        match self.left {
            _ if size <= MAX_SIZE => Ok(()),
            Some(_) => Err(Halt::OverBudget),
            None => Err(Halt::Failed(Error::too_large(
                "for these requirements the published methods need",
                Overrun { unit: things, limit: MAX_SIZE, value: size },
                "use djplus with shortening on, or choose a weaker criterion",
            ))),
        }
    }
}
