//! Draws a machine's run as a space-time diagram, in SVG.
//!
//! Time runs from left to right, and the tape from top to bottom. The *plot* shows where the head
//! is at each step. To its right, a bar chart shows how often each cell was visited.
//!
//! A run may take billions of steps, so the picture's size must not depend on the run's. Time is
//! therefore cut into a bounded number of equal *slices*, and only the range of positions that the
//! head covers in each slice is kept. If each slice is one step, the head's path is drawn as a
//! line. Otherwise it is drawn as the *band* that those ranges sweep out. In the same way, one bar
//! may stand for several neighbouring cells.
//!
//! Coordinates are in pixels from the plot's top left corner. `templates/diagram.svg` draws the
//! border and the labels around the plot, and so repeats [`PLOT_WIDTH`], [`PLOT_HEIGHT`] and
//! [`LONGEST_BAR`].

use std::ops::Range;

use askama::Template;
use itertools::Itertools;

use crate::construction::Built;
use crate::format::text::{escape_invisible, format_number};
use crate::format::words;
use crate::model::{Execution, Letter, Machine};

const PLOT_WIDTH: f64 = 720.0;
const PLOT_HEIGHT: f64 = 320.0;
/// The length of the bar of the most visited cell.
const LONGEST_BAR: f64 = 120.0;

/// The share of its cells' height that a bar fills. The rest is a gap between bars.
const BAR_THICKNESS: f64 = 0.9;
/// The most slices of time, which is two for each pixel. It must be even, as slices merge in pairs.
const MAX_SLICES: usize = 1440;
/// The most bars of visits.
const MAX_BARS: usize = 160;
/// The most cells that are labelled with their position.
const MAX_POSITION_LABELS: usize = 12;

/// A diagram that is laid out. It displays as an `<svg>` element.
#[derive(Template)]
#[template(path = "diagram.svg")]
struct SpaceTimeDiagram {
    title: String,
    /// The SVG `points` of the head's line, or of the outline of its band.
    head_points: String,
    /// Whether `head_points` outline a band.
    is_band: bool,
    /// The top of the shaded rectangle that covers the cells of the input word.
    word_top: f64,
    /// The height of that rectangle.
    word_height: f64,
    bars: Vec<VisitBar>,
    /// The labels of the tape's axis, each as its y and the position of a cell.
    position_labels: Vec<(f64, i64)>,
    /// The labels of the time axis, each as its x and a number of steps.
    time_labels: Vec<(f64, String)>,
    /// The most visits to any cell, which labels the end of the longest bar.
    max_visits: String,
}

/// One horizontal bar, whose length shows the most visits to any of the cells beside it.
struct VisitBar {
    top: f64,
    height: f64,
    length: f64,
}

/// Draws the run on `word` of the machine that a construction has `built`, without Lemma 1's visit
/// counters.
///
/// The run is followed for at most `max_steps` steps. The title has the construction's `name`, and
/// the word as `alphabet` spells it. The result is an `<svg>` element.
pub(crate) fn diagram(
    name: &str,
    built: &Built,
    word: &[Letter],
    alphabet: &[String],
    max_steps: u64,
) -> String {
    let title = format!("{} on {}", escape_invisible(name), words::show(word, alphabet));
    diagram_of_machine(title, &built.machine_without_counters, word, max_steps)
}

/// Draws the first `max_steps` steps of `machine` on `word`, as an `<svg>` element.
pub(super) fn diagram_of_machine(
    title: String,
    machine: &impl Machine,
    word: &[Letter],
    max_steps: u64,
) -> String {
    let mut execution = Execution::new(machine, word);
    let path = HeadPath::record(&mut execution, max_steps);
    let scale = DiagramScale { cells: execution.extent(), steps: execution.steps };

    let is_band = path.steps_per_slice > 1;
    let head_points = if is_band { path.band_outline(&scale) } else { path.line(&scale) };

    let visits = execution.extent().map(|position| execution.visits(position)).collect_vec();
    let max_visits = visits.iter().copied().max().unwrap_or(0);

    let diagram = SpaceTimeDiagram {
        title,
        head_points: head_points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).join(" "),
        is_band,
        // The word's first letter is on position 1.
        word_top: scale.top_of_cell(1),
        word_height: word.len() as f64 * scale.cell_height(),
        bars: visit_bars(&visits, max_visits, scale.cell_height()),
        position_labels: scale.position_labels(),
        time_labels: scale.time_labels(),
        max_visits: format_number(max_visits),
    };
    diagram.to_string()
}

/// Lays out the bar chart. `visits` has the count of each cell, from the top down.
fn visit_bars(visits: &[u64], max_visits: u64, cell_height: f64) -> Vec<VisitBar> {
    let cells_per_bar = visits.len().div_ceil(MAX_BARS);
    let mut bars = Vec::new();
    for (index, counts) in visits.chunks(cells_per_bar).enumerate() {
        let count = counts.iter().copied().max().unwrap_or(0);
        bars.push(VisitBar {
            top: (index * cells_per_bar) as f64 * cell_height,
            height: counts.len() as f64 * cell_height * BAR_THICKNESS,
            length: count as f64 * LONGEST_BAR / max_visits.max(1) as f64,
        });
    }
    bars
}

