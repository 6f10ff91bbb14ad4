// The explorer's address, a query string that holds the text of the form.
"use strict";

/** Whether two words differ by at most one letter added, dropped, changed or swapped with the next. */
function isOneSlipApart(a, b) {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  [a, b] = [a.slice(i), b.slice(i)];
  return [a, a.slice(1)].some((rest) => rest === b || rest === b.slice(1)) ||
    a === b[1] + b[0] + b.slice(2);
}

/** Whether a key that is not ours looks like a try at one: "Red", "surender", "breakpoint", "b". */
function isNearMiss(name) {
  const words = name.toLowerCase().match(/[a-z]+/g) ?? [];
  if (words.includes("ref") || name === "s") return false; // which some sites add to a link
  return Object.keys(FIELDS).some((key) =>
    isOneSlipApart(words.join(""), key.replace("_", "")) ||
    (words.length === 1 && key.startsWith(words[0])) ||
    key.split("_").some((part) => words.some((word) => isOneSlipApart(word, part))));
}

/**
 * Fills the form from the address. Returns sentences: `problems` leave the battle in doubt, and
 * `notes` do not. Other sites add keys of their own to a shared link, which are passed over.
 * The key `surrender` sets both sides' deficits.
 */
function readAddress(form) {
  const names = Object.keys(FIELDS);
  const [seen, problems, notes] = [new Set(), new Set(), new Set()];
  form.reset();
  for (const [key, value] of new URLSearchParams(location.search)) {
    for (const name of key === "surrender" ? ["red_surrender", "blue_surrender"] : [key]) {
      if (!names.includes(name)) {
        if (isNearMiss(name)) {
          notes.add(`This battle ignores ${quoted(name)} in the address, which is not one of ${names.join(", ")}.`);
        }
      } else if (seen.has(name)) {
        problems.add(`The address sets ${quoted(name)} more than once.`);
      } else {
        seen.add(name);
        // A box would drop a line break, and so join two numbers into one.
        form.elements[name].value = value.replace(/[\r\n]/g, " ");
      }
    }
  }
  return { problems: [...problems].slice(0, 3), notes: [...notes].slice(0, 3) };
}

/** Puts the form in the address, with no new step in the history. */
const writeAddress = (() => {
  const PAUSE = 350; // milliseconds: browsers refuse a page that changes its address faster
  let written = -Infinity;
  let timer;
  const write = (form) => {
    const query = new URLSearchParams();
    for (const name of Object.keys(FIELDS)) {
      const { value, defaultValue } = form.elements[name];
      if (name === "red" || name === "blue" || value !== defaultValue) query.set(name, value.trim());
    }
    // With no anchor, or a shared link would open below its battle.
    history.replaceState(null, "", `?${String(query).replaceAll("%2F", "/")}`);
    written = performance.now();
  };
  return (form) => {
    clearTimeout(timer);
    timer = setTimeout(write, Math.max(0, written + PAUSE - performance.now()), form);
  };
})();
