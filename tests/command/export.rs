//! `djplus requirements`, `unify` and `graph`.

use serde_json::{Value, json};

use super::{Folder, LINKED, SHOP, YED, awkward_model, case};

fn size(plan: &Value) -> [Value; 4] {
    let coverage = &plan["coverage"][0];
    [&coverage["total"], &coverage["covered"], &plan["edges"], &plan["cost"]].map(Value::clone)
}

#[test]
fn a_list_of_requirements_plans_as_its_criterion_does() {
    let folder = Folder::new();
    for model in [SHOP, &case("parallel-edges"), &case("copies-without-exits")] {
        for criterion in ["vertex", "edge-pair", "prime-path"] {
            folder.run("requirements", model, &format!("-c {criterion} -o paths.json")).text();
            let [listed, named] = ["-r paths.json".to_owned(), format!("-c {criterion}")]
                .map(|target| size(&folder.run("plan", model, &format!("{target} -f json")).json()));
            assert_eq!(listed, named, "{model} {criterion}");
        }
    }
    let list = folder.run("requirements", SHOP, "-c edge-pair").text();
    assert!(list.starts_with("{\n  \"format\": \"djplus-requirements\",\n  \"version\": 1,\n"), "{list}");
    assert!(list.contains("\n    [\"e_Search\", \"e_Refine\"],\n"), "{list}");
}

#[test]
fn one_model_plans_as_the_linked_ones_do() {
    let folder = Folder::new();
    for model in [LINKED, YED, &case("closed-copy"), &case("copies-without-exits")] {
        folder.run("unify", model, "-o one.json").text();
        let [one, linked] =
            ["one.json", model].map(|model| folder.run("plan", model, "-q -c edge-pair -f json").json());
        assert_eq!(size(&one), size(&linked), "{model}");
    }
    let unified = &folder.run("unify", LINKED, "").json()["models"][0];
    let ids = |kind: &str| unified[kind].as_array().unwrap().iter().map(|each| each["id"].clone()).collect::<Value>();
    assert_eq!(ids("vertices"), json!(["n0", "n1", "2.n1"]));
    assert_eq!(ids("edges"), json!(["e0", "e1", "e2", "e3", "e4", "2.e0", "e6", "2.e2"]));
    assert_eq!(unified["edges"][1]["weight"], 0.5);
}

#[test]
fn unifying_keeps_a_predefined_path() {
    let folder = Folder::new();
    folder.run("plan", SHOP, "-f predefined -o test.json").text();
    assert_eq!(folder.run("unify", "test.json", "").text(), folder.read("test.json"));
}

#[test]
fn a_predefined_path_keeps_apart_two_variables_of_one_name() {
    let (folder, model) = (Folder::new(), include_str!("../models/same-variable.json"));
    folder.write("same", model.replace("n++;", "n = ({n}).n + 1;"));
    folder.run("plan", "same", "-f predefined -o test.json").text();
    let exported = folder.read("test.json");
    assert!(exported.contains("n_2 = ({n: n_2}).n + 1;") && exported.contains("n = ({n}).n + 1;"), "{exported}");
    assert_eq!(folder.run("plan", "test.json", "--strict").code, 0);
}

#[test]
fn unifying_changes_no_script_in_silence() {
    let (folder, linked) = (Folder::new(), std::fs::read_to_string(LINKED).unwrap());
    folder.write("clash", linked.replace("name: 'B',", "name: 'B', actions: ['var n'],"));
    assert!(folder.run("unify", "clash", "").text().contains("var n_2"));
    folder.write("hidden", linked.replace("name: 'B',", "name: 'B', actions: ['var n; this.n++'],"));
    folder.run("unify", "hidden", "").says(2, r#"the models "A" and "B" each have a variable "n""#);

    folder.write("acts", linked.replace(r#""requirements": ["R1"]"#, r#""actions": ["n = 0;"]"#));
    let unified: Value = serde_json::from_str(&folder.run("unify", "acts", "").says(0, "stay apart").out).unwrap();
    let jump = json!({"id": "jump-2-1", "sourceVertexId": "2.n0", "targetVertexId": "n1"});
    assert!(unified["models"][0]["edges"].as_array().unwrap().contains(&jump), "{unified}");
}

#[test]
fn each_stage_has_the_arcs_that_the_model_implies() {
    let folder = Folder::new();
    let graph = |stage| folder.run("graph", SHOP, &format!("--stage {stage}")).text();
    let arcs = |stage| graph(stage).matches(" -> ").count();
    // The shop has 17 edges, two of them parallel, and 38 edge pairs. Two edges leave its start.
    // No requirement is spliced to itself, which leaves out the pairs of its four loops.
    assert_eq!(["model", "simple", "line", "splice"].map(arcs), [17 + 1, 16 + 1, 38 + 2, 38 + 2 - 4]);
    // It is strongly connected, so all is one hypervertex, and one test flows through it.
    assert_eq!((arcs("hypergraph"), graph("hypergraph").matches("peripheries=2").count()), (1, 1));
    assert_eq!((arcs("flow"), graph("flow").matches("[label=1]").count()), (2, 2));
}

#[test]
fn names_stay_text_in_dot() {
    let folder = Folder::new();
    folder.write("model", awkward_model());
    for stage in ["model", "simple", "line", "splice"] {
        let dot = folder.run("graph", "model", &format!("--stage {stage}")).text();
        assert!(dot.contains(r#"../</script><!--<b id=\"x\">&amp;amp; \\N \"é\" {data}""#), "{dot}");
    }
}
