//! Shrinking with nothing kept between calls: the search runs again each time, answered from the trials so far.

use serde::{Deserialize, Serialize};

use crate::shrink::{Failure, Filed, Finding, Rerun, Shrinker};
use crate::{Control, Error, Graph, Result, Step};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Trial {
    steps: Vec<Step>,
    outcome: Rerun,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Next {
    Run {
        run: Vec<Step>,
    },
    Done {
        findings: Vec<Finding>,
        index: usize,
        repeat: bool,
        best: bool,
        stop: bool,
        summary: String,
        walk: Option<String>,
    },
}

/// With `stop`, no more reruns can be had.
pub(super) fn next(
    mut shrinker: Shrinker,
    failure: &Failure,
    trials: &[Trial],
    stop: bool,
    control: &Control,
) -> Result<Next> {
    let (mut trials, mut asked) = (trials.iter(), None);
    let answer = |walk: &[Step]| match trials.next() {
        Some(trial) if trial.steps == walk => Some(trial.outcome.clone()),
        other => {
            asked = Some((walk.to_vec(), other.is_some()));
            None
        }
    };
    let Filed { index, is_repeat, is_best } = shrinker.shrink(failure, answer, control)?;
    match asked {
        Some((_, true)) => Err(Error::Request("a trial is not the walk that was asked for: give them in order".into())),
        Some((run, false)) if !stop => Ok(Next::Run { run }),
        _ => Ok(Next::Done {
            index,
            repeat: is_repeat,
            best: is_best,
            stop: shrinker.is_full(),
            summary: shrinker.findings[index].summary(shrinker.machine),
            walk: Graph::with_starts(shrinker.machine, &shrinker.starts)?.walk_text(&shrinker.findings[index].steps),
            findings: shrinker.findings,
        }),
    }
}
