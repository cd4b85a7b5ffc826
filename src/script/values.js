// Turns variables into JSON and back. Equal values give equal text.
// A string, a Boolean, null, a finite number and a plain array stand for themselves. All else is an object with
// its properties under keys that begin with a dot and, unless it is a plain object, its kind under "is".
// `isPlain` says whether a function is no more than its source.
(isPlain) => {
  const MAX_LENGTH = 100000;
  const MAX_DEPTH = 64;
  const UNKNOWN = Symbol("unknown");
  // Why there is no text: the value hides some of its state, or passes a limit.
  const OPAQUE = "opaque";
  const LARGE = "large";
  const { Array, BigInt, Map, Number, Object, Reflect, RegExp, Set, eval: evaluate } = globalThis;
  const { getPrototypeOf, getOwnPropertyDescriptor, isExtensible, isFrozen, keys: keysOf } = Object;
  const { isArray } = Array;
  const { parse, stringify } = JSON;
  const makers = new Map();

  function encode(value, seen, depth) {
    switch (typeof value) {
      case "string":
        if (value.length > MAX_LENGTH) throw LARGE;
        return value;
      case "boolean":
        return value;
      case "number":
        if (value === 0 && 1 / value < 0) return { is: "number", of: "-0" };
        return value - value === 0 ? value : { is: "number", of: `${value}` };
      case "bigint":
      case "undefined":
        return { is: typeof value, of: `${value}` };
      case "symbol":
        if (value === UNKNOWN) return { is: "unknown" };
        throw OPAQUE;
    }
    if (value === null) return value;
    if (seen.has(value)) return { is: "seen", of: seen.get(value) };
    if (depth > MAX_DEPTH) throw OPAQUE;
    const prototype = getPrototypeOf(value);
    const isOpen = isExtensible(value);
    const keys = prototype === Object.prototype ? Reflect.ownKeys(value) : keysOf(value);
    const count = keys.length;
    if (count > MAX_LENGTH) throw LARGE;
    if (prototype === Array.prototype && isOpen && count === value.length && (!count || keys[count - 1] == count - 1)) {
      seen.set(value, seen.size);
      for (let at = 0; at < count; at++) {
        const item = value[at];
        keys[at] = typeof item === "string" || (typeof item === "number" && item > 0 && item < 1e99) ? item : encode(item, seen, depth + 1);
      }
      return keys;
    }
    const code = shellOf(value, prototype, seen, depth);
    seen.set(value, seen.size);
    if (!isOpen && !(code.frozen = isFrozen(value))) throw OPAQUE;
    for (let at = 0; at < count; at++) {
      const key = keys[at];
      const property = getOwnPropertyDescriptor(value, key);
      const isUsual = property.enumerable && (isOpen ? property.writable && property.configurable : "value" in property);
      if (!isUsual || typeof key !== "string") throw OPAQUE;
      code["." + key] = encode(property.value, seen, depth + 1);
    }
    if (code.is === "map" || code.is === "set") code.items = encode([...value], seen, depth + 1);
    return code;
  }

  // What it takes to make an empty object of the same kind.
  function shellOf(value, prototype, seen, depth) {
    if (prototype === Object.prototype) return {};
    if (typeof value === "function") {
      const source = `${value}`;
      const shared = value.prototype;
      if (!isPlain(source) || (shared && (keysOf(shared).length > 0 || shared.constructor !== value))) throw OPAQUE;
      if (shared && getPrototypeOf(shared) !== Object.prototype) throw OPAQUE;
      return { is: "function", of: source };
    }
    if (prototype === null) return { is: "bare" };
    if (prototype === Array.prototype) return { is: "array", of: value.length };
    if (prototype === Map.prototype) return { is: "map" };
    if (prototype === Set.prototype) return { is: "set" };
    if (prototype === RegExp.prototype) return { is: "regex", of: [value.source, value.flags, value.lastIndex] };
    if (prototype.constructor?.prototype !== prototype) throw OPAQUE;
    return { is: "instance", of: encode(prototype.constructor, seen, depth + 1) };
  }

  function decode(code, seen) {
    if (typeof code !== "object" || code === null) return code;
    if (isArray(code)) {
      // It is filled in place, as it may hold itself.
      seen[seen.length] = code;
      for (let at = 0; at < code.length; at++) if (typeof code[at] === "object") code[at] = decode(code[at], seen);
      return code;
    }
    switch (code.is) {
      case "unknown": return UNKNOWN;
      case "undefined": return undefined;
      case "number": return Number(code.of);
      case "bigint": return BigInt(code.of);
      case "seen": return seen[code.of];
    }
    const value = shellFrom(code, seen);
    seen[seen.length] = value;
    for (const key of keysOf(code)) {
      if (key[0] !== ".") continue;
      if (code.is || key === ".__proto__") define(value, key.substring(1), decode(code[key], seen));
      else value[key.substring(1)] = decode(code[key], seen);
    }
    for (const item of code.items ? decode(code.items, seen) : []) {
      if (code.is === "map") value.set(item[0], item[1]);
      else value.add(item);
    }
    return code.frozen ? Object.freeze(value) : value;
  }

  function shellFrom({ is, of }, seen) {
    switch (is) {
      case "bare": return Object.create(null);
      case "array": return new Array(of);
      case "map": return new Map();
      case "set": return new Set();
      case "regex": return Object.assign(new RegExp(of[0], of[1]), { lastIndex: of[2] });
      case "instance": return Object.create(decode(of, seen).prototype);
      case "function":
        if (!makers.has(of)) makers.set(of, makerOf(of));
        return makers.get(of)();
      default: return {};
    }
  }

  function makerOf(source) {
    try {
      return evaluate(`() => (${source})`);
    } catch {
      // A method's source is no expression.
      const make = evaluate(`() => ({${source}})`);
      return () => Object.values(make())[0];
    }
  }

  function define(object, key, value) {
    Reflect.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  }

  // The text of variables, given as pairs of a name and a value; or OPAQUE, or LARGE.
  function write(variables) {
    const seen = new Map();
    let text = "";
    try {
      for (let at = 0; at < variables.length; at++) {
        const code = stringify(encode(variables[at][1], seen, 0));
        if (code.length > MAX_LENGTH) return LARGE;
        text += `${at ? "," : ""}${stringify(variables[at][0])}:${code}`;
      }
    } catch (reason) {
      return reason === LARGE ? LARGE : OPAQUE;
    }
    return `{${text}}`;
  }

  // Calls `put` with the name and the value of each variable in the text.
  function read(text, put) {
    const seen = [];
    const codes = parse(text);
    for (const name of keysOf(codes)) put(name, decode(codes[name], seen));
  }

  return { UNKNOWN, define, read, write };
}
