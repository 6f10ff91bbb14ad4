// The plane of (red, blue): red's chance, the lines where a side has lost, and random battles.
"use strict";

class Plane {
  static SIZES = [6, 8, 10, 15, 20, 30, 40, 60, 80, 100, 150, 200, 300, 400, 600, 800, MOST_SHIPS];
  static WALKS = 5;

  /** A path that a round cap makes a dot. WebKit would scale the cap of one with no length. */
  static dot = (state) => `M${state}h.001`;

  /** `moved(red, blue)` is called when the reader picks a new start. */
  constructor(figure, moved) {
    this.part = (selector) => figure.querySelector(selector);
    this.moved = moved;
    const area = this.part("#plane");
    area.addEventListener("click", (event) => event.detail && this.point(event));
    area.addEventListener("pointerdown", (event) => area.setPointerCapture(event.pointerId));
    area.addEventListener("pointermove", (event) => {
      const dragging = event.buttons === 1 && area.hasPointerCapture(event.pointerId);
      if (dragging && event.pointerType === "mouse") this.point(event); // a finger scrolls the page
    });
    area.addEventListener("keydown", (event) => this.press(event));
    this.part("button").addEventListener("click", () => this.walk());
    new MutationObserver(() => this.battle && this.shade()).observe(document.documentElement, {
      attributeFilter: ["data-theme"],
    });
  }

  /**
   * No likely battle leaves a side with under `fewest` ships.
   * With `steady`, the axes change only if the start has left them.
   */
  show(battle, fewest, steady) {
    const { red, blue, ...rules } = (this.battle = battle);
    const most = Math.max(red, blue);
    if (!steady || most > this.high || Math.min(red, blue) < this.low) this.fit(fewest, most);
    const backdrop = [this.low, this.high, ...Object.values(rules)].join();
    if (backdrop !== this.backdrop) {
      this.backdrop = backdrop;
      this.shade();
      this.drawFrame();
    }
    for (const dot of [".halo", ".start"]) this.part(dot).setAttribute("d", Plane.dot([red, blue]));
    this.part("#plane").setAttribute(
      "aria-label",
      `The start: ${red} red ships against ${blue} blue. The arrow keys move it.`,
    );
    this.walk();
  }

  // Both axes run from low to high: from zero, unless the battle would be lost in so large a plane.
  fit(fewest, most) {
    const roundUp = (ships) => Plane.SIZES.find((size) => size >= ships) ?? MOST_SHIPS;
    const [whole, close] = [roundUp(1.15 * most), roundUp(Math.max(20, 1.2 * (most - fewest)))];
    this.high = 3 * close > whole ? whole : Math.min(most + Math.round(close / 7), MOST_SHIPS);
    this.low = 3 * close > whole ? 0 : this.high - close;
  }

  // One pixel to a state: clear at even odds, and deepening towards the favourite's colour.
  shade() {
    const { low, high } = this;
    const canvas = this.part("canvas");
    canvas.width = canvas.height = high - low + 1;
    const context = canvas.getContext("2d", { willReadFrequently: true });
    const [red, blue] = ["--red-fleet", "--blue-fleet"].map((name) => {
      context.fillStyle = getComputedStyle(canvas).getPropertyValue(name);
      context.fillRect(0, 0, 1, 1);
      return context.getImageData(0, 0, 1, 1).data;
    });
    const image = context.createImageData(high + 1, high + 1);
    const [pixels, chances] = [image.data, chanceTable(this.battle, high)];
    for (let i = 0; i < chances.length; i++) {
      const colour = chances[i] > 0.5 ? red : blue;
      for (let channel = 0; channel < 3; channel++) pixels[4 * i + channel] = colour[channel];
      pixels[4 * i + 3] = 255 * Math.abs(2 * chances[i] - 1);
    }
    context.putImageData(image, -low, -low);
  }

  drawFrame() {
    const { red_breakpoint: redBreak, blue_breakpoint: blueBreak, red_surrender, blue_surrender } = this.battle;
    const [origin, edge] = [this.low - 0.5, this.high + 0.5];
    const viewBox = [origin, origin, edge - origin, edge - origin].join(" ");
    for (const layer of [".frame", ".action"]) this.part(layer).setAttribute("viewBox", viewBox);
    for (const axis of [".across", ".up"]) drawAxis(this.part(axis), origin, edge, 7, 1);

    // As [the winner's ships, the most with which the loser has lost].
    const line = (winnerBreak, loserBreak, deficit) => {
      const first = winnerBreak + 0.5;
      const bend = Math.max(first, Math.min(loserBreak + deficit, edge));
      const along = [first, bend, Math.max(first, edge)];
      return along.map((ships) => [ships, Math.max(loserBreak, ships - deficit)]);
    };
    const redLost = line(blueBreak, redBreak, red_surrender).map((point) => point.reverse());
    this.part("polyline.red-lost").setAttribute("points", redLost.join(" "));
    this.part("polyline.blue-lost").setAttribute("points", line(redBreak, blueBreak, blue_surrender).join(" "));
    this.part("path.void").setAttribute("d", `M-1 -1H${redBreak + 0.5}V${blueBreak + 0.5}H-1Z`);
  }

  walk() {
    const { battle } = this;
    const fight = () => randomBattle(battle, battle.red, battle.blue);
    const walks = Array.from({ length: Plane.WALKS }, fight);
    const group = this.part(".walks");
    // The walks are set a little apart, so that shared steps show.
    group.innerHTML = walks
      .map((states, i) => {
        const shift = 0.05 * (i - (Plane.WALKS - 1) / 2);
        const colour = winner(battle, ...states.at(-1));
        return `<g class="${colour}" transform="translate(${shift} ${-shift})"><polyline/><path/></g>`;
      })
      .join("");

    const losses = Math.max(...walks.map((states) => states.length - 1));
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const [began, duration] = [performance.now(), Math.min(200 * losses, 2000)];
    const frame = () => {
      const done = still || !losses ? 1 : (performance.now() - began) / duration;
      walks.forEach((states, i) => {
        const [trail, head] = group.children[i].children;
        const walked = states.slice(0, 1 + Math.floor(done * losses));
        trail.setAttribute("points", walked.join(" "));
        head.setAttribute("d", Plane.dot(walked.at(-1)));
        head.classList.toggle("ended", walked.length === states.length);
      });
      if (done < 1) this.nextFrame = requestAnimationFrame(frame);
    };
    cancelAnimationFrame(this.nextFrame);
    frame();
  }

  point({ clientX, clientY }) {
    const { left, bottom, width, height } = this.part("canvas").getBoundingClientRect();
    const span = this.high - this.low;
    const ships = (part) => this.low + Math.max(0, Math.min(span, Math.floor(part * (span + 1))));
    this.move(ships((clientX - left) / width), ships((bottom - clientY) / height));
  }

  press(event) {
    const steps = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
    const step = steps[event.key];
    if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation(); // or the theme would turn the page
    const stride = event.shiftKey ? 10 : 1;
    this.move(this.battle.red + stride * step[0], this.battle.blue + stride * step[1]);
  }

  move(...start) {
    const [red, blue] = start.map((ships) => Math.max(1, Math.min(ships, MOST_SHIPS)));
    const isNew = red !== this.battle.red || blue !== this.battle.blue;
    if (isNew && winner(this.battle, red, blue) !== "neither") this.moved(red, blue);
  }
}
