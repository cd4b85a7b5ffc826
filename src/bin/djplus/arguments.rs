//! The command line. Doc comments here are the help text.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use djplus::read::Encoding;
use djplus::{Condition, Criterion, Method};

const EXIT_CODES: &str = "Exit codes: 0 done, 1 the coverage is unmet or the failure unconfirmed, 2 bad input, 3 the output could not be written.";

/// Plans, measures, exports and draws the shortest test suite that covers a GraphWalker model.
#[derive(Parser)]
#[command(name = "djplus", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print no warnings and no progress
    #[arg(short, long, global = true, display_order = 100)]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Plan the fewest tests, and for those the fewest edges
    Plan(Plan),
    /// Find the shortest walk that fails as a given one does
    Shrink(Shrink),
    /// Measure the coverage and the redundancy of any walk
    Measure(Measure),
    /// List a criterion's requirements, in the form that --requirements reads
    Requirements(Requirements),
    /// Write linked models as one model
    Unify(Unify),
    /// Write the model, or a graph that DJPlus builds from it, as DOT
    Graph(Graph),
    /// Write one HTML file that draws the model and steps through the tests
    Report(Report),
}

#[derive(Args)]
pub struct Plan {
    #[command(flatten)]
    pub models: Models,
    #[command(flatten)]
    pub target: Target,
    /// Meet a generator's stop condition instead, such as "edge_coverage(80) and reached_vertex(v_Done)"
    #[arg(long, conflicts_with_all = ["criterion", "requirements", "percent"])]
    pub condition: Option<Condition>,
    /// Count what these walks, or those in a folder, have covered
    #[arg(long, value_name = "WALK", num_args = 1..)]
    pub after: Vec<PathBuf>,
    /// Stop after at most N edges, and cover as much as can be found in them
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub budget: Option<u32>,
    /// What to write
    #[arg(short, long, value_enum, default_value_t = PlanFormat::Summary)]
    pub format: PlanFormat,
    /// Write to this file; or, as steps, altwalker or predefined, a file for each test to this folder/
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// As steps or altwalker, put a step of this name between two tests
    #[arg(long, value_name = "NAME")]
    pub restart_step: Option<String>,
    /// Exit with 1, and write nothing, if a requirement cannot be covered
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    pub planning: Planning,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum PlanFormat {
    /// A few lines for people
    Summary,
    /// The lines of `gw offline -o`, each with a test number
    Steps,
    /// The whole plan
    Json,
    /// A model for each test, which GraphWalker replays without the plugin
    Predefined,
    /// The steps for `altwalker walk`
    Altwalker,
}

#[derive(Args)]
pub struct Shrink {
    /// A GraphWalker JSON or yEd GraphML file
    pub model: PathBuf,
    /// Any walk that `measure` reads, up to the step that fails; - is standard input
    pub walk: PathBuf,
    /// Runs a walk, with no shell; {} stands for its file, and a status other than 0 means that it fails
    #[arg(last = true, required = true)]
    pub command: Vec<OsString>,
    /// A further model file, linked to the first
    #[arg(short = 'm', long = "model", value_name = "MODEL")]
    pub linked: Vec<PathBuf>,
    /// The format of the command's file, and of the result
    #[arg(short, long, value_enum, default_value_t = WalkFormat::Steps)]
    pub format: WalkFormat,
    /// Count a failure as the same only if the command prints this text
    #[arg(long = "match", value_name = "TEXT")]
    pub matching: Option<String>,
    /// Kill the command after this many seconds, and end with the shortest walk so far
    #[arg(long, value_name = "SECONDS", default_value_t = 600, value_parser = clap::value_parser!(u64).range(1..))]
    pub timeout: u64,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum WalkFormat {
    /// The lines of `gw offline -o`
    Steps,
    /// A plan with only its one test
    Json,
    /// A model, which GraphWalker replays without the plugin
    Predefined,
    /// The steps for `altwalker walk`
    Altwalker,
}

#[derive(Args)]
pub struct Measure {
    /// A GraphWalker JSON or yEd GraphML file
    pub model: PathBuf,
    /// The output of `gw offline`, AltWalker's steps, a plan, or names on a line each; - is standard input
    #[arg(required = true, value_name = "WALK")]
    pub walks: Vec<PathBuf>,
    /// A further model file, linked to the first
    #[arg(short = 'm', long = "model", value_name = "MODEL")]
    pub linked: Vec<PathBuf>,
    /// Measure by this criterion instead of by all; may be repeated
    #[arg(short, long)]
    pub criterion: Vec<Criterion>,
    /// Measure against the paths in this file
    #[arg(short, long, value_name = "FILE")]
    pub requirements: Option<PathBuf>,
    /// Exit with 1 if a walk covers a smaller percentage of what is named, or else of the edges
    #[arg(long, value_name = "P", value_parser = percent)]
    pub fail_under: Option<f64>,
    /// Take all the walks as one suite
    #[arg(long)]
    pub together: bool,
    /// What to write
    #[arg(short, long, value_enum, default_value_t = MeasureFormat::Summary)]
    pub format: MeasureFormat,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MeasureFormat {
    /// A table for people, with the first few that are missing
    Summary,
    /// The figures, and all that is missing
    Json,
}

#[derive(Args)]
pub struct Requirements {
    #[command(flatten)]
    pub models: Models,
    #[command(flatten)]
    pub target: Target,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Unify {
    #[command(flatten)]
    pub models: Models,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Graph {
    #[command(flatten)]
    pub models: Models,
    /// Which graph
    #[arg(short, long, value_enum, default_value_t = Stage::Model)]
    pub stage: Stage,
    #[command(flatten)]
    pub target: Target,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Stage {
    /// The vertices and edges, with shared vertices joined
    Model,
    /// The reachable vertices, with parallel edges as one
    Simple,
    /// The edges, each joined to those that can follow it
    Line,
    /// The requirements, each joined to those that a test can cover next
    Splice,
    /// The splice graph with its cycles contracted
    Hypergraph,
    /// The hypergraph's minimum flow
    Flow,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    pub models: Models,
    #[command(flatten)]
    pub target: Target,
    /// Show this walk beside the plans; may be repeated
    #[arg(short, long)]
    pub walk: Vec<PathBuf>,
    /// Mark the last step of this walk as failing, and step through it; may be repeated
    #[arg(long, value_name = "WALK")]
    pub finding: Vec<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub planning: Planning,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Models {
    /// GraphWalker JSON or yEd GraphML files, linked by their shared states; - is standard input
    #[arg(required = true, value_name = "MODEL")]
    pub files: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Output {
    /// Write to this file instead of standard output
    #[arg(id = "output", short, long, value_name = "FILE")]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Target {
    /// vertex, edge, edge-pair, edge-triple, edge-path:N, prime-path or prime-edge-path
    #[arg(short, long, default_value = "edge")]
    pub criterion: Criterion,
    /// Take the paths in this file as the requirements, instead of a criterion
    #[arg(short, long, value_name = "FILE", conflicts_with = "criterion")]
    pub requirements: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Planning")]
pub struct Planning {
    /// dj or djplus
    #[arg(long, default_value = "djplus")]
    pub method: Method,
    /// Run DJPlus as published, instead of the minimum-cost flow
    #[arg(long)]
    pub no_shorten: bool,
    /// Cover only this percentage of the requirements
    #[arg(short, long, value_name = "P", default_value = "100", value_parser = percent)]
    pub percent: f64,
    /// Split the suite into N tests of about equal cost, for parallel runs
    #[arg(long, value_name = "N")]
    pub tests: Option<usize>,
    /// Split the suite into tests of at most L edges
    #[arg(long, value_name = "L")]
    pub max_length: Option<usize>,
    /// Keep off known faults: an element, a pair ("e_A > e_B") or a history ("e_A ... e_B")
    #[arg(long, value_name = "NAME", num_args = 1..)]
    pub avoid: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading and limits")]
pub struct Common {
    /// Begin each test at the vertex or edge with this name or id
    #[arg(short = 'e', long, value_name = "NAME")]
    pub start_element: Option<String>,
    /// Keep the vertices and edges that are marked as blocked
    #[arg(long)]
    pub keep_blocked: bool,
    /// The encoding of files that are not Unicode, such as windows-1251 [default: windows-1252]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// Change a setting: effort, maxRequirements, maxStates or shrink; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<(String, String)>,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.trim_end_matches('%').parse().ok();
    number.filter(|number| (0.0..=100.0).contains(number)).ok_or("give a number from 0 to 100")
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE, such as maxStates=500000")?;
    Ok((name.to_owned(), value.to_owned()))
}
