//! `djplus shrink`.

use std::io::{self, BufWriter, Write};
use std::time::{Duration, SystemTime};

use djplus::report::steps::Steps;
use djplus::report::{Unified, json};
use djplus::shrink::{self, Finding, Rerun, Shrinker, Status};
use djplus::{Control, Graph, Machine, Step};

use crate::arguments::{self, WalkFormat};
use crate::cleanup::Temporary;
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::runner::{Ended, Runner};
use crate::terminal::Terminal;

/// The status with which a command says that it cannot judge a walk, as for `git bisect run`.
const SKIP: i32 = 125;

pub fn run(arguments: &arguments::Shrink, terminal: &Terminal) -> Result {
    let sought = arguments.matching.as_deref().unwrap_or_default();
    let runner = Runner::new(&arguments.command, Duration::from_secs(arguments.timeout), sought)?;
    let files: Vec<_> = std::iter::once(&arguments.model).chain(&arguments.linked).cloned().collect();
    let input = Input::new(&files, &arguments.common, terminal)?;
    let (machine, graph) = (input.machine(), input.graph()?);
    let steps = input.failing_walk(&arguments.walk, &graph)?;
    let own = Graph::with_starts(machine, &steps[..1])?;
    let writer = Writer::new(arguments.format, &input, &own)?;
    let destination = input.destination(arguments.output.file.as_deref());

    let mut shrinker = Shrinker::new(machine);
    (shrinker.starts, shrinker.settings) = (graph.starts().to_vec(), input.settings.clone());
    // One rerun is kept to check that it is the last step that fails.
    let has_check = shrinker.settings.shrink > 2;
    shrinker.settings.shrink -= usize::from(has_check);
    let mut reruns =
        Reruns { arguments, runner, writer: &writer, terminal, count: 0, trouble: None, last_output: Vec::new() };
    shrinker.shrink(&shrink::Failure::new(steps, ""), |walk| reruns.judge(walk), &Control::default())?;
    let mut finding = shrinker.findings.remove(0);
    let before = writer.before_the_end(&finding.steps).filter(|_| has_check && finding.status == Status::Reproduced);
    let fails_early = before.is_some_and(|walk| matches!(reruns.judge(walk), Some(Rerun::Failed { .. })));
    finding.reruns = reruns.count;
    if let Some(failure) = reruns.trouble.take_if(|_| reruns.count == 0) {
        return Err(failure);
    }

    destination.write(|out| writer.write(out, &finding.steps))?;
    let doubt = match (reruns.trouble, finding.status) {
        (Some(failure), _) => return Err(failure),
        _ if fails_early => format!(
            "the command fails also without the walk's last step, so for another reason: \
             end the walk at the failing step, or tell the failures apart with --match{}",
            quoted(&reruns.last_output)
        ),
        (_, Status::Reproduced) => {
            terminal.say(report(machine, &finding));
            return Ok(());
        }
        _ if !reruns.last_output.is_empty() && !sought.is_empty() => {
            format!(
                "{}; the command failed without printing {sought:?}{}",
                finding.summary(machine),
                quoted(&reruns.last_output)
            )
        }
        _ => finding.summary(machine),
    };
    Err(Failure::Unmet(doubt))
}

fn report(machine: &Machine, finding: &Finding) -> String {
    let edges = finding.steps.iter().filter(|step| step.edge().is_some());
    let names = Vec::from_iter(edges.map(|&step| djplus::report::label(machine, step)));
    let avoid = Vec::from_iter(finding.avoid.iter().map(|pattern| pattern.text(machine)));
    format!("{}\n  walk: {}\n  avoid: {}\n", finding.summary(machine), names.join(" > "), avoid.join(", "))
}

/// The end of a command's output, to follow a message.
fn quoted(output: &[u8]) -> String {
    let lines = String::from_utf8_lossy(output).lines().map(|line| format!("\n  | {line}")).collect::<String>();
    if lines.is_empty() { lines } else { format!("\nits output ended with:{lines}") }
}

