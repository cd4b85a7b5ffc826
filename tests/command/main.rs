//! The `djplus` command and the file readers, as a user meets them.

#![cfg(feature = "cli")]

mod export;
mod measure;
mod models;
mod plan;
mod released;
mod report;
mod shrink;
mod walks;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};

const SHOP: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/shop.json");
/// Two linked models in which names and ids repeat.
const LINKED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/seeds/model/linked.json");
const YED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/seeds/model/fields.graphml");
/// A name that means something in HTML, in DOT and in a path.
const AWKWARD: &str = r#"../</script><!--<b id="x">&amp; \N "é" {data}"#;

fn case(name: &str) -> String {
    format!("{}/tests/models/{name}.json", env!("CARGO_MANIFEST_DIR"))
}

/// A model of one vertex and one loop, in which every text is awkward.
fn awkward_model() -> String {
    let edge = json!({"id": "e", "name": AWKWARD, "sourceVertexId": AWKWARD, "targetVertexId": AWKWARD});
    let vertex = json!({"id": AWKWARD, "name": AWKWARD, "sharedState": AWKWARD});
    json!({"models": [{"name": AWKWARD, "startElementId": AWKWARD, "vertices": [vertex], "edges": [edge]}]}).to_string()
}

/// An empty folder for the running test, with a space in its name, in which commands run.
struct Folder(PathBuf);

impl Folder {
    fn new() -> Self {
        let test = std::thread::current().name().unwrap().replace("::", " ");
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test);
        let _ = fs::remove_dir_all(&path);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::write(self.0.join(name), contents).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.0.join(name)).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `djplus SUBCOMMAND MODEL OPTIONS…`, with the options split at spaces.
    fn command(&self, subcommand: &str, model: &str, options: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_djplus"));
        command.current_dir(&self.0).args([subcommand, model]).args(options.split_whitespace());
        command
    }

    fn run(&self, subcommand: &str, model: &str, options: &str) -> Run {
        self.run_with(subcommand, model, &Vec::from_iter(options.split_whitespace()))
    }

    fn run_with(&self, subcommand: &str, model: &str, options: &[&str]) -> Run {
        let output = self.command(subcommand, model, "").args(options).output().unwrap();
        let [out, messages] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code().unwrap(), out, messages }
    }
}

#[derive(Debug)]
struct Run {
    code: i32,
    out: String,
    messages: String,
}

impl Run {
    /// The output of a command that had nothing to complain of.
    #[track_caller]
    fn text(self) -> String {
        assert_eq!((self.code, &self.messages[..]), (0, ""));
        self.out
    }

    #[track_caller]
    fn json(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    #[track_caller]
    fn says(self, code: i32, message: &str) -> Self {
        assert!(self.code == code && self.messages.contains(message), "{self:?}");
        self
    }
}
