// The model as SVG, with panning and zooming. A point is [x, y], and a shape is [x, y, width, height] about its centre.

const mix = (a, b, share) => [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
const distance = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]) || 1;
const towards = (from, angle, length) => [from[0] + length * Math.cos(angle), from[1] + length * Math.sin(angle)];
const bearing = (from, to) => Math.atan2(to[1] - from[1], to[0] - from[0]);
const overlap = (a, b) => 2 * Math.abs(a[0] - b[0]) < a[2] + b[2] && 2 * Math.abs(a[1] - b[1]) < a[3] + b[3];

/** Where a ray from a shape's centre leaves it. */
function rim(shape, angle) {
  const length = Math.min(shape[2] / 2 / Math.abs(Math.cos(angle)), shape[3] / 2 / Math.abs(Math.sin(angle)));
  return towards(shape, angle, length + 2);
}

function pointOn([a, b, c, d], share) {
  const middle = mix(b, c, share);
  return mix(mix(mix(a, b, share), middle, share), mix(middle, mix(c, d, share), share), share);
}

/** Each edge's cubic curve. Parallel edges fan out; loops and start edges take the freest side of their vertex. */
function route(elements) {
  const bundles = new Map();
  const taken = elements.map(() => []);
  const curves = new Map();
  elements.forEach(({ from, to }, edge) => {
    if (from === undefined || from === to) return;
    const key = `${Math.min(from, to)} ${Math.max(from, to)}`;
    bundles.set(key, bundles.get(key) ?? []).get(key).push(edge);
  });
  for (const bundle of bundles.values()) {
    bundle.sort((one, other) => elements[one].from - elements[other].from);
    bundle.forEach((edge, place) => {
      const { from, to } = elements[edge];
      const [source, target] = [elements[from].shape, elements[to].shape];
      const aside = (place - (bundle.length - 1) / 2) * Math.min(64, 400 / bundle.length) * (from < to ? 1 : -1);
      const bend = towards(mix(source, target, 0.5), bearing(source, target) + Math.PI / 2, aside);
      taken[from].push(bearing(source, bend));
      taken[to].push(bearing(target, bend));
      const [start, end] = [rim(source, taken[from].at(-1)), rim(target, taken[to].at(-1))];
      const control = aside ? bend : mix(start, end, 0.5);
      curves.set(edge, [start, mix(start, control, 2 / 3), mix(end, control, 2 / 3), end]);
    });
  }
  const sides = [-3, 3, 0, 6, -1, -5, 1, 5, -2, -4, 2, 4].map((twelfths) => (twelfths * Math.PI) / 6);
  elements.forEach(({ from, to }, edge) => {
    if (to === undefined || curves.has(edge)) return;
    const shape = elements[to].shape;
    const room = (side) => taken[to].reduce((least, other) => Math.min(least, Math.acos(Math.cos(side - other))), 1.2);
    const side = sides.reduce((best, other) => (room(other) > room(best) + 0.01 ? other : best));
    taken[to].push(side);
    const foot = rim(shape, side);
    const spread = 9 / distance(shape, foot);
    const [start, end] = [rim(shape, side - spread), rim(shape, side + spread)];
    const loop = [start, towards(start, side - 0.5, 62), towards(end, side + 0.5, 62), end];
    curves.set(edge, from === to ? loop : [60, 40, 20, 0].map((length) => towards(foot, side, length)));
  });
  return curves;
}

/** The shapes drawn so far, by squares of the plane, so that a caption can find a free place. */
class Crowd {
  #squares = new Map();

