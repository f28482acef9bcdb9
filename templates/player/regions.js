// Which bit of the tape stands for which of the automaton's states.
//
// A *region* is a row of bits such as γ or τ. The machine's state says where each region starts, counted from
// the head. It counts on the *unfolded* tape, which has blanks on both sides of the word. A machine with
// end-markers keeps those blanks on further tracks of the word's own cells, so each bit is looked up there.
// `Folding` in view.rs has the terms.

/** @typedef {{region: string, states: number[], position: number, track: string}} Bit */

/** The head's position on the unfolded tape. @param {Recording} recording @param {Configuration} now */
function unfoldedHead(recording, now) {
  const [side, crease, isFar] = recording.states[now.state].folding ?? [];
  if (side === "R") return 2 * recording.word_length + 1 - now.head;
  if (side === "L") return 1 - (isFar ? 2 * crease - now.head : now.head);
  return now.head;
}

/**
 * The real cell that holds the unfolded tape's cell at `position`, and what the names of its tracks start with.
 * @param {Recording} recording @param {Array | null} folding @param {number} position
 * @returns {[number, string]}
 */
function foldedCell(recording, folding, position) {
  const length = recording.word_length;
  if (!folding || (position >= 1 && position <= length)) return [position, ""];
  if (position > length) return [2 * length + 1 - position, "fold R "];
  const [, crease] = folding;
  const distance = 1 - position;
  if (crease > 0 && distance > crease) return [2 * crease - distance, "fold L far "];
  return [distance, "fold L "];
}

/**
 * Each bit of the regions that the machine's state names, with its one or two states and its real place.
 * @param {Recording} recording @param {Configuration} now @returns {Bit[]}
 */
function bitsOfRegions(recording, now) {
  const { regions, folding } = recording.states[now.state];
  const n = recording.automaton_states.length;
  const head = unfoldedHead(recording, now);
  const bits = [];
  for (const [label, track, start, hasPairs] of regions) {
    for (let index = 0; index < (hasPairs ? n * n : n); index++) {
      const [position, prefix] = foldedCell(recording, folding, head + start + index);
      const states = hasPairs ? [Math.floor(index / n), index % n] : [index];
      bits.push({ region: recording.texts[label], states, position, track: prefix + recording.texts[track] });
    }
  }
  return bits;
}
