//! Drawing a small state diagram as SVG, for a web page or as a file of its own.
//!
//! This module computes where everything goes, and `templates/drawing.html` prints the elements.
//! The layout is simple, and so suits only a few states: they lie on one big circle, the *ring*,
//! whose centre is the origin, and the first initial state is on its left. A loop and the *entry
//! arrow*, which marks an initial state, lie outside the ring. An arrow between two states is a
//! curve that bends a little to its left.
//!
//! Lengths are in SVG's user units, and y grows downwards. Angles are in radians from the positive
//! x-axis, so they grow clockwise.

use std::f64::consts::PI;

use askama::Template;
use itertools::Itertools;

use super::state_diagram::StateDiagram;
use super::text::{LONGEST_NAME, shortened};
use crate::model::Document;

/// The most states that a drawing on a web page may have.
const MOST_STATES: usize = 10;
/// The most transitions that a drawing on a web page may have.
const MOST_TRANSITIONS: usize = 60;

/// The radius of the circle that stands for a state. The template has the same number.
const STATE_RADIUS: f64 = 20.0;
/// The height of one line of an arrow's labels. The template has the same number.
const LINE_HEIGHT: f64 = 14.0;
/// A generous estimate for the width of one character of a label.
const CHARACTER_WIDTH: f64 = 8.0;
/// The most characters of a label that are shown.
const LONGEST_LABEL: usize = 20;

/// A state diagram that is laid out. Its `Display` is the `<svg>` element.
#[derive(Template)]
#[template(path = "drawing.html")]
pub(crate) struct SvgDrawing {
    /// Whether the drawing is a file of its own. It must then hold the styles and the arrowhead,
    /// which a web page would otherwise supply.
    is_a_file: bool,
    view_box: SvgViewBox,
    states: Vec<SvgState>,
    arrows: Vec<SvgArrow>,
}

#[derive(Clone, Copy)]
struct DrawingPoint {
    x: f64,
    y: f64,
}

/// The rectangle that holds all that is drawn.
struct SvgViewBox {
    top_left: DrawingPoint,
    width: f64,
    height: f64,
}

struct SvgState {
    centre: DrawingPoint,
    /// The name for the tooltip. The template shortens it further for the inside of the circle.
    name: String,
    is_final: bool,
}

struct SvgArrow {
    /// The line of the arrow, in the language of the attribute `d` of a `<path>`.
    path: String,
    /// The labels, one to a line. An entry arrow has none.
    labels: Vec<String>,
    /// A point on the top edge of the labels. `anchor` says where on that edge it is.
    labels_at: DrawingPoint,
    anchor: TextAnchor,
}

/// The values of SVG's attribute `text-anchor`: which part of a line of text is at its position.
#[derive(Clone, Copy)]
enum TextAnchor {
    Start,
    Middle,
    End,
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

    /// The text of an SVG file for `diagram`. The caller decides how large a diagram may be.
    pub fn file_text(diagram: &StateDiagram) -> String {
        let drawing = SvgDrawing { is_a_file: true, ..SvgDrawing::lay_out(diagram) };
        format!("{drawing}\n")
    }

    fn lay_out(diagram: &StateDiagram) -> Self {
        let states = place_states(diagram);
        let arrows = place_arrows(diagram, &states);
        let view_box = SvgViewBox::around(&states, &arrows);
        SvgDrawing { is_a_file: false, view_box, states, arrows }
    }
}

/// Spreads the states evenly on the ring. A lone state lies at the origin.
fn place_states(diagram: &StateDiagram) -> Vec<SvgState> {
    const BASE_RING_RADIUS: f64 = 40.0;
    const RING_RADIUS_PER_STATE: f64 = 14.0;

    let n = diagram.states.len();
    let ring_radius =
        if n == 1 { 0.0 } else { BASE_RING_RADIUS + RING_RADIUS_PER_STATE * n as f64 };
    let mut states = Vec::new();
    for (state, name) in diagram.states.iter().enumerate() {
        states.push(SvgState {
            centre: DrawingPoint::ORIGIN.moved(diagram.angle(state), ring_radius),
            name: shortened(name, LONGEST_NAME).into_owned(),
            is_final: diagram.finals[state],
        });
    }
    states
}

