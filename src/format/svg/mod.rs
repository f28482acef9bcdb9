//! Drawing a small state diagram as SVG, for a web page or as a file of its own.
//!
//! This module computes where everything goes, and `templates/drawing.html` prints the elements.
//! The layout is simple, and so suits only a few states: they lie on one big circle, the *ring*,
//! whose centre is the origin, and the first initial state is on its left. A loop and the *entry
//! arrow*, which marks an initial state, lie outside the ring. An arrow between two states is a
//! curve that bends a little to its left. A name that is too long for its state's circle is cut
//! short there, and a *key* below the ring spells it out.
//!
//! [`geometry`] has the points and the curves, and [`labels`] keeps the arrows' labels apart.

mod geometry;
mod labels;

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;

use askama::Template;
use itertools::Itertools;

use super::state_diagram::StateDiagram;
use super::text::{
    LONGEST_NAME, SHORT_NAME_LENGTH, distinct_short_names, escape_invisible, shortened,
};
use crate::model::{Document, State};
use geometry::{DrawingPoint, QuadraticCurve, Rectangle};
use labels::{ArrowLabel, CHARACTER_WIDTH, LINE_HEIGHT, place_labels};

/// The most states that a drawing on a web page may have.
const MOST_STATES: usize = 10;
/// The most transitions that a drawing on a web page may have.
const MOST_TRANSITIONS: usize = 60;

/// The radius of the circle that stands for a state. The template has the same number.
const STATE_RADIUS: f64 = 20.0;
/// The most characters of a name that the key shows.
const LONGEST_NAME_IN_THE_KEY: usize = 40;
/// The most characters of a transition's text that are shown.
const LONGEST_TRANSITION: usize = 20;

/// A state diagram that is laid out. Its `Display` is the `<svg>` element.
#[derive(Template)]
#[template(path = "drawing.html")]
pub(crate) struct SvgDrawing {
    /// Whether the drawing is a file of its own. It must then hold the styles and the arrowhead,
    /// which a web page would otherwise supply.
    is_a_file: bool,
    /// The rectangle that holds all that is drawn.
    view_box: Rectangle,
    states: Vec<SvgState>,
    /// The paths of the entry arrows.
    entries: Vec<String>,
    arrows: Vec<SvgArrow>,
    /// A line for each name that is cut short in its circle.
    key: Vec<String>,
    /// The top left corner of the key.
    key_at: DrawingPoint,
    /// The source and the target of each arrow that is to stand out.
    emphasized: BTreeSet<(State, State)>,
}

struct SvgState {
    centre: DrawingPoint,
    /// The name for the tooltip, by which a page's script also finds the state.
    name: String,
    /// The name for the inside of the circle.
    short_name: String,
    is_final: bool,
}

/// The arrow for all the transitions from one state to another, or to itself.
struct SvgArrow {
    /// The source and the target.
    ends: (State, State),
    /// The line of the arrow, in the language of the attribute `d` of a `<path>`.
    path: String,
    label: ArrowLabel,
}

impl SvgDrawing {
    /// The drawing of `input` for a web page. It is `None` if `input` is of a type that has no
    /// state diagram, or if the drawing would be too crowded to read.
    pub fn of(input: &Document) -> Option<Self> {
        if input.states() > MOST_STATES || input.transitions() > MOST_TRANSITIONS {
            return None;
        }
        StateDiagram::of(input).map(|diagram| SvgDrawing::lay_out(&diagram))
    }

    /// The same drawing, in which the arrows between neighbours in `states` stand out.
    #[must_use]
    pub fn emphasizing_path(self, states: impl Iterator<Item = State>) -> Self {
        SvgDrawing { emphasized: states.tuple_windows().collect(), ..self }
    }

    /// The text of an SVG file for `diagram`. The caller decides how large a diagram may be.
    pub fn file_text(diagram: &StateDiagram) -> String {
        let drawing = SvgDrawing { is_a_file: true, ..SvgDrawing::lay_out(diagram) };
        format!("{drawing}\n")
    }

