//! What can go wrong. Each message is one line that names the element and the remedy.

/// The result of an operation that bad input or an interruption can end.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no plan.
#[derive(Debug, thiserror::Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// No test can begin.
    #[error("no model has a start element: set startElementId to the vertex or edge where a test begins")]
    NoStart,

    /// An element of the model is malformed.
    #[error("{element} {problem}")]
    Model {
        /// The vertex, edge or model at fault.
        element: String,
        /// What is wrong with it, and the remedy.
        problem: String,
    },

    /// A criterion, condition, setting or path in the request is malformed.
    #[error("{0}")]
    Request(String),

    /// The criterion asks for more than the setting `maxRequirements` allows.
    #[error("{criterion} coverage of this model needs more than {limit} {unit}: {remedy}, or raise maxRequirements")]
    TooManyRequirements {
        /// The criterion's name.
        criterion: String,
        /// The limit that was passed.
        limit: usize,
        /// What the limit counts.
        unit: &'static str,
        /// What to do instead.
        remedy: &'static str,
    },

    /// The work would pass a fixed limit on size. [`Error::overrun`] gives the figures.
    #[error("{0}")]
    TooLarge(String),

    /// The JavaScript engine could not be started, for this reason.
    #[error("the JavaScript engine did not start: {0}")]
    Engine(String),

    /// The setting `strict` is on, and something cannot be covered.
    #[error("{0}")]
    Uncovered(String),

    /// [`Control::interrupt`](crate::Control::interrupt) was called.
    #[error("planning was interrupted")]
    Interrupted,
}

/// A limit that was passed, and by what.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overrun<'a> {
    /// What the limit counts, such as `edges`.
    pub unit: &'a str,
    /// The most that is allowed.
    pub limit: usize,
    /// At least so many were needed. The work stops as soon as it is known to pass the limit.
    pub value: usize,
}

impl Error {
    /// The figures of [`Self::TooManyRequirements`], and of a [`Self::TooLarge`] suite, product or splice graph.
    pub fn overrun(&self) -> Option<Overrun<'_>> {
        match self {
            &Self::TooManyRequirements { limit, unit, .. } => {
                Some(Overrun { unit, limit, value: limit.saturating_add(1) })
            }
            // Programs match this variant as one text, so it cannot gain fields. This reads what `too_large` writes.
            Self::TooLarge(text) => {
                let (limit, rest) = text.split_once(" more than ")?.1.split_once(' ')?;
                let (unit, rest) = rest.split_once(" (at least ")?;
                Some(Overrun { unit, limit: limit.parse().ok()?, value: rest.split_once(')')?.0.parse().ok()? })
            }
            _ => None,
        }
    }

    /// `subject` ends in a verb, as "the suite would have" does.
    pub(crate) fn too_large(subject: &str, Overrun { unit, limit, value }: Overrun, remedy: &str) -> Self {
        Self::TooLarge(format!("{subject} more than {limit} {unit} (at least {value}): {remedy}"))
    }

    /// A name that is none of the `known` ones. Suggests the nearest, or else lists a few.
    pub(crate) fn unknown<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        const LISTED: usize = 10;
        let known: Vec<&str> = known.into_iter().filter(|known| !known.is_empty()).collect();
        let distance = |known: &str| strsim::damerau_levenshtein(&known.to_lowercase(), &name.to_lowercase());
        let hint = match known.iter().min_by_key(|known| distance(known)) {
            Some(nearest) if distance(nearest) <= 1 + name.len() / 4 => format!("did you mean {nearest:?}?"),
            Some(_) if known.len() <= LISTED => format!("use one of {known:?}"),
            Some(_) => format!("use a name such as {:?}", &known[..3]),
            None => "there is none to choose from".to_owned(),
        };
        Self::Request(format!("there is no {kind} {name:?}: {hint}"))
    }
}
