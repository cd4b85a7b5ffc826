//! The solver and its repairs, against trying every flow.

use fastrand::Rng;

use super::{Flow, LinkId, Network};
use crate::Control;

const NODES: u32 = 4;

#[derive(Clone, Copy)]
struct Link {
    ends: (u32, u32),
    bounds: (i32, i32),
    cost: i64,
}

fn random_links(rng: &mut Rng) -> Vec<Link> {
    let link = |_| Link {
        ends: (rng.u32(..NODES), rng.u32(..NODES)),
        bounds: (i32::from(rng.u8(..5) == 0), rng.i32(1..=2)),
        cost: rng.i64(-3..10),
    };
    (0..8).map(link).collect()
}

/// The cost of the amounts, if they are a circulation within the bounds.
fn cost(links: &[Link], amounts: impl Iterator<Item = i32>) -> Option<i64> {
    let (mut excess, mut cost) = ([0; NODES as usize], 0);
    for (link, amount) in links.iter().zip(amounts) {
        (link.bounds.0..=link.bounds.1).contains(&amount).then_some(())?;
        excess[link.ends.0 as usize] -= amount;
        excess[link.ends.1 as usize] += amount;
        cost += link.cost * i64::from(amount);
    }
    (excess == [0; NODES as usize]).then_some(cost)
}

fn cheapest(links: &[Link]) -> Option<i64> {
    let amounts = |digits: i32| (0..).map(move |place| digits / 3i32.pow(place) % 3);
    (0..3i32.pow(links.len() as u32)).filter_map(|digits| cost(links, amounts(digits))).min()
}

fn solve(links: &[Link]) -> Option<Flow> {
    let mut network = Network::new(NODES as usize);
    links.iter().for_each(|link| _ = network.add_link(link.ends.0, link.ends.1, link.bounds, link.cost));
    network.solve(&Control::default()).unwrap()
}

#[track_caller]
fn assert_cheapest(flow: &Flow, links: &[Link]) {
    assert_eq!(cost(links, (0..).map(|link| flow.amount(LinkId(link)))), Some(flow.cost()));
    assert_eq!(cheapest(links), Some(flow.cost()));
}

#[test]
fn the_flow_is_the_cheapest_and_stays_so_as_bounds_change() {
    let mut solved = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let original = random_links(&mut rng);
        let Some(mut flow) = solve(&original) else {
            assert_eq!(cheapest(&original), None, "seed {seed}");
            continue;
        };
        solved += 1;
        let (checkpoint, mut links) = (flow.checkpoint(), original.clone());
        for _ in 0..6 {
            assert_cheapest(&flow, &links);
            let at = rng.usize(..links.len());
            if links[at].bounds.0 > original[at].bounds.0 {
                links[at].bounds.0 -= 1;
                flow.release(LinkId::new(at));
                continue;
            }
            links[at].bounds.0 += 1;
            let rise = cheapest(&links).map(|cost| cost - flow.cost());
            if flow.amount(LinkId::new(at)) == 0 {
                assert_eq!(flow.price_of(LinkId::new(at), i64::MAX), rise, "seed {seed}");
            }
            assert_eq!(flow.require(LinkId::new(at)), rise.is_some(), "seed {seed}");
            links[at].bounds.0 -= i32::from(rise.is_none());
        }
        flow.undo(checkpoint);
        assert_cheapest(&flow, &original);
    }
    assert!(solved > 50);
}
