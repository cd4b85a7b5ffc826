//! Branch and bound on the subtours of the flow.
//!
//! Every suite enters a subtour by some link of its cut. Branch `i` requires link `i` and forbids
//! the links before it, so the branches share no suite and miss none.

use super::subtours;
use crate::flow::{Checkpoint, Flow, LinkId};
use crate::{Control, Result};

pub(super) struct TreeSearch {
    /// The cheapest flow without subtours that beats the cost to beat, if one was found.
    pub better: Option<Flow>,
    /// Whether the whole tree was searched, so that nothing cheaper exists.
    pub exhausted: bool,
}

struct Branching {
    /// The links still to try, the most promising last.
    cut: Vec<LinkId>,
    /// The link being tried, and the moment before it was required.
    trying: Option<(LinkId, Checkpoint)>,
}

/// Depth first, for at most `budget` units of work.
pub(super) fn branch_and_bound(mut flow: Flow, mut to_beat: i64, budget: u64, control: &Control) -> Result<TreeSearch> {
    let (mut better, mut scanned) = (None, 0);
    let mut stack: Vec<Branching> = Vec::new();
    let mut fresh = true;
    while flow.work() + scanned < budget {
        control.check()?;
        if fresh && flow.cost() < to_beat {
            scanned += subtours::work(&flow);
            let cuts = subtours::cuts(&flow);
            if subtours::bound(&flow, &cuts) < to_beat {
                match cuts.into_iter().min_by_key(Vec::len) {
                    None => (to_beat, better) = (flow.cost(), Some(flow.clone())),
                    Some(mut cut) => {
                        cut.sort_by_key(|&link| -flow.reduced_cost(link));
                        stack.push(Branching { cut, trying: None });
                    }
                }
            }
        }
        let Some(top) = stack.last_mut() else { return Ok(TreeSearch { better, exhausted: true }) };
        if let Some((link, checkpoint)) = top.trying.take() {
            flow.undo(checkpoint);
            flow.forbid(link);
        }
        fresh = match top.cut.pop() {
            Some(link) => {
                top.trying = Some((link, flow.checkpoint()));
                flow.price_of(link, to_beat - flow.cost()).is_some() && flow.require(link)
            }
            None => {
                stack.pop();
                false
            }
        };
    }
    Ok(TreeSearch { better, exhausted: false })
}
