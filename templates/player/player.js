// Plays back the runs that hennie recorded. There is no machine here: each step in a recording already
// names the state entered, the symbol written and the move. `recording.rs` describes the form.
"use strict";

/** @typedef {{segment: object, step: number, head: number, state: number, symbols: number[], visits: number[]}} Configuration */

/** A recording as a row of frames, one for each configuration that was kept. */
class Recording {
  /** @param {string} json */
  constructor(json) {
    Object.assign(this, JSON.parse(json));
    const statesOf = (segment) => [segment.state, ...segment.steps.map(([state]) => state)];
    /** The phase of each frame, as the number of its name. */
    this.phases = this.segments.flatMap(statesOf).map((state) => this.states[state][0]);
    this.lastFrame = this.phases.length - 1;
  }

  /** @param {number} frame @returns {Configuration} */
  configuration(frame) {
    let segments = this.segments;
    while (frame > segments[0].steps.length) {
      frame -= segments[0].steps.length + 1;
      segments = segments.slice(1);
    }
    const [segment] = segments;
    const symbols = segment.cells.map(([symbol]) => symbol);
    const visits = segment.cells.map(([, count]) => count);
    let { head, state } = segment;
    for (const [next, written, move] of segment.steps.slice(0, frame)) {
      symbols[head - segment.first_cell] = written;
      visits[head - segment.first_cell] += 1;
      state = next;
      head += move;
    }
    return { segment, step: segment.first_step + frame, head, state, symbols, visits };
  }

  /** The first frame of the next phase, or the last frame. @param {number} frame */
  nextPhase(frame) {
    const next = this.phases.findIndex((phase, at) => at > frame && phase !== this.phases[frame]);
    return next < 0 ? this.lastFrame : next;
  }

  /** The first frame of the phase that the frame before is in. @param {number} frame */
  previousPhase(frame) {
    return this.phases.findLastIndex((phase, at) => at < frame && phase !== this.phases[frame - 1]) + 1;
  }
}

