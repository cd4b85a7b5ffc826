//! The HTML report, in headless Chromium.

use std::process::Command;

use serde_json::{Value, json};

use super::{AWKWARD, Folder, SHOP, awkward_model, case};

/// Stands in front of the page's script, to see it fail.
const HELPERS: &str = "<script>
const errors = [];
addEventListener('error', (event) => errors.push(event.message));
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((element) => element.textContent);
</script>";

/// Opens the report, runs the body of a function in it, and returns its result.
fn browse(folder: &Folder, model: &str, options: &str, body: &str) -> Value {
    let page = folder.run("report", model, options).text().replacen("<body>", &format!("<body>{HELPERS}"), 1);
    let answer = format!("JSON.stringify([(() => {{ {body} }})(), errors])");
    let script = format!("<script>document.body.textContent = 'ANSWER ' + {answer} + ' END'</script>");
    folder.write("page.html", page + &script);
    let browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()))
        .args(["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--dump-dom"])
        .args(["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1400,1000"])
        .arg(format!("--user-data-dir={}", folder.0.join("profile").display()))
        .arg(folder.0.join("page.html"))
        .output()
        .expect("this test needs chromium on the PATH, or CHROMIUM set to a browser like it");
    let dom = String::from_utf8_lossy(&browser.stdout);
    let answer = dom.split_once("<body>ANSWER ").and_then(|(_, rest)| rest.rsplit_once(" END"));
    let (answer, _) = answer.unwrap_or_else(|| panic!("no answer: {}", String::from_utf8_lossy(&browser.stderr)));
    let answer = answer.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
    let [result, errors]: [Value; 2] = serde_json::from_str(&answer).unwrap();
    assert_eq!(errors, json!([]));
    result
}

#[test]
fn the_shop_is_drawn_shaded_stepped_and_compared() {
    let folder = Folder::new();
    let body = "
        const [home, results] = all('.vertex rect').map((box) => box.getBBox());
        const edges = all('.edge').map((edge) => ({
            times: Number(edge.textContent.match(/walked (\\d+)/)[1]),
            width: parseFloat(getComputedStyle(edge.querySelector('.line')).strokeWidth),
        }));
        const found = {
            figures: texts('#figures dd'),
            drawn: [all('.vertex').length, edges.length],
            offset: [results.x + results.width / 2 - home.x - home.width / 2, results.y - home.y],
            times: edges.reduce((sum, edge) => sum + edge.times, 0),
            shaded: edges.every((a) => edges.every((b) => a.times < b.times === a.width < b.width)),
            suites: texts('#suites label'),
            curves: all('#chart polyline').length,
            fetched: performance.getEntriesByType('resource').length,
            steps: [],
        };
        while (!byId('next').disabled) {
            byId('next').click();
            found.steps.push([...texts('.caption.current, .vertex.current text'), ...texts('[aria-current] span')]);
        }
        all('#suites tr')[2].click();
        return { ...found, chosen: [byId('subtitle').textContent, texts('#figures dd')[1]] };";
    let plan = folder.run("plan", SHOP, "-c edge-pair -f json").json();
    let steps: Value =
        plan["tests"][0]["steps"].as_array().unwrap().iter().map(|step| json!([step["name"], step["name"]])).collect();
    let dj = folder.run("plan", SHOP, "-c edge-pair -f json --method dj").json()["edges"].to_string();
    let wanted = json!({
        "figures": ["1", "53", "100%", "0.37"], "drawn": [8, 17], "offset": [200, -140], "times": 53, "shaded": true,
        "suites": ["djplus", "DJPlus as published", "DJ"], "curves": 3, "fetched": 0, "steps": steps,
        "chosen": ["edge-pair coverage by DJ", dj],
    });
    assert_eq!(browse(&folder, SHOP, "-c edge-pair", body), wanted);
}

#[test]
fn a_walks_gaps_are_marked_with_their_reasons_on_a_model_that_is_laid_out() {
    let folder = Folder::new();
    folder.write("walk", "v_A\n");
    let body = "
        const boxes = all('.vertex rect').map((box) => box.getBoundingClientRect());
        const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        all('#gaps button')[0].click();
        return [texts('#gaps li'), all('.edge.gap').length, texts('.caption.marked'), meet(...boxes)];";
    let reasons = [
        r#"edge "e_B_A" (id "B_A") in model "Unreachable" is unreachable: no path leads to it from the start element"#,
        r#"edge "e_A_A" (id "A_A") in model "Unreachable" is not walked by this suite"#,
    ];
    assert_eq!(browse(&folder, &case("unreachable-edge"), "--walk walk", body), json!([reasons, 2, ["e_B_A"], false]));
}

#[test]
fn names_stay_text_in_the_page() {
    let folder = Folder::new();
    folder.write("model", awkward_model());
    let found = browse(&folder, "model", "", "return [texts('h1'), texts('#steps span'), all('b, #x').length];");
    assert_eq!(found, json!([[AWKWARD], [AWKWARD, AWKWARD, AWKWARD], 0]));
}

#[test]
fn a_model_too_large_to_draw_can_still_be_stepped_to_its_end() {
    let vertices: Value = (0..=2000).map(|id| json!({"id": id})).collect();
    let edges: Value = (0..2000).map(|id| json!({"sourceVertexId": id, "targetVertexId": id + 1})).collect();
    let folder = Folder::new();
    folder.write("chain", json!({"models": [{"startElementId": 0, "vertices": vertices, "edges": edges}]}).to_string());
    let body = "
        byId('slider').value = byId('slider').max;
        byId('slider').dispatchEvent(new Event('input'));
        return [byId('model').hidden, texts('#notes li'), texts('#position'), texts('[aria-current] span')];";
    let note = "A model of over 2000 vertices or 10000 edges is not drawn.";
    assert_eq!(browse(&folder, "chain", "", body), json!([true, [note], ["Step 4,001 of 4,001"], ["2000"]]));
}

#[test]
fn a_finding_is_marked_and_its_walk_is_stepped_through() {
    let folder = Folder::new();
    folder
        .write("model.json", awkward_model())
        .write("first", r#"[{"id": "e"}]"#)
        .write("second", r#"[{"id": "e"}, {"id": "e"}]"#);
    let body = "const opened = [texts('.badge text'), all('.edge.fails').length, texts('#steps li').length];
        all('#findings button')[1].click();
        const chosen = [byId('test').value, texts('#steps .fails em'), all('.tracing .trail').length];
        all('#suites tr')[0].click();
        return [opened, chosen, all('.tracing').length, all('#findings b#x').length];";
    let seen = browse(&folder, "model.json", "--finding first --finding second", body);
    assert_eq!(seen, json!([[["1", "2"], 1, 2], ["Finding 2: 2 edges", [" fails"], 3], 0, 0]));
}
