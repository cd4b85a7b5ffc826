//! Makes a counter finite where that loses nothing.
//!
//! If a variable is only ever set to constants, moved one way by constants and compared with
//! constants, then no guard can tell apart two values beyond the last of those constants.

use rustc_hash::FxHashMap;

use super::program::{Program, Role};
use super::slice::Slice;
use super::syntax::{Operand, Usage};
use crate::model::{LiveValue, ModelId};

/// Adding 1 to a number beyond this may not change it.
const MAX_BOUND: f64 = 1e15;

/// The values of a counter that are told apart. One outside stands for all on its side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    low: f64,
    high: f64,
}

impl Bounds {
    pub fn clamp(self, value: f64) -> f64 {
        value.max(self.low).min(self.high)
    }
}

/// All that the scripts do with one variable.
#[derive(Default)]
struct Summary<'a> {
    set_to: Vec<f64>,
    steps: Vec<f64>,
    compared_with: Vec<&'a Operand>,
    /// It may be read in some other way.
    escapes: bool,
    /// It is changed in some other way.
    varies: bool,
}

type Summaries<'a> = FxHashMap<(Option<ModelId>, &'a str), Summary<'a>>;

/// For each slot, its bounds if it is such a counter.
pub(super) fn bounds(program: &Program, slice: &Slice, live: &[LiveValue]) -> Vec<Option<Bounds>> {
    let mut summaries = Summaries::default();
    let kept = program.pieces.iter().zip(&slice.footprints).filter(|(_, footprint)| footprint.is_some());
    for (piece, _) in kept.filter(|(piece, _)| piece.role != Role::Margin) {
        for mention in &piece.facts.mentions {
            let summary = summaries.entry((piece.scope, &mention.name)).or_default();
            match &mention.usage {
                Usage::Compared(other) => summary.compared_with.push(other),
                Usage::Read => summary.escapes = true,
                Usage::Set(number) if piece.role == Role::Action => summary.set_to.push(*number),
                Usage::Step(number) if piece.role == Role::Action => summary.steps.push(*number),
                _ => (summary.escapes, summary.varies) = (true, true),
            }
        }
    }
    for live in live {
        if let Some((summary, value)) = summaries.get_mut(&(live.model, live.name.as_str())).zip(live.value.as_ref()) {
            summary.set_to.extend(value.as_f64());
            summary.varies |= !value.is_number();
        }
    }
    let bounds = slice.slots.iter().map(|slot| match &slot.names[..] {
        [name] if !slot.is_scope => bounds_of(&summaries, slot.scope, name),
        _ => None,
    });
    bounds.collect()
}

fn bounds_of<'a>(summaries: &Summaries<'a>, scope: Option<ModelId>, name: &'a str) -> Option<Bounds> {
    let counter = summaries.get(&(scope, name)).filter(|counter| !counter.escapes && !counter.steps.is_empty())?;
    let mut constants = vec![0.0];
    for operand in &counter.compared_with {
        match operand {
            Operand::Number(number) => constants.push(*number),
            Operand::Variable(limit) => {
                let limit =
                    summaries.get(&(scope, limit.as_str())).filter(|limit| !limit.varies && limit.steps.is_empty())?;
                constants.extend(Some(&limit.set_to).filter(|values| !values.is_empty())?);
            }
        }
    }
    let (low, high) = constants.iter().fold((0f64, 0f64), |(low, high), &number| (low.min(number), high.max(number)));
    let (rises, falls) = (counter.steps.iter().any(|&step| step > 0.0), counter.steps.iter().any(|&step| step < 0.0));
    match (rises, falls) {
        _ if high - low > MAX_BOUND => None,
        (true, false) => Some(Bounds { low: f64::NEG_INFINITY, high: high + 1.0 }),
        (false, true) => Some(Bounds { low: low - 1.0, high: f64::INFINITY }),
        _ => None,
    }
}
