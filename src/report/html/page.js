// The page: the chosen suite, its figures and gaps, and stepping through a test.

const page = JSON.parse(byId("data").textContent);
const drawing = page.frames.length > 0 ? new Drawing(page, chooseTest) : null;
/** The list holds one stretch of a long test at a time. */
const STRETCH = 500;
const state = { suite: null, finding: null, steps: [], step: 0, listedFrom: null, timer: null };

const isEdge = (step) => page.elements[step].to !== undefined;
const share = (suite) => `${page.total ? Math.floor((1000 * suite.covered) / page.total) / 10 : 100}%`;
const redundancy = (suite) => suite.redundancy?.toFixed(2) ?? "–";

function chooseSuite(number) {
  const suite = (state.suite = page.suites[number]);
  byId("suites").querySelectorAll("input")[number].checked = true;
  byId("subtitle").textContent = `${page.criterion} coverage by ${suite.name}`;
  const figures = [
    [suite.tests.length === 1 ? "test" : "tests", whole(suite.tests.length)],
    ["edges walked", whole(suite.edges)],
    [`${whole(suite.covered)} of ${whole(page.total)} covered`, share(suite)],
    ["redundancy factor", redundancy(suite)],
  ];
  const figure = ([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value));
  byId("figures").replaceChildren(...figures.map(figure));
  // The summary's first two lines are the figures above.
  byId("summary").textContent = suite.summary?.split("\n").slice(2).join("\n") ?? "";
  const option = ({ steps }, index) => html("option", {}, `Finding ${index + 1}: ${count(steps.filter(isEdge).length, "edge")}`);
  byId("test").replaceChildren(...page.findings.map(option));
  suite.tests.forEach((test, index) => {
    const name = `Test ${whole(index + 1)} of ${whole(suite.tests.length)}: ${count(test.filter(isEdge).length, "edge")}`;
    byId("test").append(html("option", {}, name));
  });
  if (drawing) showLegend(drawing.shade(suite));
  drawChart(page, number);
  listGaps(suite);
  chooseTest(page.findings.length);
}

function showLegend(most) {
  const keys = [["ramp", most > 1 ? `walked 1 to ${whole(most)} times` : "walked once"], ["idle", "not walked"]];
  keys.push(["gap", "a gap, or the guard behind one"], ["start", "start"]);
  if (page.findings.length > 0) keys.push(["fails", "a finding"]);
  if (page.elements.some((element) => element.shared)) keys.push(["shared", "shared vertex"]);
  byId("legend").replaceChildren(...keys.map(([kind, text]) => html("span", {}, html("i", { class: kind }), text)));
}

function listGaps({ gaps, gapCount }) {
  const listed = gapCount > gaps.length ? `, of which ${whole(gaps.length)} are listed` : "";
  byId("gap-count").textContent = gapCount ? count(gapCount, "gap") + listed : "No gaps";
  const mark = (chosen, steps) => {
    for (const button of byId("gaps").querySelectorAll("button")) button.ariaPressed = button === chosen;
    drawing?.light("marked", steps);
  };
  const item = ({ steps, reason }) => {
    const click = ({ currentTarget: button }) => (button.ariaPressed === "true" ? mark(null, []) : mark(button, steps));
    return html("li", {}, html("button", { click }, reason));
  };
  byId("gaps").replaceChildren(...gaps.map(item));
  mark(null, []);
}

function listFindings() {
  const item = ({ summary, avoid }, index) => {
    const text = html("span", {}, summary, avoid.length > 0 ? html("em", {}, ` · then avoided: ${avoid.join(", ")}`) : "");
    return html("li", {}, html("button", { click: () => chooseTest(index) }, html("b", {}, whole(index + 1)), text));
  };
  byId("failures").hidden = page.findings.length === 0;
  byId("finding-count").textContent = count(page.findings.length, "finding");
  byId("findings").append(...page.findings.map(item));
}