struct Reruns<'a> {
    arguments: &'a arguments::Shrink,
    runner: Runner<'a>,
    writer: &'a Writer<'a>,
    terminal: &'a Terminal,
    count: usize,
    /// Why there can be no more.
    trouble: Option<Failure>,
    /// Of the last rerun, unless it passed.
    last_output: Vec<u8>,
}

impl Reruns<'_> {
    /// A status tells no position, so whatever goes wrong is put down to the last step.
    fn judge(&mut self, walk: &[Step]) -> Option<Rerun> {
        if self.trouble.is_some() {
            return None;
        }
        let Ended { status, output } = self.run(walk).map_err(|failure| self.trouble = Some(failure)).ok()?;
        let (at, edges) = (walk.len() - 1, walk.iter().filter_map(|step| step.edge()).count());
        self.count += 1;
        let Some(status) = status else {
            self.trouble = Some(Failure::Unmet(format!(
                "rerun {} did not end within {} s, and was killed: raise --timeout; \
                 the result is the shortest failing walk so far{}",
                self.count,
                self.arguments.timeout,
                quoted(&output.tail)
            )));
            return None;
        };
        let (rerun, word) = match status.code() {
            Some(0) => (Rerun::Passed, "passes"),
            Some(SKIP) => (Rerun::Blocked(at), "is skipped"),
            _ if output.has_match => (Rerun::Failed { at, kind: String::new() }, "fails"),
            _ => (Rerun::Blocked(at), "fails in another way"),
        };
        self.last_output = if status.success() { Vec::new() } else { output.tail };
        self.terminal.say(format_args!(
            "rerun {}: a walk of {edges} edge{} {word}\n",
            self.count,
            if edges == 1 { "" } else { "s" }
        ));
        Some(rerun)
    }

    fn run(&self, walk: &[Step]) -> Result<Ended> {
        let moment = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos();
        let extension = if self.arguments.format == WalkFormat::Steps { "jsonl" } else { "json" };
        let path = std::env::temp_dir().join(format!("djplus-{}-{moment}.{extension}", std::process::id()));
        let written = Temporary::create(path.clone()).and_then(|(temporary, file)| {
            let mut out = BufWriter::new(file);
            self.writer.write(&mut out, walk).and_then(|()| out.flush()).map(|()| temporary)
        });
        let temporary =
            written.map_err(|error| Failure::Output(format!("cannot write {}: {error}", path.display())))?;
        self.runner.run(temporary.path())
    }
}

/// Writes one walk in the chosen format.
enum Writer<'a> {
    Steps(Steps),
    Json(&'a Machine),
    Predefined(Box<Unified<'a>>),
}

impl<'a> Writer<'a> {
    fn new(format: WalkFormat, input: &'a Input, graph: &'a Graph<'a>) -> Result<Self> {
        Ok(match format {
            WalkFormat::Steps => Self::Steps(Steps::graphwalker(input.machine())),
            WalkFormat::Altwalker => Self::Steps(Steps::altwalker(input.machine())),
            WalkFormat::Json => Self::Json(input.machine()),
            WalkFormat::Predefined => Self::Predefined(Box::new(Unified::new(&input.models, graph)?)),
        })
    }

    fn write(&self, out: &mut dyn Write, walk: &[Step]) -> io::Result<()> {
        match self {
            Self::Steps(steps) => steps.write(out, &[walk], 1),
            Self::Json(machine) => json::walk(out, machine, walk),
            Self::Predefined(unified) => unified.write_test(out, walk),
        }
    }

    /// The walk without its last step, if anything is left. A predefined path visits the target of its last edge.
    fn before_the_end<'w>(&self, walk: &'w [Step]) -> Option<&'w [Step]> {
        let mut before = &walk[..walk.len() - 1];
        if matches!(self, Self::Predefined(_)) && before.last()?.edge().is_some() {
            before = &before[..before.len() - 1];
        }
        Some(before).filter(|before| !before.is_empty())
    }
}