  *#around([x, y, width, height]) {
    for (let column = Math.floor((x - width / 2) / 200); column <= (x + width / 2) / 200; column++) {
      for (let row = Math.floor((y - height / 2) / 200); row <= (y + height / 2) / 200; row++) {
        const key = `${column} ${row}`;
        yield this.#squares.set(key, this.#squares.get(key) ?? []).get(key);
      }
    }
  }

  add(shape) {
    for (const square of this.#around(shape)) square.push(shape);
  }

  isFree(shape) {
    return [...this.#around(shape)].every((square) => square.every((other) => !overlap(shape, other)));
  }
}

class Drawing {
  #root = byId("drawing");
  #plane = svg("g", {});
  #view = { x: 0, y: 0, scale: 1 };
  /** For each element, its group and, if it is an edge, its caption. */
  #parts = [];
  #places = [];
  #isFitted = true;
  #lit = { current: [], marked: [], trail: [] };

  /** `chooseFinding` is called with the position of a finding whose badge is clicked. */
  constructor(page, chooseFinding) {
    this.page = page;
    const crowd = new Crowd();
    const [frames, edges, vertices, captions] = [0, 1, 2, 3].map(() => this.#plane.appendChild(svg("g", {})));
    for (const { model, corner: [x, y], size: [width, height] } of page.frames.length > 1 ? page.frames : []) {
      const name = svg("text", { x: x + 16, y: y + 28 }, shorten(page.models[model], Math.floor(width / 18)));
      frames.append(svg("g", { class: "frame" }, svg("rect", { x, y, width, height, rx: 14 }), name));
    }
    page.elements.forEach((element, number) => element.shape && vertices.append(this.#vertex(number, crowd)));
    for (const [number, curve] of route(page.elements)) {
      const [group, caption] = this.#edge(number, curve, crowd);
      edges.append(group);
      captions.append(caption);
    }
    page.findings.forEach((_, index) => this.#plane.append(this.#badge(index, chooseFinding)));
    this.#root.append(this.#plane);
    this.#listen();
    new ResizeObserver(() => this.#isFitted && this.fit()).observe(this.#root);
    this.fit();
  }

  #vertex(number, crowd) {
    const { label, shape, shared } = this.page.elements[number];
    const [x, y, width, height] = shape;
    const box = svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: shared ? 15 : 6 });
    const group = svg("g", { class: "vertex" }, svg("title", {}), box, svg("text", { x, y }, shorten(label, 40)));
    group.classList.toggle("shared", Boolean(shared));
    group.classList.toggle("start", this.page.starts.some((start) => number === (this.page.elements[start].to ?? start)));
    crowd.add(shape);
    [this.#parts[number], this.#places[number]] = [[group], shape];
    return group;
  }

  #edge(number, curve, crowd) {
    const { label, guard, from, to } = this.page.elements[number];
    const [tip, back] = [curve[3], bearing(curve[3], curve[2])];
    const head = svg("polygon", { class: "head", points: [tip, towards(tip, back - 0.4, 13), towards(tip, back + 0.4, 13)] });
    const d = `M${curve[0]}C${curve[1]} ${curve[2]} ${towards(tip, back, 8)}`;

    const text = shorten(label, 40) + (guard ? ` [${shorten(guard.trim(), 20)}]` : "");
    const size = [6.8 * text.length + 8, 17];
    const outward = bearing(this.page.elements[to].shape, pointOn(curve, 0.5));
    const beyond = rim([...pointOn(curve, from === to ? 0.5 : 0), size[0] + 4, size[1] + 4], outward);
    const along = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].map((share) => pointOn(curve, share));
    const places = from === to || from === undefined ? [beyond, ...along] : along;
    const free = places.find((place) => crowd.isFree([...place, ...size]));
    if (free) crowd.add([...free, ...size]);
    const [x, y] = free ?? places[0];
    const backing = svg("rect", { x: x - 3 * text.length, y: y - 7, width: 6 * text.length, height: 14 });
    const caption = svg("g", { class: free ? "caption" : "caption crowded" }, backing, svg("text", { x, y }, text));

    const point = (event) => caption.classList.toggle("pointed", event.type === "pointerenter");
    const lines = ["reach", "line"].map((kind) => svg("path", { class: kind, d }));
    const group = svg("g", { class: "edge", pointerenter: point, pointerleave: point }, svg("title", {}), ...lines, head);
    [this.#parts[number], this.#places[number]] = [[group, caption], [x, y]];
    return [group, caption];
  }

  /** A finding's number, beside the element that fails and any earlier numbers there. */
  #badge(index, choose) {
    const { findings } = this.page;
    const step = findings[index].steps.at(-1);
    const earlier = findings.slice(0, index).filter(({ steps }) => steps.at(-1) === step).length;
    const [x, y, width = 0, height = 40] = this.#places[step];
    const [left, top] = [x + width / 2 + 24 * earlier, y - height / 2];
    for (const part of this.#parts[step]) part.classList.add("fails");
    // The drawing would take the pointer for a drag.
    const pointerdown = (event) => (event.stopPropagation(), choose(index));
    const parts = [svg("circle", { cx: left, cy: top, r: 12 }), svg("text", { x: left, y: top }, whole(index + 1))];
    return svg("g", { class: "badge", pointerdown }, svg("title", {}, findings[index].summary), ...parts);
  }

  /** Fades all but these steps, or nothing if there are none. */
  trace(steps) {
    this.#root.classList.toggle("tracing", steps.length > 0);
    this.#give("trail", steps);
  }

  #give(kind, steps) {
    for (const part of this.#lit[kind]) part.classList.remove(kind);
    this.#lit[kind] = steps.flatMap((step) => this.#parts[step]);
    for (const part of this.#lit[kind]) part.classList.add(kind);
  }

  /** Shades each element by how often it is walked, and marks the gaps. Returns the most times for an edge. */
  shade(suite) {
    const { elements } = this.page;
    const times = elements.map(() => 0);
    for (const test of suite.tests) for (const step of test) times[step]++;
    const most = elements.reduce((most, { shape }, number) => (shape ? most : Math.max(most, times[number])), 1);
    const reasons = new Map();
    for (const { steps, guard, reason } of suite.gaps) {
      const causes = steps.filter((step) => times[step] === 0).concat(guard ?? []);
      for (const step of causes) reasons.set(step, reasons.get(step) ?? reason);
    }
    elements.forEach(({ label, id, shared, guard, actions = [], blocked }, number) => {
      const [group] = this.#parts[number];
      group.style.setProperty("--heat", most > 1 ? Math.log(Math.max(1, times[number])) / Math.log(most) : 0.4);
      group.classList.toggle("idle", times[number] === 0);
      group.classList.toggle("gap", reasons.has(number));
      group.classList.toggle("blocked", Boolean(blocked));
      const name = id && id !== label ? `${label} (${id})` : label;
      const facts = [blocked && "blocked", shared && `shared state ${shared}`, guard && `[${guard}]`, ...actions];
      const lines = [`${name}: walked ${count(times[number], "time")}`, ...facts, reasons.get(number)];
      group.firstChild.textContent = lines.filter(Boolean).join("\n");
    });
    return most;
  }

  /** Gives these elements alone the class `current` or `marked`, and brings the first into view. */
  light(kind, steps) {
    this.#give(kind, steps);
    if (steps.length === 0) return;
    const [x, y] = this.#places[steps[0]];
    const { clientWidth: width, clientHeight: height } = this.#root;
    const scale = this.#view.scale < 0.5 ? 0.8 : this.#view.scale;
    const seen = [this.#view.x + x * scale, this.#view.y + y * scale, 0, 0];
    if (scale !== this.#view.scale || !overlap(seen, [width / 2, height / 2, width - 40, height - 30])) {
      this.#look(width / 2 - x * scale, height / 2 - y * scale, scale);
    }
  }

  fit() {
    const { x, y, width, height } = this.#plane.getBBox();
    const { clientWidth, clientHeight } = this.#root;
    const scale = Math.min(1.3, clientWidth / (width + 40), clientHeight / (height + 40));
    this.#look(clientWidth / 2 - (x + width / 2) * scale, clientHeight / 2 - (y + height / 2) * scale, scale);
    this.#isFitted = true;
  }

  #zoom(factor, [x, y] = [this.#root.clientWidth / 2, this.#root.clientHeight / 2]) {
    const view = this.#view;
    this.#look(x + (view.x - x) * factor, y + (view.y - y) * factor, view.scale * factor);
  }

  #look(x, y, scale) {
    [this.#view, this.#isFitted] = [{ x, y, scale }, false];
    this.#plane.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    this.#root.classList.toggle("far", scale < 0.5);
  }

  #listen() {
    const root = this.#root;
    byId("zoom-in").onclick = () => this.#zoom(1.5);
    byId("zoom-out").onclick = () => this.#zoom(1 / 1.5);
    byId("fit").onclick = () => this.fit();
    root.onwheel = (event) => {
      event.preventDefault();
      const { left, top } = root.getBoundingClientRect();
      this.#zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, [event.clientX - left, event.clientY - top]);
    };
    root.onpointerdown = (event) => root.setPointerCapture(event.pointerId);
    root.onpointermove = ({ pointerId, movementX, movementY }) => {
      const { x, y, scale } = this.#view;
      if (root.hasPointerCapture(pointerId)) this.#look(x + movementX, y + movementY, scale);
    };
  }
}