/** The findings' walks come first, and then the suite's tests. */
function chooseTest(index) {
  play(false);
  const finding = page.findings[index];
  const steps = finding?.steps ?? state.suite.tests[index - page.findings.length] ?? [];
  Object.assign(state, { finding, steps, listedFrom: null });
  byId("test").selectedIndex = index;
  byId("findings").querySelectorAll("button").forEach((button, at) => (button.ariaPressed = at === index));
  drawing?.trace(finding?.steps ?? []);
  byId("slider").max = state.steps.length;
  goTo(0);
}

/** Steps count from 1. At 0, the test has not begun. */
function goTo(wanted) {
  const { steps } = state;
  const step = (state.step = Math.max(0, Math.min(steps.length, wanted)));
  byId("slider").value = step;
  byId("back").disabled = step === 0;
  byId("next").disabled = step === steps.length;
  const model = step > 0 && page.models.length > 1 ? `, in ${page.models[page.elements[steps[step - 1]].model]}` : "";
  byId("position").textContent = step ? `Step ${whole(step)} of ${whole(steps.length)}${model}` : count(steps.length, "step");
  drawing?.light("current", step ? [steps[step - 1]] : []);

  const list = byId("steps");
  const from = Math.max(0, (Math.floor(step / STRETCH) - 0.2) * STRETCH) | 0;
  if (from !== state.listedFrom) {
    list.replaceChildren(...steps.slice(from, from + 1.4 * STRETCH).map((_, index) => stepItem(from + index)));
    state.listedFrom = from;
  }
  list.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const item = list.children[step - 1 - from];
  item?.firstChild.setAttribute("aria-current", "step");
  list.scrollTop = item ? item.offsetTop - list.clientHeight / 2 : 0;
}

function stepItem(index) {
  const [before, step] = [state.steps[index - 1], state.steps[index]];
  const { label, model } = page.elements[step];
  const isJump = index > 0 && !isEdge(step) && !isEdge(before);
  const fails = state.finding && index === state.steps.length - 1;
  const notes = [isJump && ` jump to ${page.models[model]}`, fails && " fails"].filter(Boolean);
  const name = html("span", {}, label, ...notes.map((note) => html("em", {}, note)));
  const button = html("button", { click: () => goTo(index + 1) }, html("small", {}, whole(index + 1)), name);
  return html("li", { class: fails ? "fails" : isEdge(step) && "along" }, button);
}

function play(on) {
  clearInterval(state.timer);
  if (on && state.step === state.steps.length) goTo(0);
  const advance = () => (state.step < state.steps.length ? goTo(state.step + 1) : play(false));
  state.timer = on ? setInterval(advance, 450) : null;
  byId("play").textContent = on ? "Pause" : "Play";
}

document.title = `${page.title} – djplus report`;
byId("title").textContent = page.title + (page.models.length > 1 ? ` and ${count(page.models.length - 1, "more model")}` : "");
byId("model").hidden = !drawing;
byId("notes").append(...page.notes.map((note) => html("li", {}, note)));
page.suites.forEach((suite, number) => {
  const name = html("label", { style: suiteColour(number) }, html("input", { type: "radio", name: "suite" }), suite.name);
  const figures = [whole(suite.tests.length), whole(suite.edges), share(suite), redundancy(suite)];
  const cells = figures.map((figure) => html("td", {}, figure));
  byId("suites").append(html("tr", { click: () => chooseSuite(number) }, html("th", { scope: "row" }, name), ...cells));
});
byId("test").onchange = () => chooseTest(byId("test").selectedIndex);
byId("slider").oninput = () => goTo(byId("slider").valueAsNumber);
byId("back").onclick = () => goTo(state.step - 1);
byId("next").onclick = () => goTo(state.step + 1);
byId("play").onclick = () => play(state.timer === null);
document.onkeydown = ({ key, target }) => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (move && !target.matches("input, select")) goTo(state.step + move);
};
listFindings();
chooseSuite(0);
chooseTest(0);