/// Maps a run's steps and tape positions to coordinates, so that the run fills the plot.
struct DiagramScale {
    /// The positions that held input or were under the head. There is always at least one.
    cells: Range<i64>,
    /// The number of steps that are drawn.
    steps: u64,
}

impl DiagramScale {
    fn cell_count(&self) -> usize {
        (self.cells.end - self.cells.start) as usize
    }

    fn cell_height(&self) -> f64 {
        PLOT_HEIGHT / self.cell_count() as f64
    }

    fn top_of_cell(&self, position: i64) -> f64 {
        (position - self.cells.start) as f64 * self.cell_height()
    }

    fn middle_of_cell(&self, position: i64) -> f64 {
        self.top_of_cell(position) + self.cell_height() / 2.0
    }

    /// The x of the moment after `step` steps.
    fn x_of_step(&self, step: f64) -> f64 {
        step * PLOT_WIDTH / self.steps.max(1) as f64
    }

    /// Labels evenly spaced cells. Each label is its y and the cell's position.
    fn position_labels(&self) -> Vec<(f64, i64)> {
        let positions = self.cells.clone().step_by(self.cell_count().div_ceil(MAX_POSITION_LABELS));
        positions.map(|position| (self.middle_of_cell(position), position)).collect()
    }

    /// Labels the run's start and the end of each of its quarters. Each label is its x and the
    /// number of steps taken by then.
    fn time_labels(&self) -> Vec<(f64, String)> {
        // This is `steps * quarter / 4`, in a form that cannot overflow.
        let steps = (0..=4).map(|quarter| self.steps / 4 * quarter + self.steps % 4 * quarter / 4);
        // In a run of fewer than four steps, some quarters end on the same step.
        steps.dedup().map(|step| (self.x_of_step(step as f64), format_number(step))).collect()
    }
}

/// The leftmost and the rightmost position of the head during one slice of time. The picture has
/// the tape's left end at its top.
#[derive(Clone, Copy)]
struct HeadRange {
    leftmost: i64,
    rightmost: i64,
}

impl HeadRange {
    /// The least range that covers both `self` and `other`.
    fn union(self, other: HeadRange) -> HeadRange {
        HeadRange {
            leftmost: self.leftmost.min(other.leftmost),
            rightmost: self.rightmost.max(other.rightmost),
        }
    }
}

/// Where the head was during a run, in at most [`MAX_SLICES`] slices of time.
struct HeadPath {
    slices: Vec<HeadRange>,
    /// The length of each slice but the last, which may be shorter. It is a power of two.
    steps_per_slice: u64,
}

impl HeadPath {
    /// Runs `execution` from its start until it halts or has taken `max_steps` steps.
    ///
    /// The length of the run is not known beforehand. So slices start as single steps, and whenever
    /// there is no room for another, neighbours merge in pairs and slices become twice as long.
    fn record<M: Machine>(execution: &mut Execution<M>, max_steps: u64) -> Self {
        let mut slices: Vec<HeadRange> = Vec::new();
        let mut steps_per_slice = 1;
        loop {
            if slices.len() == MAX_SLICES && execution.steps.is_multiple_of(steps_per_slice) {
                slices =
                    slices.iter().tuples().map(|(first, second)| first.union(*second)).collect();
                steps_per_slice *= 2;
            }

            let here =
                HeadRange { leftmost: execution.position(), rightmost: execution.position() };
            let starts_a_slice = execution.steps.is_multiple_of(steps_per_slice);
            if !starts_a_slice && let Some(current) = slices.last_mut() {
                *current = current.union(here);
            } else {
                slices.push(here);
            }

            if execution.steps == max_steps || execution.step().is_none() {
                return HeadPath { slices, steps_per_slice };
            }
        }
    }

    /// The x at which the slice numbered `index` begins.
    fn x_of_slice(&self, index: usize, scale: &DiagramScale) -> f64 {
        scale.x_of_step(index as f64 * self.steps_per_slice as f64).min(PLOT_WIDTH)
    }

    /// The points (x, y) of a line through the middle of each cell that the head was on. Each slice
    /// must be a single step.
    fn line(&self, scale: &DiagramScale) -> Vec<(f64, f64)> {
        let mut points = Vec::new();
        for (index, range) in self.slices.iter().enumerate() {
            points.push((self.x_of_slice(index, scale), scale.middle_of_cell(range.leftmost)));
        }
        points
    }

    /// The corners (x, y) of a polygon around the head's ranges. They go forwards in time along its
    /// upper edge, and then back along its lower edge.
    fn band_outline(&self, scale: &DiagramScale) -> Vec<(f64, f64)> {
        // With this inset, the band is half a cell thick where a range has only one cell.
        let inset = scale.cell_height() / 4.0;
        let mut points = Vec::new();
        for (index, range) in self.slices.iter().enumerate() {
            let top = scale.top_of_cell(range.leftmost);
            points.push((self.x_of_slice(index, scale), top + inset));
        }
        for (index, range) in self.slices.iter().enumerate().rev() {
            let bottom = scale.top_of_cell(range.rightmost + 1);
            points.push((self.x_of_slice(index, scale), bottom - inset));
        }
        points
    }
}
