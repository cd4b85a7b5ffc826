//! The suites that a report compares, measured.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::index;
use crate::criteria::Matcher;
use crate::report::path_name;
use crate::shrink::Finding;
use crate::{
    Condition, Control, Error, Gap, Goal, Graph, Method, Origin, Plan, Redundancy, Request, RequirementId,
    Requirements, Result, Step, plan,
};

/// With more requirements, the published methods take too long to run only for comparison.
const MAX_COMPARED: usize = 10_000;
const GAPS_LISTED: usize = 1_000;
const CURVE_POINTS: usize = 500;

/// Tests that were walked or planned elsewhere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Walked {
    /// What the report calls them.
    pub name: String,
    /// The steps of each test.
    pub tests: Vec<Vec<Step>>,
}

pub(super) struct Suites {
    pub criterion: String,
    pub total: usize,
    pub suites: Vec<Suite>,
    pub notes: Vec<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Suite {
    name: String,
    tests: Vec<Vec<usize>>,
    edges: usize,
    covered: usize,
    redundancy: Option<f64>,
    summary: Option<String>,
    /// Edges walked, and requirements covered by then.
    curve: Vec<[usize; 2]>,
    gaps: Vec<Missing>,
    gap_count: usize,
}

#[derive(Serialize)]
struct Missing {
    steps: Vec<usize>,
    reason: String,
    /// The edge whose guard is the cause.
    guard: Option<usize>,
}

impl Suites {
    pub fn new(
        request: &Request,
        graph: &Graph,
        walks: &[Walked],
        findings: &[Finding],
        control: &Control,
    ) -> Result<Self> {
        graph.machine().check_steps(walks.iter().flat_map(|walk| &walk.tests).flatten().copied())?;
        let (criterion, requirements) = match &request.goals[..] {
            [Goal { condition: Condition::Coverage { criterion, .. }, .. }] => {
                (criterion.to_string(), criterion.requirements(graph, &request.settings, control)?)
            }
            [Goal { condition: Condition::Paths { paths, .. }, .. }] => {
                ("path".to_owned(), Requirements::from_paths(graph, paths)?)
            }
            _ => return Err(Error::Request("a report needs one criterion, or one list of paths".into())),
        };
        let (mut plans, mut notes) = (Vec::new(), Vec::new());
        for (name, request) in methods(request) {
            if !plans.is_empty() && requirements.len() > MAX_COMPARED {
                notes.push(format!("{name} is left out: methods are compared up to {MAX_COMPARED} requirements."));
                continue;
            }
            match plan(&request, control) {
                Ok(plan) if plan.origin == Origin::Hybrid && name != "djplus" => {
                    plans.push((if plan.method == Method::Dj { "DJ (hybrid)" } else { "DJPlus (hybrid)" }, plan));
                }
                Ok(plan) => plans.push((name, plan)),
                Err(error) if error == Error::Interrupted || (plans.is_empty() && walks.is_empty()) => {
                    return Err(error);
                }
                Err(error) => notes.push(format!("{name} is left out: {error}.")),
            }
        }
        let after_faults = rest_of_run(request, walks, findings, control);
        control.enter("measuring the suites")?;
        let gaps = after_faults.as_ref().or(plans.first().map(|(_, plan)| plan)).map_or(&[][..], |plan| &plan.gaps);
        let gauge = Gauge { graph, matcher: Matcher::new(graph, &requirements), requirements: &requirements, gaps };
        let walked = walks.iter().map(|walk| gauge.suite(&walk.name, &walk.tests, None));
        let planned = plans.iter().map(|(name, plan)| gauge.suite(name, &plan.tests, Some(plan)));
        Ok(Self { criterion, total: requirements.len(), suites: walked.chain(planned).collect(), notes })
    }
}

/// The plan for what the first walk has left out, whose gaps say what the findings shut off.
fn rest_of_run(request: &Request, walks: &[Walked], findings: &[Finding], control: &Control) -> Option<Plan> {
    let walk = walks.first().filter(|_| !findings.is_empty())?;
    let mut request = request.clone();
    request.avoid.extend(findings.iter().flat_map(|finding| &finding.avoid).cloned());
    request.progress.count_earlier(walk.tests.clone());
    request.settings.strict = false;
    plan(&request, control).ok()
}

/// The request's own method, then the other two.
fn methods<'a>(request: &Request<'a>) -> [(&'static str, Request<'a>); 3] {
    let all =
        [("djplus", Method::DjPlus, true), ("DJPlus as published", Method::DjPlus, false), ("DJ", Method::Dj, false)];
    let mut methods = all.map(|(name, method, shorten)| {
        let mut request = Request { method, ..request.clone() };
        (request.settings.shorten, request.settings.strict) = (shorten, false);
        (name, request)
    });
    let own = if request.method == Method::Dj { 2 } else { usize::from(!request.settings.shorten) };
    methods[..=own].rotate_right(1);
    methods
}

