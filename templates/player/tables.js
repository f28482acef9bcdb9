// The panel that shows γ as a set of states, and τ as a table. Both are read off the recorded tape, at the
// latest step at which they were whole.

/** The most states for which τ is shown. A larger table could not be taken in. */
const MOST_STATES_OF_A_TABLE = 16;

class TablesPanel {
  /** @param {HTMLElement} panel @param {Recording} recording */
  constructor(panel, recording) {
    Object.assign(this, { panel, recording });
    panel.hidden = !recording.states.some((state) => state.hasWholeTables);
  }

  /** @param {number} frame */
  show(frame) {
    const whole = this.recording.latest(frame, (state) => state.hasWholeTables);
    const gamma = whole && this.members(whole, "γ");
    if (!gamma) {
      this.panel.replaceChildren(element("p", "γ appears here once all its bits are written and recorded.", "caption"));
      return;
    }

    const names = this.recording.automaton_states;
    const caption = element("p", `On the tape at step ${withCommas(whole.step)}`, "caption");
    const set = element("p", `γ = {${gamma.map(([state]) => names[state]).join(", ")}}`, "gamma");
    this.panel.replaceChildren(caption, set);
    const tau = this.members(whole, "τ");
    if (tau === undefined) return;
    if (names.length <= MOST_STATES_OF_A_TABLE) this.panel.append(this.tauTable(tau));
    else this.panel.append(element("p", `τ has ${withCommas(tau.length)} pairs, and is too large to show.`, "caption"));
  }

  /**
   * The states or the pairs whose bits are set in `region`. It is undefined if the machine has no such region,
   * or if one of its bits is not on the recorded tape.
   * @param {Configuration} now @param {string} region @returns {number[][] | undefined}
   */
  members(now, region) {
    const bits = bitsOfRegions(this.recording, now).filter((bit) => bit.region === region);
    const values = bits.map((bit) => this.recording.content(now, bit.position, bit.track));
    if (bits.length === 0 || values.includes(undefined)) return undefined;
    return bits.filter((_, index) => values[index] === "1").map((bit) => bit.states);
  }

  /** A table with a row for each p and a column for each q, and a 1 for each of `pairs`. @param {number[][]} pairs */
  tauTable(pairs) {
    const names = this.recording.short_names;
    const table = element("table", "", "tau");
    table.insertRow().append(element("th", "τ"), ...names.map((name) => element("th", `→${name}`)));
    for (const [p, name] of names.entries()) {
      const has = (q) => pairs.some((pair) => pair[0] === p && pair[1] === q);
      table.insertRow().append(element("th", name), ...names.map((_, q) => element("td", has(q) ? "1" : "·")));
    }
    const scroller = element("div", "", "scroll");
    scroller.append(table);
    return scroller;
  }
}
