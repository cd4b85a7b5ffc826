// Runs pieces on the variables of the global object. One engine serves every scope and every state:
// the caller loads a slot before a piece needs it, and saves it when a piece may have changed it.
(makeValues, makeMargins) => {
  const { Map, Object, RangeError, Reflect, Set, TypeError, InternalError, eval: evaluate } = globalThis;
  const { apply, defineProperty, getOwnPropertyDescriptor } = Reflect;
  const { parse, stringify } = JSON;
  const scope = globalThis;
  // The engine can interrupt a script's loops but not its own, so those count the items that they are given.
  const MAX_ITEMS = 1e8;
  let items = 0;
  let program = { slots: [], groups: [], pieces: [] };
  let plain = new Map();
  const twins = new Map();
  const { UNKNOWN, define, read, write } = makeValues((source) => plain.has(source));
  const margins = makeMargins((helper) => {
    const source = `${helper}`;
    if (!twins.has(source)) twins.set(source, plain.get(source) && evaluate(`$margin => ${plain.get(source)}`)(margins));
    return twins.get(source);
  });

  // A flag as well as an exception, which the script might catch.
  let metUnknown = false;
  function unknown() {
    metUnknown = true;
    throw UNKNOWN;
  }

  function countItems(owner, names) {
    for (const name of names.split(" ")) {
      const method = owner[name];
      if (typeof method !== "function") continue;
      owner[name] = function (...values) {
        if ((items += +this?.length || 0) > MAX_ITEMS) for (;;);
        return apply(method, this, values);
      };
    }
  }

  // What depends on the clock or on the garbage collector is left to the run, like any name that no script defines.
  for (const name of ["Date", "performance", "WeakRef", "FinalizationRegistry", "Atomics"]) delete scope[name];
  Math.random = unknown;
  for (const type of [String, Number, BigInt, Array]) {
    for (const name of Object.getOwnPropertyNames(type.prototype)) {
      if (/locale/i.test(name)) type.prototype[name] = unknown;
    }
  }
  const scans = `concat copyWithin every fill filter flat flatMap forEach includes indexOf join lastIndexOf map reduce \
reduceRight replace replaceAll reverse shift slice some sort splice split toReversed toSorted toSpliced unshift`;
  for (const type of [Array, String, Object.getPrototypeOf(Int8Array)]) countItems(type.prototype, scans);
  const quiet = () => {};
  scope.print = quiet;
  scope.console = { log: quiet, info: quiet, debug: quiet, warn: quiet, error: quiet };
  const builtIns = new Map(Object.getOwnPropertyNames(scope).map((name) => [name, getOwnPropertyDescriptor(scope, name)]));

  for (const [name, property] of builtIns) defineProperty(scope, name, Object.assign(property, { enumerable: false }));
  // Those of them that a script may use for a variable.
  let shadowed = [...builtIns.keys()];

  function put(name, value) {
    if (value !== UNKNOWN) return define(scope, name, value);
    const set = (assigned) => define(scope, name, assigned);
    defineProperty(scope, name, { get: unknown, set, enumerable: true, configurable: true });
  }

  function remove(name) {
    if (builtIns.has(name)) defineProperty(scope, name, builtIns.get(name));
    else delete scope[name];
  }

  // Those of the names that exist, each with its value. A slot without names holds the whole scope.
  function variables(names) {
    const found = [];
    for (const name of names ?? [...new Set([...Object.keys(scope), ...shadowed])].sort()) {
      const property = getOwnPropertyDescriptor(scope, name);
      if (!property || (builtIns.has(name) && Object.is(builtIns.get(name).value, property.value))) continue;
      found[found.length] = [name, "value" in property ? property.value : UNKNOWN];
    }
    return found;
  }

  function clear(names) {
    for (const name of names ?? variables().map(([name]) => name)) remove(name);
  }

  // The variables of the scopes that are not in hand.
  let shelves = new Map();
  let current;
  function enter(next) {
    if (next === current) return;
    shelves.set(current, variables());
    for (const [name] of shelves.get(current)) remove(name);
    for (const [name, value] of shelves.get((current = next)) ?? []) put(name, value);
  }

  // A piece that was cut short might have gone on to change anything within its reach.
  function forgetReach({ targets, group, reachesAll }) {
    const isObject = (value) => Object(value) === value && !(typeof value === "function" && plain.has(`${value}`));
    const objects = variables(program.groups[group] ?? []).filter(([, value]) => isObject(value));
    for (const [name] of reachesAll ? variables() : objects) put(name, UNKNOWN);
    for (const name of targets) put(name, UNKNOWN);
  }

  function failure(error) {
    if (metUnknown) return "unknown";
    // An engine that is out of memory may have none left for the error.
    if (error === null || (error instanceof InternalError && /memory|too long/.test(error.message))) return "memory";
    if (error instanceof RangeError && /call stack/.test(error.message)) return "stack";
    // The method may belong to a Java object, or be one that only GraalJS has.
    if (error instanceof TypeError && /not a function/.test(error.message)) return "unknown";
    return `throws ${error?.message ?? stringify(error)}`;
  }

  return {
    builtIn: () => [...builtIns.keys()].join("\n"),

    // The syntax error, or nothing.
    check(code) {
      try {
        evaluate(`throw "";\n${code}`);
      } catch (error) {
        return `${error?.message ?? error}`;
      } finally {
        // Its declarations have taken effect.
        clear(/function/.test(code) ? null : Object.keys(scope));
      }
    },

    install(text) {
      program = parse(text);
      plain = new Map(program.plain);
      shadowed = program.shadowed;
      return "";
    },

    reset() {
      clear();
      shelves = new Map();
      return "";
    },

    load(number, text) {
      const { names, model } = program.slots[number];
      enter(model);
      clear(names);
      read(text, put);
      return "";
    },

    save(number) {
      const { names, model } = program.slots[number];
      enter(model);
      return write(variables(names));
    },

    // Gives the variables their live values. One that agrees is kept, as JSON does not tell what it shares.
    overlay(number, text) {
      enter(program.slots[number].model);
      const sorted = (key, value) =>
        value?.constructor === Object ? Object.fromEntries(Object.keys(value).sort().map((k) => [k, value[k]])) : value;
      const agrees = (name, live) => {
        try {
          return stringify(scope[name], sorted) === stringify(live, sorted);
        } catch {
          return false;
        }
      };
      for (const [name, live] of parse(text)) if (!agrees(name, live)) put(name, live);
      return "";
    },

    // Returns a Boolean, a number, or words for any other result.
    run(number) {
      const piece = program.pieces[number];
      enter(piece.model);
      metUnknown = false;
      items = 0;
      try {
        const value = piece.isScript ? evaluate(piece.code) : (0, (piece.compiled ??= evaluate(piece.code)))(margins);
        if (metUnknown) return "unknown";
        return typeof value === "boolean" || typeof value === "number" ? value : value ? "truthy" : "falsy";
      } catch (error) {
        return failure(error);
      }
    },

    forget(number) {
      forgetReach(program.pieces[number]);
      return "";
    },
  };
}
