// What the code from syntax/margin.rs calls. A margin is positive if its condition holds, and negative if not.
// `measuredTwin` gives, for a script's function, the one that returns its margin, if there is one.
(measuredTwin) => {
  const signed = (holds, distance) => (holds ? distance : -distance);
  const sizeOf = (items) => items.length ?? items.size ?? 1;
  const copies = (items, item) => items.filter?.((other) => other === item).length || 1;

  function gap(left, right) {
    if (typeof left === "string" && typeof right === "string") {
      let same = 0;
      while (same < left.length && left[same] === right[same]) same++;
      // Names that differ in a letter are no nearer than any others. Text that is typed letter by letter is.
      return same === left.length || same === right.length ? 1 - 1 / (1 + Math.abs(left.length - right.length)) : 1;
    }
    const difference = typeof left === "number" && typeof right === "number" ? Math.abs(left - right) : 0;
    return Number.isFinite(difference) ? difference : 0;
  }

  const compare = (test) => (left, right) => signed(test(left, right), 1 + gap(left, right));
  const both = (left, right) => (left > 0 && right > 0 ? Math.min(left, right) : Math.min(left, 0) + Math.min(right, 0));
  const asMargin = (result) => (typeof result === "number" && result !== 0 ? result : signed(result, 1));

  // The right side may rely on the left one, and throw without it.
  function and(left, right) {
    try {
      return both(left, right());
    } catch {
      return both(left, -1);
    }
  }

  const every = (items, test) => items.reduce((all, item, at) => both(all, asMargin(test(item, at, items))), 1e9);

  return {
    "<": compare((left, right) => left < right),
    ">": compare((left, right) => left > right),
    "<=": compare((left, right) => left <= right),
    ">=": compare((left, right) => left >= right),
    "==": compare((left, right) => left == right),
    "!=": compare((left, right) => left != right),
    "===": compare((left, right) => left === right),
    "!==": compare((left, right) => left !== right),
    and,
    or: (left, right) => -and(-left, () => -right()),
    every,
    some: (items, test) => -every(items, (...item) => -asMargin(test(...item))),
    // The fewer items there are, and the fewer copies of one, the nearer a collection is to lacking it.
    includes: (items, item) => (items.includes(item) ? sizeOf(items) + copies(items, item) - 1 : -1),
    has: (items, item) => (items.has(item) ? sizeOf(items) : -1),
    of(helper) {
      const twin = measuredTwin(helper);
      return (...values) => (twin ? asMargin(twin(...values)) : signed(helper(...values), 1));
    },
  };
}
