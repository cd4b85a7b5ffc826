//! The same coverage as more, and more even, tests.
//!
//! A walk is cut into stretches, and each new stretch gets the shortest way there from the start.
//! Then walks that meet at two points exchange what lies between, which costs nothing.

use rustc_hash::FxHashMap;

use super::demand::{Counter, Demand};
use super::paths::Paths;
use super::product::{ArcId, PointId, Product, Walk, check_length};
use crate::criteria::RequirementId;
use crate::{Control, Result};

/// The most meetings of two walks that are tried against each other.
const MEETINGS: usize = 200;
/// Pairs of meetings, and arcs, looked at in all.
const EXCHANGE_BUDGET: usize = 50_000_000;

/// `count` walks of about equal weight: more if `walks` are more, fewer if there is too little to cover.
pub(super) fn into_tests(
    product: &Product,
    demand: &Demand,
    walks: &[Walk],
    count: usize,
    control: &Control,
) -> Result<Vec<Walk>> {
    let weight = |arc: ArcId| product[arc].weight;
    let cutter = Cutter::new(product, demand, walks, &weight);
    let (mut low, mut high) = (0, product.weight(walks));
    while low < high {
        control.check()?;
        let limit = low + (high - low) / 2;
        if cutter.cut(limit, 0).len() <= count { high = limit } else { low = limit + 1 }
    }
    let mut stretches = cutter.cut(low, 0);
    while stretches.len() < count {
        let longest = (0..stretches.len()).max_by_key(|&at| stretches[at].1.len());
        let Some(longest) = longest.filter(|&at| stretches[at].1.len() > 1) else { break };
        let (walk, stops) = stretches[longest];
        let (front, back) = stops.split_at(stops.len() / 2);
        stretches.splice(longest..=longest, [(walk, front), (walk, back)]);
    }
    let mut walks = cutter.walks(&stretches)?;
    even_out(product, &mut walks, control)?;
    Ok(walks)
}

/// The number of edges that an arc adds to a test.
fn edges_of(product: &Product) -> impl Fn(ArcId) -> i64 {
    |arc| i64::from(product[arc].step.edge().is_some())
}

/// The requirements that no test of at most `limit` edges covers, each with the edges that it takes.
pub(crate) fn too_deep(product: &Product, demand: &Demand, limit: usize) -> Vec<(RequirementId, i64)> {
    let edges = edges_of(product);
    let lead_in = Paths::from_start(product, &edges);
    let depth = |requirement: RequirementId| {
        let ways = demand.ways[requirement.index()].iter();
        Some((requirement, ways.filter_map(|&arc| Some(lead_in.distance_before(arc)? + edges(arc))).min()?))
    };
    demand.coverable().filter_map(depth).filter(|&(_, depth)| depth > limit as i64).collect()
}

/// Walks of at most `limit` edges, of which the test under way has `used` some. A new test must
/// be able to cover each requirement within the limit.
pub(super) fn into_short_tests(
    product: &Product,
    demand: &Demand,
    walks: &[Walk],
    limit: i64,
    used: i64,
) -> Result<Vec<Walk>> {
    let edges = edges_of(product);
    let cutter = Cutter::new(product, demand, walks, &edges);
    let mut short = cutter.walks(&cutter.cut(limit, used))?;
    // A walk may have met a requirement in a state that no short test reaches. Those get tests of their own.
    let length = |walk: &Walk| walk.iter().map(|&arc| edges(arc)).sum::<i64>();
    if product.resume.is_some() && used + length(&short[0]) > limit {
        short[0].truncate(1);
    }
    short.retain(|walk| length(walk) <= limit);
    let mut counter = Counter::new(demand);
    short.iter().flatten().for_each(|&arc| _ = counter.take(product, arc));
    for requirement in demand.coverable() {
        let ways = demand.ways[requirement.index()].iter().filter(|_| counter.wants(requirement));
        if let Some((_, arc)) =
            ways.filter_map(|&arc| Some((cutter.lead_in.distance_before(arc)? + edges(arc), arc))).min()
        {
            short.push(cutter.lead_in.through(arc));
            short[short.len() - 1].iter().for_each(|&arc| _ = counter.take(product, arc));
        }
    }
    Ok(short)
}

/// A walk's number, and the positions in it of some useful arcs in a row.
type Stretch<'a> = (usize, &'a [usize]);

struct Cutter<'a> {
    product: &'a Product,
    walks: &'a [Walk],
    lead_in: Paths<'a>,
    /// For each walk, the positions of its useful arcs.
    stops: Vec<Vec<usize>>,
    /// For each walk, its length before each position.
    so_far: Vec<Vec<i64>>,
}

impl<'a> Cutter<'a> {
    fn new(product: &'a Product, demand: &Demand, walks: &'a [Walk], length: &impl Fn(ArcId) -> i64) -> Self {
        let mut counter = Counter::new(demand);
        let mut stops = |walk: &Walk| -> Vec<usize> {
            (0..walk.len()).filter(|&at| counter.take(product, walk[at]) > 0 || at == 0).collect()
        };
        Self {
            product,
            walks,
            lead_in: Paths::from_start(product, length),
            stops: walks.iter().map(&mut stops).collect(),
            so_far: walks.iter().map(|walk| running_sums(walk, length)).collect(),
        }
    }

