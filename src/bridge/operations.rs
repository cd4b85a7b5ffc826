//! The requests that the shim makes, and their answers.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::shrink::{self, Next, Trial};
use crate::criteria::Matcher;
use crate::plan::repair::{Repair, Rest, repair};
use crate::read::{self, Source};
use crate::report::entries::GapEntry;
use crate::report::{self, Walked};
use crate::shrink::{Failure, Finding, Shrinker};
use crate::{
    Control, Criterion, Error, Goal, Graph, Machine, Method, Progress, Request, Result, Settings, Share, Step, Tally,
    Test, Variable,
};

/// A run may plan again at every step, and a criterion may leave millions of gaps.
const GAPS_LISTED: usize = 1_000;

/// The setting that names the walk files of earlier runs. It adds to the progress, not to [`Settings`].
const AFTER: &str = "after";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
enum Operation {
    Plan(Planning),
    Repair(Planning),
    Matcher {
        machine: Machine,
        #[serde(default)]
        starts: Vec<Step>,
        criterion: Criterion,
        #[serde(default)]
        settings: BTreeMap<String, String>,
    },
    Report {
        machine: Machine,
        #[serde(default)]
        starts: Vec<Step>,
        criterion: Criterion,
        tests: Vec<Vec<Step>>,
        #[serde(default)]
        findings: Vec<Finding>,
        #[serde(default)]
        settings: BTreeMap<String, String>,
    },
    Shrink {
        machine: Machine,
        #[serde(default)]
        starts: Vec<Step>,
        failure: Failure,
        #[serde(default)]
        trials: Vec<Trial>,
        #[serde(default)]
        stop: bool,
        #[serde(default)]
        findings: Vec<Finding>,
        #[serde(default)]
        settings: BTreeMap<String, String>,
    },
    Walk {
        machine: Machine,
        #[serde(default)]
        starts: Vec<Step>,
        text: String,
    },
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Planning {
    machine: Machine,
    #[serde(default)]
    starts: Vec<Step>,
    method: Method,
    goals: Vec<Goal>,
    #[serde(default)]
    settings: BTreeMap<String, String>,
    #[serde(default)]
    progress: Progress,
    share: Option<Share>,
    #[serde(default)]
    findings: Vec<Finding>,
    rest: Option<Rest>,
}

impl Planning {
    fn request(&self) -> Result<Request<'_>> {
        let mut request = Request {
            method: self.method,
            goals: self.goals.clone(),
            starts: self.starts.clone(),
            avoid: self.findings.iter().flat_map(|finding| &finding.avoid).cloned().collect(),
            settings: read(&self.settings)?,
            progress: self.progress.clone(),
            share: self.share.clone(),
            ..Request::new(&self.machine, Criterion::EDGE)
        };
        if let Some(files) = self.settings.get(AFTER) {
            request.progress.count_earlier(earlier_tests(files, &Graph::with_starts(&self.machine, &self.starts)?)?);
        }
        // A run with findings fails anyway, and a rejection would only keep it from finding more.
        request.settings.strict &= self.findings.is_empty();
        Ok(request)
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Answer {
    Ok(Reply),
    Rejected(String),
    Interrupted(String),
    Fault(String),
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub(super) enum Reply {
    Plan {
        tests: Vec<Test>,
        continues: bool,
        more: bool,
        watch: Vec<Variable>,
        probe: Vec<Step>,
        reads: Vec<serde_json::Value>,
        summary: Vec<String>,
        warnings: Vec<String>,
        coverage: Vec<Tally>,
        gaps: serde_json::Value,
        gap_count: usize,
    },
    Matcher {
        requirements: usize,
        vertex_symbols: Vec<u32>,
        edge_symbols: Vec<u32>,
        arcs: Vec<u32>,
        fallback: Vec<u32>,
        completes: Vec<i64>,
    },
    Repair(Option<Repair>),
    Report(String),
    Shrink(Next),
    Walk(Vec<Step>),
}

impl Answer {
    pub fn to_bytes(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("an answer holds only strings, numbers and lists")
    }
}

pub(super) fn answer(request: &[u8], control: &Control) -> Answer {
    let malformed = |error| Error::Request(format!("bad request: {error}").replace(['\r', '\n'], " "));
    let operation = serde_json::from_slice(request).map_err(malformed);
    match operation.and_then(|operation| perform(operation, control)) {
        Ok(reply) => Answer::Ok(reply),
        Err(error @ Error::Interrupted) => Answer::Interrupted(error.to_string()),
        Err(error) => Answer::Rejected(error.to_string()),
    }
}

fn perform(operation: Operation, control: &Control) -> Result<Reply> {
    match operation {
        Operation::Plan(planning) => plan(&planning.request()?, control),
        Operation::Repair(planning) => {
            let rest = planning.rest.as_ref().ok_or_else(|| Error::Request("a repair needs the `rest`".into()))?;
            repair(&planning.request()?, rest, control).map(Reply::Repair)
        }
        Operation::Matcher { machine, starts, criterion, settings } => {
            matcher(&Graph::with_starts(&machine, &starts)?, criterion, &read(&settings)?, control)
        }
        Operation::Report { machine, starts, criterion, tests, findings, settings } => {
            let settings = read(&settings)?;
            let request = Request { starts, all_models: true, settings, ..Request::new(&machine, criterion) };
            let walks = [Walked { name: "this run".into(), tests }];
            report::html_with_findings(&request, &walks, &findings, control).map(Reply::Report)
        }
        Operation::Shrink { machine, starts, failure, trials, stop, findings, settings } => {
            let shrinker = Shrinker { machine: &machine, starts, settings: read(&settings)?, attended: true, findings };
            shrink::next(shrinker, &failure, &trials, stop, control).map(Reply::Shrink)
        }
        Operation::Walk { machine, starts, text } => {
            Graph::with_starts(&machine, &starts)?.parse_walk(&text).map(Reply::Walk)
        }
    }
}

fn earlier_tests(files: &str, graph: &Graph) -> Result<Vec<Vec<Step>>> {
    let tests = |file: PathBuf| Ok(read::earlier_walk(&Source::open(&file, None)?, graph)?.tests);
    let files = read::walk_files(&Vec::from_iter(Settings::list(files).map(PathBuf::from)));
    let walks: Result<Vec<_>, read::Error> = files.and_then(|files| files.into_iter().map(tests).collect());
    Ok(walks.map_err(|error| Error::Request(format!("the setting {AFTER}: {error}").replace('\n', " ")))?.concat())
}

fn read(given: &BTreeMap<String, String>) -> Result<Settings> {
    let mut settings = Settings::default();
    given.iter().filter(|(name, _)| *name != AFTER).try_for_each(|(name, value)| settings.set(name, value))?;
    Ok(settings)
}

fn plan(request: &Request, control: &Control) -> Result<Reply> {
    let plan = crate::plan(request, control)?;
    let gaps: Vec<_> = plan.gaps.iter().take(GAPS_LISTED).map(|gap| GapEntry::new(request.machine, gap)).collect();
    Ok(Reply::Plan {
        summary: plan.summary(request.machine).lines().map(str::to_owned).collect(),
        warnings: plan.warnings(request.machine),
        gaps: serde_json::to_value(gaps).expect("a gap holds only strings and lists"),
        gap_count: plan.gaps.len(),
        reads: plan
            .reads
            .iter()
            .map(|(edge, watch)| serde_json::json!({"edge": Step::Edge(*edge), "watch": watch}))
            .collect(),
        probe: plan.probe.into_iter().map(Step::Edge).collect(),
        tests: plan.tests,
        continues: plan.continues,
        more: plan.more,
        coverage: plan.coverage,
        watch: plan.watch,
    })
}

fn matcher(graph: &Graph, criterion: Criterion, settings: &Settings, control: &Control) -> Result<Reply> {
    let machine = graph.machine();
    let requirements = criterion.requirements(graph, settings, control)?;
    let matcher = Matcher::new(graph, &requirements);
    let (trie, vertex_symbols, edge_symbols) = if criterion.is_over_nodes() {
        (&matcher.over_nodes, machine.vertex_ids().map(|vertex| graph.node(vertex).0).collect(), Vec::new())
    } else {
        (&matcher.over_edges, Vec::new(), machine.edge_ids().map(|edge| edge.0).collect())
    };
    let arcs = |state| trie.children(state).iter().flat_map(move |&(symbol, next)| [state, symbol, next]);
    // No requirement of a criterion lies inside another, so a state completes at most one.
    let completes = |state| trie.completed(state).first().map_or(-1, |requirement| i64::from(requirement.0));
    Ok(Reply::Matcher {
        requirements: requirements.len(),
        vertex_symbols,
        edge_symbols,
        arcs: trie.states().flat_map(arcs).collect(),
        fallback: trie.states().map(|state| trie.fallback(state)).collect(),
        completes: trie.states().map(completes).collect(),
    })
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn ask(request: &Value, control: &Control) -> Value {
        serde_json::from_slice(&answer(request.to_string().as_bytes(), control).to_bytes()).unwrap()
    }

    fn requests() -> [Value; 4] {
        let machine = json!({
            "models": [{"actions": ["n = 0;"]}, {}],
            "vertices": [{"model": 0}, {"model": 0, "sharedState": "S"}, {"model": 1, "sharedState": "S", "cost": 1}],
            "edges": [
                {"model": 0, "source": 0, "target": 1, "actions": ["n++;"]},
                {"model": 0, "source": 1, "target": 0, "guard": "n < 2"},
                {"model": 1, "source": 2, "target": 2, "cost": 2},
            ],
            "start": "v0",
        });
        let coverage = json!({"coverage": {"criterion": "edge-pair", "percent": 80}});
        let goals = json!([{"model": 0, "condition": {"all": [coverage, {"live": false}]}}]);
        let variables = json!([{"model": 0, "name": "n", "value": 1}]);
        let progress = json!({"tests": [["v0", "e0", "v1"]], "since": 1, "variables": variables, "refused": [1], "closed": [1], "open": [2]});
        let findings = json!([{
            "steps": ["v0", "e0", "v1", "v2", "e2"], "kind": "k", "status": "reproduced", "reruns": 1,
            "originalEdges": 2, "failures": 1, "avoid": [[["e0"], ["e2", "e2"]]],
        }]);
        let failure = json!({"steps": ["v0", "e0", "v1", "e1", "v0", "e0"], "kind": "k"});
        let trials = json!([{"steps": failure["steps"], "outcome": {"failed": {"at": 5, "kind": "k"}}}]);
        [
            json!({"shrink": {"machine": machine, "failure": failure, "trials": trials, "findings": findings}}),
            json!({"plan": {"findings": findings, "share": {"own": ["v0", "e0"], "later": [["v2"]]}, "settings": {"avoid": ""}, "machine": machine, "starts": ["v0", "e2"], "method": "djplus", "goals": goals, "progress": progress}}),
            json!({"matcher": {"machine": machine, "starts": ["v2"], "criterion": "prime-path"}}),
            json!({"report": {"findings": findings, "machine": machine, "starts": ["v2"], "criterion": "edge", "tests": [["v0", "e0", "v1"]]}}),
        ]
    }

    /// The JSON pointer of every value.
    fn pointers(value: &Value, at: &str) -> Vec<String> {
        let inside: Vec<(String, &Value)> = match value {
            Value::Array(items) => items.iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect(),
            Value::Object(fields) => fields.iter().map(|(key, field)| (key.clone(), field)).collect(),
            _ => Vec::new(),
        };
        inside.iter().flat_map(|(key, value)| pointers(value, &format!("{at}/{key}"))).chain([at.to_owned()]).collect()
    }

    #[test]
    fn any_one_wrong_value_gives_a_result_or_a_one_line_refusal() {
        let wrong = json!([null, 0, 2, 7, -1, 4_294_967_295u32, 1e300, "", "v2", "e2", "e9", "\n", [], [[]], {}]);
        for request in requests() {
            assert!(ask(&request, &Control::default()).get("ok").is_some(), "{request}");
            for pointer in pointers(&request, "") {
                for value in wrong.as_array().unwrap() {
                    let mut request = request.clone();
                    *request.pointer_mut(&pointer).unwrap() = value.clone();
                    let answer = ask(&request, &Control::default());
                    let is_refused = answer["rejected"].as_str().is_some_and(|message| !message.contains('\n'));
                    assert!(is_refused || answer.get("ok").is_some(), "{pointer} = {value}: {answer}");
                }
            }
        }
    }

    #[test]
    fn an_interruption_is_an_answer_of_its_own() {
        let control = Control::default();
        control.interrupt();
        for request in requests() {
            assert!(ask(&request, &control).get("interrupted").is_some());
        }
    }
}
