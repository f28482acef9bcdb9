//! A small state diagram, with the states on a circle.

use std::f64::consts::{PI, TAU};

use askama::Template;

use crate::document::Document;
use crate::format::dot::Diagram;
use crate::format::text::visible;

type Point = (f64, f64);

const STATE_RADIUS: f64 = 20.0;

#[derive(Template)]
#[template(path = "drawing.html")]
pub(super) struct Drawing {
    view_box: String,
    /// Each state's centre, name, and whether it is final.
    states: Vec<(Point, String, bool)>,
    arrows: Vec<Arrow>,
}

struct Arrow {
    path: String,
    label_at: Point,
    anchor: &'static str,
    labels: Vec<String>,
}

fn towards((x, y): Point, angle: f64, distance: f64) -> Point {
    (x + distance * angle.cos(), y + distance * angle.sin())
}

fn show((x, y): Point) -> String {
    format!("{x:.1} {y:.1}")
}

impl Drawing {
    /// `None` if it would be too crowded to read.
    pub fn of(input: &Document) -> Option<Self> {
        if input.states() > 10 || input.transitions() > 60 {
            return None;
        }
        let diagram = Diagram::of(input)?;
        let n = diagram.states.len();
        let radius = if n == 1 { 0.0 } else { 50.0 + 16.0 * n as f64 };
        let outward =
            |state: usize| PI + TAU * ((state + n - diagram.initial) % n) as f64 / n as f64;
        let centre = |state: usize| towards((0.0, 0.0), outward(state), radius);
        let from_the_left = |distance| show(towards(centre(diagram.initial), PI, distance));
        let mut arrows = vec![Arrow::new(
            format!("M{}L{}", from_the_left(55.0), from_the_left(STATE_RADIUS)),
            (0.0, 0.0),
            0.0,
            &[],
        )];
        for (&(from, to), labels) in &diagram.arrows {
            // The initial state's outward side has the entry arrow, so its loop goes on top.
            let side = if from == diagram.initial { -PI / 2.0 } else { outward(from) };
            arrows.push(if from == to {
                Arrow::looping(centre(from), side, labels)
            } else {
                Arrow::between(centre(from), centre(to), labels)
            });
        }
        let states = (0..n)
            .map(|state| {
                (centre(state), visible(&diagram.states[state]).into_owned(), diagram.finals[state])
            })
            .collect();
        let (across, down) = (radius + 150.0, if n <= 2 { 125.0 } else { radius + 105.0 });
        Some(Drawing {
            view_box: format!("{} {} {} {}", -across, -down, 2.0 * across, 2.0 * down),
            states,
            arrows,
        })
    }
}

impl Arrow {
    /// The labels stand beyond `at`, in the direction `angle`.
    fn new(path: String, at: Point, angle: f64, labels: &[String]) -> Self {
        let height = 14.0 * labels.len() as f64;
        let anchor = if angle.cos() > 0.4 {
            "start"
        } else if angle.cos() < -0.4 {
            "end"
        } else {
            "middle"
        };
        let label_at = (at.0, at.1 - height / 2.0 * (1.0 - angle.sin()) - 3.0);
        Arrow {
            path,
            label_at,
            anchor,
            labels: labels.iter().map(|label| visible(label).into_owned()).collect(),
        }
    }

    fn looping(centre: Point, angle: f64, labels: &[String]) -> Self {
        let [a, b, c, d] = [(-0.45, STATE_RADIUS), (-0.5, 72.0), (0.5, 72.0), (0.45, STATE_RADIUS)]
            .map(|(turn, out)| show(towards(centre, angle + turn, out)));
        Arrow::new(format!("M{a}C{b} {c} {d}"), towards(centre, angle, 57.0), angle, labels)
    }

    /// It bends to its left, clear of any arrow the other way.
    fn between(from: Point, to: Point, labels: &[String]) -> Self {
        let angle = (to.1 - from.1).atan2(to.0 - from.0);
        let beside = |distance| {
            towards(((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0), angle - PI / 2.0, distance)
        };
        let (start, end) =
            (towards(from, angle - 0.3, STATE_RADIUS), towards(to, angle + PI + 0.3, STATE_RADIUS));
        Arrow::new(
            format!("M{}Q{} {}", show(start), show(beside(26.0)), show(end)),
            beside(20.0),
            angle - PI / 2.0,
            labels,
        )
    }
}
