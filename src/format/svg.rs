//! A small state diagram, with the states on a circle.

use std::f64::consts::PI;

use askama::Template;
use itertools::Itertools;

use super::state_diagram::StateDiagram;
use super::text::{LONGEST_NAME, shortened};
use crate::model::Document;

type DrawingPoint = (f64, f64);

const STATE_RADIUS: f64 = 20.0;
/// The height of a line of a label, and a generous width for one of its characters.
const LINE: f64 = 14.0;
const CHARACTER: f64 = 8.0;

#[derive(Template)]
#[template(path = "drawing.html")]
pub(crate) struct SvgDrawing {
    /// Whether it is a file of its own, with no page to give it its style.
    stands_alone: bool,
    /// The top left corner of all that is drawn, and its width and height.
    corner: DrawingPoint,
    size: DrawingPoint,
    /// Each state's centre, name, and whether it is final.
    states: Vec<(DrawingPoint, String, bool)>,
    arrows: Vec<SvgArrow>,
}

struct SvgArrow {
    path: String,
    label_at: DrawingPoint,
    anchor: &'static str,
    labels: Vec<String>,
}

fn towards((x, y): DrawingPoint, angle: f64, distance: f64) -> DrawingPoint {
    (x + distance * angle.cos(), y + distance * angle.sin())
}

fn show((x, y): DrawingPoint) -> String {
    format!("{x:.1} {y:.1}")
}

impl SvgDrawing {
    /// `None` if it would be too crowded to read.
    pub fn of(input: &Document) -> Option<Self> {
        if input.states() > 10 || input.transitions() > 60 {
            return None;
        }
        StateDiagram::of(input).map(|diagram| SvgDrawing::new(&diagram))
    }

    /// As an SVG file.
    pub fn file(diagram: &StateDiagram) -> String {
        format!("{}\n", SvgDrawing { stands_alone: true, ..SvgDrawing::new(diagram) })
    }

    fn new(diagram: &StateDiagram) -> Self {
        let n = diagram.states.len();
        let radius = if n == 1 { 0.0 } else { 40.0 + 14.0 * n as f64 };
        let outward = |state: usize| diagram.angle(state);
        let centre = |state: usize| towards((0.0, 0.0), outward(state), radius);
        let entry = |&state: &usize| {
            let [outside, rim] = [55.0, STATE_RADIUS]
                .map(|distance| show(towards(centre(state), outward(state), distance)));
            SvgArrow::new(format!("M{outside}L{rim}"), (0.0, 0.0), 0.0, &[])
        };
        let mut arrows = diagram.initial.iter().map(entry).collect_vec();
        for (&(from, to), labels) in &diagram.arrows {
            // An initial state's outward side has the entry arrow, so its loop goes beside that.
            let side =
                outward(from) + if diagram.initial.contains(&from) { 0.34 * PI } else { 0.0 };
            arrows.push(if from == to {
                SvgArrow::looping(centre(from), side, labels)
            } else {
                SvgArrow::between(centre(from), centre(to), labels)
            });
        }
        let states = (0..n)
            .map(|state| {
                (
                    centre(state),
                    shortened(&diagram.states[state], LONGEST_NAME).into_owned(),
                    diagram.finals[state],
                )
            })
            .collect();
        // The room around a state is enough for its loop or its entry arrow.
        let around =
            |state| [-0.75 * PI, 0.25 * PI].map(|angle| towards(centre(state), angle, 60.0));
        let corners =
            (0..n).flat_map(around).chain(arrows.iter().flat_map(SvgArrow::label_corners));
        let (xs, ys): (Vec<_>, Vec<_>) = corners.unzip();
        let [(left, right), (top, bottom)] =
            [xs, ys].map(|values| values.into_iter().minmax().into_option().unwrap_or_default());
        let (corner, size) =
            ((left - 16.0, top - 16.0), (right - left + 32.0, bottom - top + 32.0));
        SvgDrawing { stands_alone: false, corner, size, states, arrows }
    }
}

impl SvgArrow {
    /// The labels stand beyond `at`, in the direction `angle`.
    fn new(path: String, at: DrawingPoint, angle: f64, labels: &[String]) -> Self {
        let height = LINE * labels.len() as f64;
        let anchor = if angle.cos() > 0.4 {
            "start"
        } else if angle.cos() < -0.4 {
            "end"
        } else {
            "middle"
        };
        let label_at = (at.0, at.1 - height / 2.0 * (1.0 - angle.sin()) - 3.0);
        SvgArrow {
            path,
            label_at,
            anchor,
            labels: labels.iter().map(|label| shortened(label, 20).into_owned()).collect(),
        }
    }

    fn label_corners(&self) -> [DrawingPoint; 2] {
        let longest = self.labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
        let (width, (x, y)) = (CHARACTER * longest as f64, self.label_at);
        let left = match self.anchor {
            "start" => x,
            "end" => x - width,
            _ => x - width / 2.0,
        };
        [(left, y), (left + width, y + LINE * self.labels.len() as f64)]
    }

    fn looping(centre: DrawingPoint, angle: f64, labels: &[String]) -> Self {
        let [a, b, c, d] = [(-0.45, STATE_RADIUS), (-0.5, 72.0), (0.5, 72.0), (0.45, STATE_RADIUS)]
            .map(|(turn, out)| show(towards(centre, angle + turn, out)));
        SvgArrow::new(format!("M{a}C{b} {c} {d}"), towards(centre, angle, 57.0), angle, labels)
    }

    /// An arrow that bends to its left, clear of any arrow the other way.
    fn between(from: DrawingPoint, to: DrawingPoint, labels: &[String]) -> Self {
        let angle = (to.1 - from.1).atan2(to.0 - from.0);
        let beside = |distance| {
            towards(((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0), angle - PI / 2.0, distance)
        };
        let (start, end) =
            (towards(from, angle - 0.3, STATE_RADIUS), towards(to, angle + PI + 0.3, STATE_RADIUS));
        SvgArrow::new(
            format!("M{}Q{} {}", show(start), show(beside(26.0)), show(end)),
            beside(20.0),
            angle - PI / 2.0,
            labels,
        )
    }
}
