// One run with its buttons, its slider and its keys.

const KEYS = {
  ArrowLeft: "back", ArrowRight: "step", " ": "play", Home: "start", End: "end",
  p: "previousPhase", P: "previousPhase", n: "nextPhase", N: "nextPhase",
};

class Player {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.recording = new Recording(root.dataset.recording);
    this.tape = new Tape(root.querySelector(".tape"), this.recording);
    this.tables = new TablesPanel(root.querySelector(".tables"), this.recording);
    this.allSteps = Number(root.dataset.steps);
    this.slider = root.querySelector("input");
    this.slider.max = this.recording.lastFrame;
    this.slider.addEventListener("input", () => this.goTo(this.slider.valueAsNumber));
    for (const button of root.querySelectorAll("button")) {
      button.addEventListener("click", (event) => this.click(event));
    }
    this.markGap();
    // In a report the keys also scroll the page, so only the player that has the focus takes them.
    const scope = root.closest(".only-run") ? document : root;
    scope.addEventListener("keydown", (event) => this.press(event));
    this.goTo(0);
  }

  /** Marks the place on the slider at which steps are left out, if there is one. */
  markGap() {
    const { frameAfterGap, lastFrame, segments } = this.recording;
    if (frameAfterGap === Infinity) return;
    this.stepsLeftOut = `${withCommas(segments[1].first_step - segments[0].steps.length)} steps are left out`;
    const mark = this.root.querySelector(".gap");
    mark.textContent = this.stepsLeftOut;
    mark.style.left = `${(100 * frameAfterGap) / lastFrame}%`;
    mark.hidden = false;
  }

  /** @param {MouseEvent} event */
  click(event) {
    this.perform(event.currentTarget.dataset.action);
    // A button that kept the focus after a click would take the space bar for itself. One that was pressed by a
    // key, which counts no clicks, keeps it.
    if (event.detail > 0) this.root.focus({ preventScroll: true });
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
    // Playing stops before any steps that are left out, so that the jump over them cannot be missed.
    const { frameAfterGap, lastFrame } = this.recording;
    const frameBeforeGap = Math.min(frameAfterGap - 1, lastFrame);
    const stop = this.frame < frameBeforeGap ? frameBeforeGap : lastFrame;
    let [before, owed] = [performance.now(), 0];
    const advance = () => {
      const now = performance.now();
      owed += ((now - before) / 1000) * this.root.querySelector("select").value;
      before = now;
      if (owed >= 1) this.show(Math.min(this.frame + Math.floor(owed), stop));
      owed %= 1;
      if (this.frame === stop) this.pause();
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
    // Some of the machine's states do not record where on the tape its tables lie. In such a state,
    // the tables are marked where the latest state that does record it had them.
    const withRegions = recording.latest(this.frame, (state) => state.regions.length > 0);
    this.tape.show(now, withRegions ? bitsOfRegions(recording, withRegions) : []);
    this.tables.show(this.frame);

    const { phase, fields, highlighted } = recording.states[now.state];
    const field = ([name, value]) => [element("dt", recording.texts[name]), element("dd", recording.texts[value])];
    root.querySelector(".phase").textContent = recording.texts[phase];
    root.querySelector(".fields").replaceChildren(...fields.flatMap(field));
    const names = highlighted.map((name) => recording.texts[name]);
    for (const state of root.querySelectorAll("[data-state]")) {
      state.classList.toggle("marked", names.includes(state.dataset.state));
    }

    const counter = `step ${withCommas(now.step)} of ${withCommas(this.allSteps)}`;
    root.querySelector("output").textContent = counter;
    this.slider.setAttribute("aria-valuetext", counter);
    root.querySelector(".status").textContent = this.status(now.step);
  }

  /** What the reader must know at this `step`: how the run ends, or that the page lacks some steps here. */
  status(step) {
    const { frameAfterGap, lastFrame } = this.recording;
    if (step === this.allSteps) return this.root.dataset.ending;
    if (this.frame === lastFrame) return "The later steps are left out.";
    if (this.frame === frameAfterGap - 1) return `After this step, ${this.stepsLeftOut}.`;
    if (this.frame === frameAfterGap) return `Before this step, ${this.stepsLeftOut}.`;
    return "";
  }
}

for (const root of document.querySelectorAll(".player")) new Player(root);
