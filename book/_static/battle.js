// The model. `rules` is { alpha, beta, red_surrender, blue_surrender, red_breakpoint,
// blue_breakpoint }, as in Game, with a deficit of Infinity for a side that never surrenders.
"use strict";

/** "red" or "blue" once that side has won, "neither" if both have lost, and null until then. */
function winner(rules, red, blue) {
  if (red <= rules.red_breakpoint) return blue <= rules.blue_breakpoint ? "neither" : "blue";
  if (blue <= rules.blue_breakpoint || red - blue >= rules.blue_surrender) return "red";
  return blue - red >= rules.red_surrender ? "blue" : null;
}

/** The chance that the next ship sunk is blue's. */
function hitChance(rules, red, blue) {
  return (rules.alpha * red) / (rules.alpha * red + rules.beta * blue);
}

/**
 * Pushes probability forwards, and returns each final state as { red, blue, logChance }.
 * A chance is held as mass * TINY ** depth, so that none underflows.
 */
function finalStates(rules, red, blue) {
  const TINY = 2 ** -400;
  const finals = [];
  // Entry b is what reaches (r, b) by a red loss; `along` is what reaches it by a blue one.
  const masses = new Float64Array(blue + 1);
  const depths = new Int32Array(blue + 1);
  masses[blue] = 1;
  for (let r = red; r >= 0; r--) {
    let along = 0;
    let depth = 0;
    for (let b = blue; b >= 0; b--) {
      let mass = masses[b];
      if (mass === 0) mass = along;
      else if (along === 0) depth = depths[b];
      else if (depths[b] === depth) mass += along;
      else if (depths[b] > depth) mass = along + mass * TINY ** (depths[b] - depth);
      else [mass, depth] = [mass + along * TINY ** (depth - depths[b]), depths[b]];
      if (mass === 0) continue;
      if (mass < TINY) [mass, depth] = [mass / TINY, depth + 1];

      if (winner(rules, r, b)) {
        finals.push({ red: r, blue: b, logChance: Math.log(mass) + depth * Math.log(TINY) });
        masses[b] = along = 0;
      } else {
        const share = mass / (rules.alpha * r + rules.beta * b);
        along = share * rules.alpha * r;
        masses[b] = share * rules.beta * b;
        depths[b] = depth;
      }
    }
  }
  return finals;
}

/**
 * For each side, the log of its chance; and, given its win, the chance of each number of its
 * ships left, and the mean survivors of both sides. A side that cannot win has only zeros.
 */
function fightBattle(rules, red, blue) {
  const finals = finalStates(rules, red, blue);
  const given = (colour, ships) => {
    const wins = finals.filter((end) => winner(rules, end.red, end.blue) === colour);
    const likeliest = Math.max(...wins.map((end) => end.logChance));
    const total = wins.reduce((sum, end) => sum + Math.exp(end.logChance - likeliest), 0);
    const logChance = likeliest + Math.log(total);
    const side = { logChance, left: new Array(ships + 1).fill(0), mean: { red: 0, blue: 0 } };
    for (const end of wins) {
      const chance = Math.exp(end.logChance - logChance);
      side.left[end[colour]] += chance;
      side.mean.red += chance * end.red;
      side.mean.blue += chance * end.blue;
    }
    return side;
  };
  return { red: given("red", red), blue: given("blue", blue) };
}

/** Red's chance at each state up to `size` a side, at [b * (size + 1) + r]. For shading only. */
function chanceTable(rules, size) {
  const decided = { red: 1, blue: 0, neither: NaN };
  const table = new Float32Array((size + 1) ** 2);
  for (let b = 0, i = 0; b <= size; b++) {
    for (let r = 0; r <= size; r++, i++) {
      const side = winner(rules, r, b);
      if (side) table[i] = decided[side];
      else table[i] = table[i - 1] + hitChance(rules, r, b) * (table[i - size - 1] - table[i - 1]);
    }
  }
  return table;
}

/** The states [red, blue] of one random battle, from the start to the end. */
function randomBattle(rules, red, blue) {
  const states = [[red, blue]];
  while (!winner(rules, red, blue)) {
    if (Math.random() < hitChance(rules, red, blue)) blue--;
    else red--;
    states.push([red, blue]);
  }
  return states;
}