    fn lay_out(diagram: &StateDiagram) -> Self {
        let states = place_states(diagram);
        // A state's angle on the ring is also the direction from that state away from the ring.
        let entries = diagram.initial.iter();
        let entries = entries.map(|&state| entry_path(states[state].centre, diagram.angle(state)));
        let entries = entries.collect();
        let arrows = place_arrows(diagram, &states);

        let mut view_box = room_of_the_ring(&states, &arrows);
        let key = key_lines(diagram, &states);
        let key_at = DrawingPoint { x: view_box.left, y: view_box.bottom() };
        if let Some(longest) = key.iter().map(|line| line.chars().count()).max() {
            view_box.width = view_box.width.max(CHARACTER_WIDTH * longest as f64);
            view_box.height += LINE_HEIGHT * (key.len() + 1) as f64;
        }

        let emphasized = BTreeSet::new();
        SvgDrawing { is_a_file: false, view_box, states, entries, arrows, key, key_at, emphasized }
    }
}

/// Spreads the states evenly on the ring. A lone state lies at the origin.
fn place_states(diagram: &StateDiagram) -> Vec<SvgState> {
    const BASE_RING_RADIUS: f64 = 30.0;
    const RING_RADIUS_PER_STATE: f64 = 18.0;

    let n = diagram.states.len();
    let ring_radius =
        if n == 1 { 0.0 } else { BASE_RING_RADIUS + RING_RADIUS_PER_STATE * n as f64 };
    let short_names = distinct_short_names(&diagram.states, SHORT_NAME_LENGTH);
    let mut states = Vec::new();
    for (state, short_name) in short_names.into_iter().enumerate() {
        states.push(SvgState {
            centre: DrawingPoint::ORIGIN.moved(diagram.angle(state), ring_radius),
            name: shortened(&diagram.states[state], LONGEST_NAME).into_owned(),
            short_name,
            is_final: diagram.finals[state],
        });
    }
    states
}

/// A line such as "w…or a: waiting for a" for each of `states` whose name is cut short.
fn key_lines(diagram: &StateDiagram, states: &[SvgState]) -> Vec<String> {
    let longer_names = distinct_short_names(&diagram.states, LONGEST_NAME_IN_THE_KEY);
    let mut lines = Vec::new();
    for ((state, name), longer_name) in states.iter().zip(&diagram.states).zip(longer_names) {
        if state.short_name != escape_invisible(name) {
            lines.push(format!("{}: {longer_name}", state.short_name));
        }
    }
    lines
}

/// Lays out the loops, and then the arrows between two states, whose labels give way to those of
/// the loops.
fn place_arrows(diagram: &StateDiagram, states: &[SvgState]) -> Vec<SvgArrow> {
    /// The angle by which the loop of an initial state is turned, to keep clear of the entry arrow.
    const TURN_PAST_THE_ENTRY_ARROW: f64 = 0.34 * PI;

    let all_texts = diagram.arrows.values().flatten().unique().cloned().collect_vec();
    let short_texts: BTreeMap<_, _> =
        all_texts.iter().zip(distinct_short_names(&all_texts, LONGEST_TRANSITION)).collect();

    let mut arrows = Vec::new();
    let mut ends_of_curves = Vec::new();
    let mut curves = Vec::new();
    for (&(from, to), texts) in &diagram.arrows {
        let texts = texts.iter().map(|text| short_texts[text].clone()).collect_vec();
        if from == to {
            let mut direction = diagram.angle(from);
            if diagram.initial.contains(&from) {
                direction += TURN_PAST_THE_ENTRY_ARROW;
            }
            arrows.push(loop_arrow(from, states[from].centre, direction, &texts));
        } else {
            ends_of_curves.push((from, to));
            curves.push((curve_between(states[from].centre, states[to].centre), texts));
        }
    }

    let diameter = 2.0 * STATE_RADIUS;
    let circles = states.iter().map(|state| Rectangle::around(state.centre, diameter, diameter));
    let taken = circles.chain(arrows.iter().map(|arrow| arrow.label.bounds)).collect();
    let labels = place_labels(&curves, taken);
    for (ends, (curve, _texts), label) in itertools::izip!(ends_of_curves, curves, labels) {
        arrows.push(SvgArrow { ends, path: curve.to_string(), label });
    }
    arrows
}

