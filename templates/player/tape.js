// The table that shows the cells around the head, with a row for each track.

class Tape {
  /** @param {HTMLTableElement} table @param {Recording} recording */
  constructor(table, recording) {
    Object.assign(this, { table, recording, centre: 0 });
    const regions = recording.states.flatMap((state) => state.regions);
    /** The names of the tracks that hold bits, as they are without any fold. */
    this.tracksWithBits = [...new Set(regions.map(([, track]) => recording.texts[track]))];
  }

  /** @param {Configuration} now @param {Bit[]} bits the cells to label with their regions and states */
  show(now, bits) {
    const { texts, tracks } = this.recording;
    const positions = this.cellsInView(now);
    const inView = bits.filter((bit) => bit.position >= positions[0] && bit.position <= positions.at(-1));
    const bitAt = new Map(inView.map((bit) => [`${bit.position} ${bit.track}`, bit]));

    const rows = [tapeRow("cell", "positions", now, positions, (position) => element("td", position))];
    for (const track of tracks.map((name) => texts[name])) {
      // A row that can hold bits needs room for the names of their states.
      const kind = this.tracksWithBits.some((name) => track.endsWith(name)) ? "bits" : "";
      const cellAt = (position) => {
        return this.trackCell(this.recording.content(now, position, track), bitAt.get(`${position} ${track}`));
      };
      rows.push(tapeRow(track, kind, now, positions, cellAt));
    }
    const mostVisits = now.visits.reduce((a, b) => Math.max(a, b), 1);
    const visitsAt = (position) => visitsCell(now.visits[position - now.segment.first_cell], mostVisits);
    rows.push(tapeRow("visits", "visits", now, positions, visitsAt));

    this.table.replaceChildren(...rows);
    this.scrollToHead();
  }

  /**
   * One track of one cell. The style sheet shows its `data-region` and its `data-states`.
   * @param {string | undefined} content @param {Bit | undefined} bit
   */
  trackCell(content, bit) {
    const cell = element("td", content ?? "");
    if (content === undefined || bit === undefined) return cell;
    const { automaton_states: names, short_names: shortNames } = this.recording;
    cell.dataset.region = bit.region;
    cell.dataset.states = bit.states.map((state) => shortNames[state]).join("\n→");
    cell.title = `${bit.states.map((state) => names[state]).join(" → ")} in ${bit.region}`;
    return cell;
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

/**
 * A row of the class `kind` with the heading `name`, and the cell that `cellAt` makes for each of `positions`.
 * @param {Configuration} now @param {number[]} positions @param {(position: number) => HTMLElement} cellAt
 */
function tapeRow(name, kind, now, positions, cellAt) {
  const row = element("tr", "", kind);
  row.append(element("th", name));
  for (const position of positions) {
    const cell = cellAt(position);
    cell.classList.toggle("head", position === now.head);
    cell.classList.toggle("starts-a-region", cell.dataset.region !== row.lastChild.dataset.region);
    row.append(cell);
  }
  return row;
}

/** A count of visits, on a bar that shows its share of the `most`. @param {number} visits @param {number} most */
function visitsCell(visits, most) {
  const cell = element("td", visits);
  cell.style.setProperty("--share", `${(100 * visits) / most}%`);
  return cell;
}