struct Gauge<'a> {
    graph: &'a Graph<'a>,
    requirements: &'a Requirements,
    matcher: Matcher<'a>,
    /// What the planner could not cover, which explains why a walk did not.
    gaps: &'a [Gap],
}

impl Gauge<'_> {
    fn suite<T: AsRef<[Step]>>(&self, name: &str, tests: &[T], plan: Option<&Plan>) -> Suite {
        let machine = self.graph.machine();
        let (is_covered, curve) = self.cover(tests);
        let [edges, covered] = curve.last().copied().unwrap_or_default();
        let (gaps, gap_count) = self.missing(&is_covered, plan.map_or(self.gaps, |plan| &plan.gaps));
        let stride = curve.len().div_ceil(CURVE_POINTS);
        Suite {
            name: name.to_owned(),
            tests: tests.iter().map(|test| test.as_ref().iter().map(|&step| index(machine, step)).collect()).collect(),
            edges,
            covered,
            redundancy: Redundancy::of(tests).factor(),
            summary: plan.map(|plan| plan.summary(machine)),
            curve: curve.iter().copied().step_by(stride).chain([[edges, covered]]).collect(),
            gaps,
            gap_count,
        }
    }

    /// Which requirements the tests cover, and how many they have covered after each edge.
    fn cover<T: AsRef<[Step]>>(&self, tests: &[T]) -> (Vec<bool>, Vec<[usize; 2]>) {
        let mut is_covered = vec![false; self.requirements.len()];
        let (mut curve, mut edges, mut covered) = (vec![[0, 0]], 0, 0);
        for test in tests {
            let mut memory = None;
            for (at, &step) in test.as_ref().iter().enumerate() {
                let found = &mut |met: RequirementId| {
                    covered += usize::from(!std::mem::replace(&mut is_covered[met.index()], true));
                };
                memory = Some(match (memory, step) {
                    (memory, Step::Edge(edge)) if at + 1 == test.as_ref().len() => {
                        self.matcher.enter(memory.unwrap_or_default(), edge, found)
                    }
                    (None, first) => self.matcher.begin(first, found),
                    (Some(memory), Step::Edge(edge)) => self.matcher.advance(memory, edge, found),
                    (Some(_), Step::Vertex(_)) => continue,
                });
                edges += usize::from(step.edge().is_some());
                curve.push([edges, covered]);
            }
        }
        (is_covered, curve)
    }

    /// The first of what is left out, those with a known cause in front, and the number in all.
    fn missing(&self, is_covered: &[bool], gaps: &[Gap]) -> (Vec<Missing>, usize) {
        let machine = self.graph.machine();
        let paths = |wanted: bool| {
            let some = self.requirements.ids().filter(move |requirement| is_covered[requirement.index()] == wanted);
            some.map(|requirement| self.requirements.steps(self.graph, requirement))
        };
        // A run can get through a guard that the planner could not.
        let mut causes: FxHashMap<&[Step], &Gap> = gaps.iter().map(|gap| (&gap.steps[..], gap)).collect();
        if !causes.is_empty() {
            paths(true).for_each(|steps| _ = causes.remove(&steps[..]));
        }
        let indices = |steps: &[Step]| steps.iter().map(|&step| index(machine, step)).collect();
        let explained = gaps.iter().filter(|gap| causes.contains_key(&gap.steps[..]));
        let others = paths(false).filter(|steps| !causes.contains_key(&steps[..]));
        let count = explained.clone().count() + others.clone().count();
        let explained = explained.map(|gap| Missing {
            steps: indices(&gap.steps),
            reason: gap.explain(machine),
            guard: gap.verdict.guard().map(|edge| index(machine, Step::Edge(edge))),
        });
        let others = others.map(|steps| Missing {
            steps: indices(&steps),
            reason: format!("{} is not walked by this suite", path_name(machine, &steps)),
            guard: None,
        });
        (explained.chain(others).take(GAPS_LISTED).collect(), count)
    }
}
