// A run that hennie recorded. There is no machine here: each step in a recording already names the state
// entered, the symbol written and the move. `recording.rs` describes the form. The files of this folder are
// joined into one script, of which this is the start.
"use strict";

/** @typedef {{segment: object, step: number, head: number, state: number, symbols: number[], visits: number[]}} Configuration */

/** A recording as a row of frames, one for each configuration that was kept. */
class Recording {
  /** @param {string} json */
  constructor(json) {
    Object.assign(this, JSON.parse(json));
    this.states = this.states.map(([phase, fields, highlighted, regions, hasWholeTables, folding]) => {
      return { phase, fields, highlighted, regions, hasWholeTables, folding };
    });
    const statesOf = (segment) => [segment.state, ...segment.steps.map(([state]) => state)];
    /** The machine's state in each frame. */
    this.stateAt = this.segments.flatMap(statesOf).map((state) => this.states[state]);
    /** The phase of each frame, as the number of its name. */
    this.phases = this.stateAt.map((state) => state.phase);
    this.lastFrame = this.phases.length - 1;
    /** The first frame after the steps that were left out, or Infinity if the middle was not left out. */
    this.frameAfterGap = this.segments.length > 1 ? this.segments[0].steps.length + 1 : Infinity;
  }

  /** The first frame of the segment that `frame` is in. A recording has one segment or two. */
  startOfSegment(frame) {
    return frame < this.frameAfterGap ? 0 : this.frameAfterGap;
  }

  /** @param {number} frame @returns {Configuration} */
  configuration(frame) {
    const segment = this.segments[frame < this.frameAfterGap ? 0 : 1];
    const stepsTaken = frame - this.startOfSegment(frame);
    const symbols = segment.cells.map(([symbol]) => symbol);
    const visits = segment.cells.map(([, count]) => count);
    let { head, state } = segment;
    for (const [next, written, move] of segment.steps.slice(0, stepsTaken)) {
      symbols[head - segment.first_cell] = written;
      visits[head - segment.first_cell] += 1;
      state = next;
      head += move;
    }
    return { segment, step: segment.first_step + stepsTaken, head, state, symbols, visits };
  }

  /**
   * The latest configuration up to `frame` whose state passes `test`, or undefined if there is none. The
   * search does not go back over steps that were left out.
   * @param {number} frame @param {(state: object) => boolean} test
   */
  latest(frame, test) {
    const first = this.startOfSegment(frame);
    for (let earlier = frame; earlier >= first; earlier--) {
      if (test(this.stateAt[earlier])) return this.configuration(earlier);
    }
    return undefined;
  }

  /**
   * What the cell at `position` holds on the track called `name`, or undefined if it has no such track.
   * @param {Configuration} now @param {number} position @param {string} name
   */
  content(now, position, name) {
    const tracks = this.symbols[now.symbols[position - now.segment.first_cell]] ?? [];
    for (const [track, content] of tracks) {
      if (this.texts[track] === name) return this.texts[content];
    }
    return undefined;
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
function element(tag, text, className = "") {
  const made = document.createElement(tag);
  made.className = className;
  made.textContent = text;
  return made;
}

/** @param {number} number */
function withCommas(number) {
  return number.toLocaleString("en");
}