/** Names from files are only ever set as text. @param {string} tag @param {string | number} text */
function element(tag, text) {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

/** The table that shows the cells around the head. */
class Tape {
  /** @param {HTMLTableElement} table @param {Recording} recording */
  constructor(table, recording) {
    Object.assign(this, { table, recording, centre: 0 });
  }

  /** @param {Configuration} now */
  show(now) {
    const { texts, tracks, symbols, states } = this.recording;
    const cells = this.cellsInView(now);
    const row = (name, kind, cellAt) => {
      const made = document.createElement("tr");
      made.className = kind;
      made.append(element("th", name));
      for (const position of cells) {
        const cell = cellAt(position, position - now.segment.first_cell);
        cell.classList.toggle("head", position === now.head);
        cell.classList.toggle("starts", cell.dataset.region !== made.lastChild.dataset.region);
        made.append(cell);
      }
      return made;
    };
    const trackCell = (track) => (position, index) => {
      const content = symbols[now.symbols[index]].find(([name]) => name === track);
      const cell = element("td", content ? texts[content[1]] : "");
      const offset = position - now.head;
      for (const [label, own, from, to] of content ? states[now.state][3] : []) {
        if (own !== track || offset < from || offset >= to) continue;
        cell.dataset.region = cell.title = texts[label];
      }
      return cell;
    };
    const most = now.visits.reduce((a, b) => Math.max(a, b), 1);
    const visitsCell = (_, index) => {
      const cell = element("td", now.visits[index]);
      cell.style.setProperty("--share", `${(100 * now.visits[index]) / most}%`);
      return cell;
    };
    this.table.replaceChildren(
      row("cell", "positions", (position) => element("td", position)),
      ...tracks.map((track) => row(texts[track], "track", trackCell(track))),
      row("visits", "visits", visitsCell),
    );
    this.scrollToHead();
  }

  /** The view moves only now and then, so that it is the head that is seen to move. @param {Configuration} now */
  cellsInView({ segment, head }) {
    const { reach } = this.recording;
    if (Math.abs(head - this.centre) > reach) this.centre = head;
    const first = Math.max(segment.first_cell, this.centre - 2 * reach);
    const end = Math.min(segment.first_cell + segment.cells.length, this.centre + 2 * reach + 1);
    return Array.from({ length: end - first }, (_, index) => first + index);
  }

  scrollToHead() {
    const scroller = this.table.parentElement;
    const head = this.table.querySelector(".head").getBoundingClientRect();
    const left = this.table.querySelector("th").getBoundingClientRect().right;
    const { right } = scroller.getBoundingClientRect();
    if (head.left < left || head.right > right) scroller.scrollLeft += head.left - (left + right) / 2;
  }
}

const KEYS = {
  ArrowLeft: "back", ArrowRight: "step", " ": "play", Home: "start", End: "end",
  p: "previousPhase", P: "previousPhase", n: "nextPhase", N: "nextPhase",
};

/** One run with its controls. */
class Player {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.recording = new Recording(root.dataset.recording);
    this.tape = new Tape(root.querySelector(".tape"), this.recording);
    this.slider = root.querySelector("input");
    this.slider.max = this.recording.lastFrame;
    this.slider.addEventListener("input", () => this.goTo(this.slider.valueAsNumber));
    for (const button of root.querySelectorAll("button")) {
      button.addEventListener("click", () => this.perform(button.dataset.action));
    }
    // In a report the keys also scroll the page, so only the player that has the focus takes them.
    const scope = root.closest(".only-run") ? document : root;
    scope.addEventListener("keydown", (event) => this.press(event));
    this.goTo(0);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const belongsToTarget = event.target.matches(event.key === " " ? "button, summary, select" : "select");
    if (!Object.hasOwn(KEYS, event.key) || belongsToTarget) return;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.perform(KEYS[event.key]);
  }

  /** @param {string} action */
  perform(action) {
    const { recording, frame } = this;
    const actions = {
      back: () => this.goTo(frame - 1),
      step: () => this.goTo(frame + 1),
      start: () => this.goTo(0),
      end: () => this.goTo(recording.lastFrame),
      previousPhase: () => this.goTo(recording.previousPhase(frame)),
      nextPhase: () => this.goTo(recording.nextPhase(frame)),
      play: () => (this.animation ? this.pause() : this.play()),
    };
    actions[action]();
  }

  /** @param {number} frame */
  goTo(frame) {
    this.pause();
    this.show(frame);
  }

  play() {
    if (this.frame === this.recording.lastFrame) this.show(0);
    let [before, owed] = [performance.now(), 0];
    const advance = () => {
      const now = performance.now();
      owed += ((now - before) / 1000) * this.root.querySelector("select").value;
      before = now;
      if (owed >= 1) this.show(this.frame + Math.floor(owed));
      owed %= 1;
      if (this.frame === this.recording.lastFrame) this.pause();
      else this.animation = requestAnimationFrame(advance);
    };
    this.root.querySelector(".primary").textContent = "Pause";
    advance();
  }

  pause() {
    cancelAnimationFrame(this.animation);
    this.animation = undefined;
    this.root.querySelector(".primary").textContent = "Play";
  }

  /** @param {number} frame */
  show(frame) {
    const { root, recording } = this;
    this.frame = this.slider.value = Math.max(0, Math.min(frame, recording.lastFrame));
    const now = recording.configuration(this.frame);
    this.tape.show(now);

    const [phase, fields, marked] = recording.states[now.state];
    const field = ([name, value]) => [element("dt", recording.texts[name]), element("dd", recording.texts[value])];
    root.querySelector(".phase").textContent = recording.texts[phase];
    root.querySelector(".fields").replaceChildren(...fields.flatMap(field));
    for (const state of root.querySelectorAll("[data-state]")) {
      state.classList.toggle("marked", marked.some((name) => recording.texts[name] === state.dataset.state));
    }

    const all = Number(root.dataset.steps);
    const counter = `step ${now.step.toLocaleString("en")} of ${all.toLocaleString("en")}`;
    root.querySelector("output").textContent = counter;
    this.slider.setAttribute("aria-valuetext", counter);
    root.classList.toggle("ended", now.step === all);
  }
}

for (const root of document.querySelectorAll(".player")) new Player(root);
