//! From the files and options that a command is given to what the library takes.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};

use djplus::read::{self, Models, Source};
use djplus::{Condition, Control, Graph, Machine, ModelId, Request, Requirements, Settings, Step};

use crate::arguments::{Common, Planning, Target};
use crate::failure::{Failure, Result};
use crate::output::Destination;
use crate::terminal::Terminal;

pub struct Input<'a> {
    pub models: Models,
    pub settings: Settings,
    /// Where else a test may begin.
    starts: Vec<Step>,
    common: &'a Common,
    terminal: &'a Terminal,
    /// The files read so far, which no output may replace.
    files: RefCell<Vec<PathBuf>>,
}

impl<'a> Input<'a> {
    pub fn new(files: &[PathBuf], common: &'a Common, terminal: &'a Terminal) -> Result<Self> {
        let (mut models, mut settings) = (Models::default(), Settings::default());
        common.set.iter().try_for_each(|(name, value)| settings.set(name, value))?;
        let input = Self {
            models: Models::default(),
            settings,
            starts: Vec::new(),
            common,
            terminal,
            files: RefCell::default(),
        };
        for file in files {
            models.add(&input.open(file)?)?;
        }
        let machine = &mut models.machine;
        if common.keep_blocked {
            machine.vertices.iter_mut().for_each(|vertex| vertex.blocked = false);
            machine.edges.iter_mut().for_each(|edge| edge.blocked = false);
        }
        let mut starts = models.starts.clone();
        if let Some(name) = &common.start_element {
            let start = start_element(machine, name)?;
            machine.start = Some(start);
            starts.retain(|&other| machine.identify(other).0 != machine.identify(start).0);
        }
        terminal.warn(models.warnings());
        Ok(Self { models, starts, ..input })
    }

    pub fn machine(&self) -> &Machine {
        &self.models.machine
    }

    /// With every model's start element.
    pub fn graph(&self) -> Result<Graph<'_>> {
        Ok(Graph::with_starts(self.machine(), &self.starts)?)
    }

    /// The same, for a command that has no gaps to name the models that it leaves out.
    pub fn graph_or_warn(&self) -> Result<Graph<'_>> {
        let graph = self.graph()?;
        self.warn_of_left_out(graph.unentered_models(), "no test can enter it");
        Ok(graph)
    }

    pub fn warn_of_left_out(&self, models: impl IntoIterator<Item = ModelId>, reason: &str) {
        let name = |model: ModelId| &self.machine()[model].name;
        self.terminal
            .warn(models.into_iter().map(|model| format!("the model {:?} is left out: {reason}", name(model))));
    }

    pub fn request(&self, target: &Target, planning: &Planning) -> Result<Request<'_>> {
        let percent = planning.percent;
        let condition = match &target.requirements {
            Some(file) => Condition::Paths { paths: self.paths(file, &self.graph()?)?, percent },
            None => Condition::Coverage { criterion: target.criterion, percent },
        };
        let mut request = Request::new(self.machine(), condition);
        (request.starts, request.all_models) = (self.starts.clone(), true);
        request.method = planning.method;
        request.settings = self.settings.clone();
        request.settings.avoid.extend_from_slice(&planning.avoid);
        request.settings.shorten &= !planning.no_shorten;
        for (name, value) in [("tests", planning.tests), ("maxLength", planning.max_length)] {
            value.map_or(Ok(()), |value| request.settings.set(name, &value.to_string()))?;
        }
        Ok(request)
    }

    pub fn requirements(&self, target: &Target, graph: &Graph) -> Result<Requirements> {
        let list = |control: &Control| target.criterion.requirements(graph, &self.settings, control);
        match &target.requirements {
            Some(file) => Ok(Requirements::from_paths(graph, &self.paths(file, graph)?)?),
            None => Ok(self.terminal.watch(list)?),
        }
    }

    pub fn paths(&self, file: &Path, graph: &Graph) -> Result<Vec<Vec<Step>>> {
        let source = self.open(file)?;
        self.terminal.warn(source.guess());
        Ok(read::paths(&source, graph)?)
    }

    /// The name of a walk, and its tests.
    pub fn walk(&self, file: &Path, graph: &Graph) -> Result<(String, Vec<Vec<Step>>)> {
        let source = self.open(file)?;
        let walk = read::walk(&source, graph, &self.models.starts)?;
        self.terminal.warn(walk.warnings);
        Ok((source.name().to_owned(), walk.tests))
    }

    /// The last test of a walk, which must begin at a start element.
    pub fn failing_walk(&self, file: &Path, graph: &Graph) -> Result<Vec<Step>> {
        let source = self.open(file)?;
        let mut walk = read::failing_walk(&source, graph)?;
        self.terminal.warn(walk.warnings);
        let steps = walk.tests.pop().unwrap_or_default();
        match steps.first() {
            Some(first) if !graph.starts().contains(first) => Err(Failure::Input(format!(
                "{}: the failing test begins at {}, which is no start element: give all its steps, or --start-element",
                source.name(),
                self.machine().describe(*first)
            ))),
            _ => Ok(steps),
        }
    }

    /// The tests in some files and folders.
    pub fn earlier_tests(&self, paths: &[PathBuf]) -> Result<Vec<Vec<Step>>> {
        let (graph, mut tests) = (self.graph()?, Vec::new());
        for file in read::walk_files(paths)? {
            let walk = read::earlier_walk(&self.open(&file)?, &graph)?;
            self.terminal.warn(walk.warnings);
            tests.extend(walk.tests);
        }
        Ok(tests)
    }

    /// Where to write, once all the input has been read.
    pub fn destination(&self, path: Option<&Path>) -> Destination {
        Destination::new(path, self.files.borrow().clone())
    }

    fn open(&self, file: &Path) -> Result<Source> {
        let identity = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        self.files.borrow_mut().push(identity);
        Ok(if file == Path::new("-") {
            Source::read("stdin", io::stdin().lock(), self.common.encoding)?
        } else {
            Source::open(file, self.common.encoding)?
        })
    }
}

/// The first element with this name, as in GraphWalker, or else with this id.
fn start_element(machine: &Machine, name: &str) -> Result<Step> {
    let named = machine.elements().find(|&step| machine.identify(step).2 == name);
    let found = named.or_else(|| machine.elements().find(|&step| machine.identify(step).1 == name));
    found.ok_or_else(|| Failure::Input(format!("--start-element: no vertex or edge has the name or id {name:?}")))
}
