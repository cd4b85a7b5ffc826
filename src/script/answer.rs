//! What scripts evaluate to, in a logic with a value for "only a run can tell".

use super::syntax::Guard;

/// What a piece evaluates to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Answer {
    Boolean(bool),
    Number(f64),
    /// Some other value, and whether it counts as true.
    Other(bool),
    /// Only a run can tell.
    Unknown,
    Throws,
}

impl Answer {
    /// What `if` would make of it.
    pub fn truth(self) -> Option<bool> {
        match self {
            Self::Boolean(truth) | Self::Other(truth) => Some(truth),
            Self::Number(number) => Some(number != 0.0 && !number.is_nan()),
            Self::Unknown | Self::Throws => None,
        }
    }

    /// The guard's answer, from those of its terms.
    pub fn of<T: Copy, E>(guard: &Guard<T>, of_term: &mut impl FnMut(T) -> Result<Self, E>) -> Result<Self, E> {
        let (parts, decisive) = match guard {
            Guard::All(parts) => (parts, false),
            Guard::Any(parts) => (parts, true),
            Guard::Term(term) => return of_term(*term),
            Guard::Not(part) => {
                let answer = Self::of(part, of_term)?;
                return Ok(answer.truth().map_or(answer, |truth| Self::Boolean(!truth)));
            }
        };
        let (mut answer, mut is_unknown) = (Self::Unknown, false);
        for part in parts {
            answer = Self::of(part, of_term)?;
            if answer.truth() == Some(decisive) || (answer == Self::Throws && !is_unknown) {
                // After an unknown term, a run may never get to this one, whatever its type.
                return Ok(if is_unknown { Self::Boolean(decisive) } else { answer });
            }
            is_unknown |= answer.truth().is_none();
        }
        Ok(if is_unknown { Self::Unknown } else { answer })
    }
}

/// What a guard says in one state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gate {
    Open,
    Shut,
    /// Only a run can tell.
    Unknown,
}