    /// Fills each stretch as far as `limit` allows. A stretch begins only where a new test can get to.
    fn cut(&self, limit: i64, used: i64) -> Vec<Stretch<'_>> {
        let mut stretches = Vec::new();
        for (number, (stops, so_far)) in self.stops.iter().zip(&self.so_far).enumerate() {
            let walk = &self.walks[number];
            let (mut first, mut offset) = (0, if walk[0] == Product::START { 0 } else { used });
            for (next, &stop) in stops.iter().enumerate().skip(1) {
                let lead_in = self.lead_in.distance_before(walk[stop]).filter(|_| offset + so_far[stop + 1] > limit);
                // A cut that leaves only the start behind gains nothing, unless the new way there is shorter.
                if let Some(lead_in) = lead_in.filter(|&lead_in| next > 1 || lead_in < offset + so_far[stop]) {
                    stretches.push((number, &stops[first..next]));
                    (first, offset) = (next, lead_in - so_far[stop]);
                }
            }
            stretches.push((number, &stops[first..]));
        }
        stretches
    }

    fn walks(&self, stretches: &[Stretch]) -> Result<Vec<Walk>> {
        let mut walked = 0;
        let walk = |&(number, stops): &Stretch| {
            let arcs = &self.walks[number][stops[0]..=stops[stops.len() - 1]];
            let walk = [&self.lead_in.through(arcs[0]), &arcs[1..]].concat();
            walked += walk.len();
            check_length(walked).map(|()| walk)
        };
        let mut walks = stretches.iter().map(walk).collect::<Result<Vec<Walk>>>()?;
        if walks.iter().any(|walk| walk.len() > 1 && self.product.resume != Some(walk[0])) {
            walks.retain(|walk| walk != &[Product::START]);
        }
        Ok(walks)
    }
}

fn running_sums(walk: &Walk, length: impl Fn(ArcId) -> i64) -> Vec<i64> {
    let mut sum = 0;
    let sums = walk.iter().map(|&arc| {
        sum += length(arc);
        sum
    });
    std::iter::once(0).chain(sums).collect()
}

/// Lets the heaviest walk exchange stretches with lighter ones, for as long as that helps.
fn even_out(product: &Product, walks: &mut [Walk], control: &Control) -> Result<()> {
    let mut work = 0;
    let mut weights: Vec<i64> = walks.iter().map(|walk| product.weight(std::slice::from_ref(walk))).collect();
    while work < EXCHANGE_BUDGET {
        control.check()?;
        let mut order: Vec<usize> = (0..walks.len()).collect();
        order.sort_by_key(|&walk| weights[walk]);
        let Some(heavy) = order.pop() else { break };
        let moved = order.into_iter().find_map(|light| {
            let [giver, taker] = walks.get_disjoint_mut([heavy, light]).expect("they are two walks");
            work += giver.len() + taker.len();
            exchange(product, giver, taker, &mut work).map(|moved| (light, moved))
        });
        let Some((light, moved)) = moved else { break };
        weights[heavy] -= moved;
        weights[light] += moved;
    }
    Ok(())
}

/// Makes the exchange that brings two walks nearest in weight. Returns the weight moved, if any.
fn exchange(product: &Product, heavy: &mut Walk, light: &mut Walk, work: &mut usize) -> Option<i64> {
    let [heavy_sums, light_sums] = [&*heavy, &*light].map(|walk| running_sums(walk, |arc| product[arc].weight));
    let difference = heavy_sums[heavy.len()] - light_sums[light.len()];
    let mut visits = FxHashMap::<PointId, Vec<usize>>::default();
    (1..).zip(light.iter()).for_each(|(after, &arc)| visits.entry(product[arc].to).or_default().push(after));
    // Each visit of the heavy walk meets one of the light walk's, so that there are not quadratically many.
    let meets = |(after, &arc): (usize, &ArcId)| visits.get(&product[arc].to).map(|at| (after, at[after % at.len()]));
    let all: Vec<(usize, usize)> = (1..).zip(heavy.iter()).filter_map(meets).collect();
    let mut meetings: Vec<_> = all.iter().copied().step_by(all.len().div_ceil(MEETINGS).max(1)).collect();
    meetings.push((heavy.len(), light.len()));
    *work += meetings.len() * meetings.len();

    let pairs =
        meetings.iter().enumerate().flat_map(|(at, &from)| meetings[at + 1..].iter().map(move |&to| (from, to)));
    let moved = |(from, to): ((usize, usize), (usize, usize))| {
        (heavy_sums[to.0] - heavy_sums[from.0] - (light_sums[to.1] - light_sums[from.1]), from, to)
    };
    let helpful =
        pairs.filter(|(from, to)| from.1 <= to.1).map(moved).filter(|(moved, ..)| (1..difference).contains(moved));
    let (moved, from, to) = helpful.min_by_key(|(moved, ..)| (difference - 2 * moved).abs())?;
    let given: Vec<ArcId> = heavy.splice(from.0..to.0, light[from.1..to.1].iter().copied()).collect();
    light.splice(from.1..to.1, given);
    Some(moved)
}
