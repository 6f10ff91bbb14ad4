// The explorer page: read the form, fight the battle, and show the result.
"use strict";

(() => {
  const byId = (id) => document.getElementById(id);
  const form = document.querySelector("#battle form");
  const plane = new Plane(byId("plane-figure"), (red, blue) => {
    form.elements.red.value = red;
    form.elements.blue.value = blue;
    update({ steady: true });
    writeAddress(form);
  });

  function update({ address = { problems: [], notes: [] }, steady = false } = {}) {
    const { values, problems } = readForm(form);
    if (address.problems.length) problems.push(...address.problems, "Edit any box to carry on.");
    byId("problem").textContent = [...problems, ...address.notes].join(" ");
    byId("result").hidden = problems.length > 0;
    if (problems.length) return;

    const sides = fightBattle(values, values.red, values.blue);
    const decided = winner(values, values.red, values.blue) !== null;
    for (const [colour, other] of [["red", "blue"], ["blue", "red"]]) {
      const { logChance, left, mean } = sides[colour];
      const overall = Math.exp(logChance) * mean[colour] +
        Math.exp(sides[other].logChance) * sides[other].mean[colour];
      byId(`${colour}-chance`).innerHTML = chanceAsHtml(logChance, decided);
      byId(`${colour}-mean`).textContent = `${overall.toFixed(1)} ships left on average`;

      const canWin = logChance > -Infinity;
      const losers = mean[other] > 0 ? `, and ${other}\u00a0${mean[other].toFixed(1)}` : "";
      byId(`${colour}-given`).textContent = canWin
        ? `If ${colour} wins, it has ${mean[colour].toFixed(1)} ships left on average${losers}.`
        : `The battle is over before it starts: ${colour} has already lost.`;
      byId(`${colour}-chart`).hidden = !canWin;
      if (canWin) drawSurvivors(byId(`${colour}-chart`), colour, left);
    }
    plane.show(values, fewestLeft(values, sides), steady);
  }

  // The loser is never more than its deficit behind, unless it starts so.
  function fewestLeft({ red, blue, red_surrender, blue_surrender }, sides) {
    const losers = [[sides.red, blue_surrender], [sides.blue, red_surrender]].map(([winner, deficit]) => {
      const ships = winner.left.findIndex((chance) => chance * Math.exp(winner.logChance) > 1e-4);
      return ships < 0 ? Infinity : ships - deficit;
    });
    return Math.min(red, blue, ...losers);
  }

  // Only a battle that is over before it starts may show as 0% or 100%.
  function chanceAsHtml(logChance, decided) {
    const chance = Math.exp(logChance);
    if (decided) return `${100 * chance}%`;
    if (chance > 0.9999) return "over 99.99%";
    if (chance >= 1e-4) return `${(100 * chance).toPrecision(4)}%`;
    const zeros = -logChance / Math.LN10;
    const [digits, carry] = (10 ** (zeros % 1)).toExponential(2).split("e");
    const power = String(Math.floor(zeros) + Number(carry));
    const raised = power.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit]);
    return `1 in ${digits} × 10<b class="power">${raised}</b>`;
  }

  watchForm(form, () => {
    update();
    writeAddress(form);
  });
  const open = () => update({ address: readAddress(form) });
  addEventListener("popstate", open);
  open();
})();
