//! Where the labels of a drawing's arrows go.
//!
//! A label stands on its own arrow, so that it is clear which arrow it belongs to. The middle of
//! the arrow will not always do, since the arrows across a ring of states all meet near its centre.
//! So each label in turn tries several places along its arrow, and takes the one at which it covers
//! the least: above all no state and no earlier label, and then no other arrow.

use itertools::Itertools;

use super::geometry::{DrawingPoint, QuadraticCurve, Rectangle};

/// The height of one line of a label. The template has the same number.
pub(super) const LINE_HEIGHT: f64 = 14.0;

/// A generous estimate for the width of one character of a label.
pub(super) const CHARACTER_WIDTH: f64 = 8.0;

/// The places that a label tries, as shares of the way along its arrow, with the best first.
const PLACES: [f64; 13] =
    [0.5, 0.44, 0.56, 0.38, 0.62, 0.32, 0.68, 0.26, 0.74, 0.2, 0.8, 0.14, 0.86];

/// The points of each other arrow that a label tries not to cover.
const POINTS_OF_AN_ARROW: u8 = 40;

/// The text on one arrow.
pub(super) struct ArrowLabel {
    pub lines: Vec<String>,
    /// The room that the text takes, in which each line is centred.
    pub bounds: Rectangle,
}

impl ArrowLabel {
    /// The label for an arrow whose transitions have these `texts`, around the point `centre`.
    /// Single letters share a line, and any other text gets one of its own.
    pub fn around(centre: DrawingPoint, texts: &[String]) -> Self {
        /// The most single letters in one line.
        const LETTERS_IN_A_LINE: usize = 4;

        let are_single_letters =
            texts.iter().all(|text| text.chars().exactly_one().is_ok_and(char::is_alphanumeric));
        let lines = if are_single_letters {
            texts.chunks(LETTERS_IN_A_LINE).map(|letters| letters.join(",")).collect()
        } else {
            texts.to_vec()
        };

        let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        let width = CHARACTER_WIDTH * longest as f64;
        let height = LINE_HEIGHT * lines.len() as f64;
        ArrowLabel { lines, bounds: Rectangle::around(centre, width, height) }
    }

    /// The label that lies just beyond the point `start`, in `direction`.
    pub fn beyond(start: DrawingPoint, direction: f64, texts: &[String]) -> Self {
        let Rectangle { width, height, .. } = ArrowLabel::around(start, texts).bounds;
        let centre = DrawingPoint {
            x: start.x + width / 2.0 * direction.cos(),
            y: start.y + height / 2.0 * direction.sin(),
        };
        ArrowLabel::around(centre, texts)
    }
}

/// A label for each of `arrows`, which is a curve with the texts of its transitions. `taken` has
/// the room of the states, and of the labels that are placed already.
pub(super) fn place_labels(
    arrows: &[(QuadraticCurve, Vec<String>)],
    mut taken: Vec<Rectangle>,
) -> Vec<ArrowLabel> {
    let mut labels = Vec::new();
    for (index, (curve, texts)) in arrows.iter().enumerate() {
        let others = arrows.iter().enumerate().filter(|&(other, _)| other != index);
        let on_other_arrows = others.flat_map(|(_, (other, _))| points_of(other)).collect_vec();

        let candidates = PLACES.map(|share| ArrowLabel::around(curve.at(share), texts));
        let best = candidates.into_iter().min_by_key(|label| {
            let covered: f64 = taken.iter().map(|room| room.overlap(label.bounds)).sum();
            let crossings = on_other_arrows.iter().filter(|it| it.overlap(label.bounds) > 0.0);
            (covered.ceil() as u64, crossings.count())
        });
        let best = best.expect("there are places to try");
        taken.push(best.bounds);
        labels.push(best);
    }
    labels
}

/// Small squares at even shares of the way along `curve`.
fn points_of(curve: &QuadraticCurve) -> impl Iterator<Item = Rectangle> {
    const SIDE: f64 = 6.0;

    (0..=POINTS_OF_AN_ARROW).map(|point| {
        let share = f64::from(point) / f64::from(POINTS_OF_AN_ARROW);
        Rectangle::around(curve.at(share), SIDE, SIDE)
    })
}