/// Lays out the entry arrows, and then the arrows of the transitions.
fn place_arrows(diagram: &StateDiagram, states: &[SvgState]) -> Vec<SvgArrow> {
    /// The angle by which the loop of an initial state is turned, to keep clear of the entry arrow.
    const TURN_PAST_THE_ENTRY_ARROW: f64 = 0.34 * PI;

    // A state's angle on the ring is also the direction from that state away from the ring.
    let mut arrows = Vec::new();
    for &state in &diagram.initial {
        arrows.push(SvgArrow::entry(states[state].centre, diagram.angle(state)));
    }
    for (&(from, to), labels) in &diagram.arrows {
        if from == to {
            let mut direction = diagram.angle(from);
            if diagram.initial.contains(&from) {
                direction += TURN_PAST_THE_ENTRY_ARROW;
            }
            arrows.push(SvgArrow::looping(states[from].centre, direction, labels));
        } else {
            arrows.push(SvgArrow::between(states[from].centre, states[to].centre, labels));
        }
    }
    arrows
}

impl SvgArrow {
    /// The entry arrow of the state at `centre`. It comes in from the side in `direction`.
    fn entry(centre: DrawingPoint, direction: f64) -> Self {
        /// How far from the state's centre the arrow starts.
        const START_DISTANCE: f64 = 55.0;

        let start = centre.moved(direction, START_DISTANCE);
        let end = centre.moved(direction, STATE_RADIUS);
        // The arrow has no labels, so the place and the direction for them are arbitrary.
        SvgArrow::new(format!("M{start}L{end}"), &[], DrawingPoint::ORIGIN, 0.0)
    }

    /// A loop on the state at `centre`, on the side in `direction`. It is a cubic Bézier curve.
    fn looping(centre: DrawingPoint, direction: f64, labels: &[String]) -> Self {
        /// The angle between `direction` and each end of the loop, seen from the state's centre.
        const END_ANGLE: f64 = 0.45;
        /// The angle between `direction` and each control point of the curve.
        const CONTROL_ANGLE: f64 = 0.5;
        /// How far from the state's centre the control points are.
        const CONTROL_DISTANCE: f64 = 72.0;
        /// How far from the state's centre the labels begin.
        const LABEL_DISTANCE: f64 = 57.0;

        let start = centre.moved(direction - END_ANGLE, STATE_RADIUS);
        let first_control = centre.moved(direction - CONTROL_ANGLE, CONTROL_DISTANCE);
        let second_control = centre.moved(direction + CONTROL_ANGLE, CONTROL_DISTANCE);
        let end = centre.moved(direction + END_ANGLE, STATE_RADIUS);
        let path = format!("M{start}C{first_control} {second_control} {end}");
        SvgArrow::new(path, labels, centre.moved(direction, LABEL_DISTANCE), direction)
    }

    /// An arrow between the states whose centres are `from` and `to`. It is a quadratic Bézier
    /// curve that bends to its left, and so keeps clear of any arrow the other way.
    fn between(from: DrawingPoint, to: DrawingPoint, labels: &[String]) -> Self {
        /// The angle between the straight line and each end of the arrow, seen from the centre of
        /// the state at that end.
        const END_ANGLE: f64 = 0.3;
        /// How far to the left of the straight line the control point of the curve is.
        const CONTROL_DISTANCE: f64 = 26.0;
        /// How far to the left of the straight line the labels begin.
        const LABEL_DISTANCE: f64 = 20.0;

        let forwards = (to.y - from.y).atan2(to.x - from.x);
        let leftwards = forwards - PI / 2.0;
        let midpoint = DrawingPoint { x: (from.x + to.x) / 2.0, y: (from.y + to.y) / 2.0 };

        let start = from.moved(forwards - END_ANGLE, STATE_RADIUS);
        let control = midpoint.moved(leftwards, CONTROL_DISTANCE);
        let end = to.moved(forwards + PI + END_ANGLE, STATE_RADIUS);
        let path = format!("M{start}Q{control} {end}");
        SvgArrow::new(path, labels, midpoint.moved(leftwards, LABEL_DISTANCE), leftwards)
    }