/// The path of the entry arrow of the state at `centre`. It comes in from the side in `direction`.
fn entry_path(centre: DrawingPoint, direction: f64) -> String {
    /// How far from the state's centre the arrow starts.
    const START_DISTANCE: f64 = 55.0;

    let start = centre.moved(direction, START_DISTANCE);
    let end = centre.moved(direction, STATE_RADIUS);
    format!("M{start}L{end}")
}

/// A loop on `state`, which lies at `centre`, on the side in `direction`. It is a cubic Bézier
/// curve.
fn loop_arrow(state: State, centre: DrawingPoint, direction: f64, texts: &[String]) -> SvgArrow {
    /// The angle between `direction` and each end of the loop, seen from the state's centre.
    const END_ANGLE: f64 = 0.45;
    /// The angle between `direction` and each control point of the curve.
    const CONTROL_ANGLE: f64 = 0.5;
    /// How far from the state's centre the control points are.
    const CONTROL_DISTANCE: f64 = 72.0;
    /// How far from the state's centre the label begins.
    const LABEL_DISTANCE: f64 = 60.0;

    let start = centre.moved(direction - END_ANGLE, STATE_RADIUS);
    let first_control = centre.moved(direction - CONTROL_ANGLE, CONTROL_DISTANCE);
    let second_control = centre.moved(direction + CONTROL_ANGLE, CONTROL_DISTANCE);
    let end = centre.moved(direction + END_ANGLE, STATE_RADIUS);
    let path = format!("M{start}C{first_control} {second_control} {end}");
    let label = ArrowLabel::beyond(centre.moved(direction, LABEL_DISTANCE), direction, texts);
    SvgArrow { ends: (state, state), path, label }
}

/// The curve between the states whose centres are `from` and `to`. It bends to its left, and so
/// keeps clear of any arrow the other way.
fn curve_between(from: DrawingPoint, to: DrawingPoint) -> QuadraticCurve {
    /// The angle between the straight line and each end of the arrow, seen from the centre of
    /// the state at that end.
    const END_ANGLE: f64 = 0.3;
    /// How far to the left of the straight line the control point of the curve is.
    const CONTROL_DISTANCE: f64 = 30.0;

    let forwards = (to.y - from.y).atan2(to.x - from.x);
    let leftwards = forwards - PI / 2.0;
    QuadraticCurve {
        start: from.moved(forwards - END_ANGLE, STATE_RADIUS),
        control: from.towards(to, 0.5).moved(leftwards, CONTROL_DISTANCE),
        end: to.moved(forwards + PI + END_ANGLE, STATE_RADIUS),
    }
}

/// The smallest rectangle around the states and the labels, with a margin.
fn room_of_the_ring(states: &[SvgState], arrows: &[SvgArrow]) -> Rectangle {
    /// The side of the square that is kept free around each state. With the margin, that is enough
    /// for the state's loop or its entry arrow.
    const ROOM_FOR_A_STATE: f64 = 100.0;
    const MARGIN: f64 = 8.0;

    let around_states = states
        .iter()
        .map(|state| Rectangle::around(state.centre, ROOM_FOR_A_STATE, ROOM_FOR_A_STATE));
    let around_labels = arrows.iter().map(|arrow| arrow.label.bounds);
    let origin = Rectangle::around(DrawingPoint::ORIGIN, 0.0, 0.0);
    let whole = around_states.chain(around_labels).fold(origin, Rectangle::joined);
    Rectangle {
        left: whole.left - MARGIN,
        top: whole.top - MARGIN,
        width: whole.width + 2.0 * MARGIN,
        height: whole.height + 2.0 * MARGIN,
    }
}