    /// An arrow along `path`, whose `labels` begin at `label_start` and extend from there in
    /// `direction`.
    fn new(path: String, labels: &[String], label_start: DrawingPoint, direction: f64) -> Self {
        /// How far all labels are moved up from where the direction alone would put them.
        const LIFT: f64 = 3.0;

        // The labels hang below `label_start` if the direction is down, and lie above it if that is
        // up. If the direction is level, half of their height is above it.
        let height = LINE_HEIGHT * labels.len() as f64;
        let height_above = height / 2.0 * (1.0 - direction.sin());
        SvgArrow {
            path,
            labels: labels.iter().map(|text| shortened(text, LONGEST_LABEL).into_owned()).collect(),
            labels_at: DrawingPoint { x: label_start.x, y: label_start.y - height_above - LIFT },
            anchor: TextAnchor::for_text_extending(direction),
        }
    }

    /// The top left and the bottom right corner of the room that the labels take.
    fn label_corners(&self) -> [DrawingPoint; 2] {
        let longest = self.labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
        let width = CHARACTER_WIDTH * longest as f64;
        let height = LINE_HEIGHT * self.labels.len() as f64;
        let DrawingPoint { x, y: top } = self.labels_at;
        let left = match self.anchor {
            TextAnchor::Start => x,
            TextAnchor::Middle => x - width / 2.0,
            TextAnchor::End => x - width,
        };
        [DrawingPoint { x: left, y: top }, DrawingPoint { x: left + width, y: top + height }]
    }
}

impl SvgViewBox {
    /// The smallest rectangle around the states and the labels, with a margin.
    fn around(states: &[SvgState], arrows: &[SvgArrow]) -> Self {
        /// Half the diagonal of the square that is kept free around each state. With the margin,
        /// that is enough for the state's loop or its entry arrow.
        const ROOM_AROUND_A_STATE: f64 = 60.0;
        const UP_AND_LEFT: f64 = -0.75 * PI;
        const DOWN_AND_RIGHT: f64 = 0.25 * PI;
        const MARGIN: f64 = 16.0;

        let mut corners = Vec::new();
        for state in states {
            corners.push(state.centre.moved(UP_AND_LEFT, ROOM_AROUND_A_STATE));
            corners.push(state.centre.moved(DOWN_AND_RIGHT, ROOM_AROUND_A_STATE));
        }
        corners.extend(arrows.iter().flat_map(SvgArrow::label_corners));

        let (left, right) = min_and_max(corners.iter().map(|corner| corner.x));
        let (top, bottom) = min_and_max(corners.iter().map(|corner| corner.y));
        SvgViewBox {
            top_left: DrawingPoint { x: left - MARGIN, y: top - MARGIN },
            width: right - left + 2.0 * MARGIN,
            height: bottom - top + 2.0 * MARGIN,
        }
    }
}

/// The least and the greatest of `values`, or two zeros if there are none.
fn min_and_max(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.minmax().into_option().unwrap_or_default()
}

impl DrawingPoint {
    const ORIGIN: DrawingPoint = DrawingPoint { x: 0.0, y: 0.0 };

    /// The point that is `distance` away from this one, in the direction `angle`.
    fn moved(self, angle: f64, distance: f64) -> DrawingPoint {
        DrawingPoint { x: self.x + distance * angle.cos(), y: self.y + distance * angle.sin() }
    }
}

/// Writes the two coordinates as SVG's attributes take them.
impl std::fmt::Display for DrawingPoint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.1} {:.1}", self.x, self.y)
    }
}

impl TextAnchor {
    /// The anchor that makes a text extend from its position in `direction`.
    fn for_text_extending(direction: f64) -> Self {
        /// A direction counts as straight up or down if its cosine is within this much of 0.
        const NEARLY_VERTICAL: f64 = 0.4;

        if direction.cos() > NEARLY_VERTICAL {
            TextAnchor::Start
        } else if direction.cos() < -NEARLY_VERTICAL {
            TextAnchor::End
        } else {
            TextAnchor::Middle
        }
    }

    /// The value of the attribute, which the template prints.
    fn name(self) -> &'static str {
        match self {
            TextAnchor::Start => "start",
            TextAnchor::Middle => "middle",
            TextAnchor::End => "end",
        }
    }
}
