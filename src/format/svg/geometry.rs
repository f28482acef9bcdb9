//! Points, rectangles and curves in a drawing.
//!
//! Lengths are in SVG's user units, and y grows downwards. Angles are in radians from the positive
//! x-axis, so they grow clockwise.

use std::fmt;

#[derive(Clone, Copy)]
pub(super) struct DrawingPoint {
    pub x: f64,
    pub y: f64,
}

impl DrawingPoint {
    pub const ORIGIN: DrawingPoint = DrawingPoint { x: 0.0, y: 0.0 };

    /// The point that is `distance` away from this one, in the direction `angle`.
    pub fn moved(self, angle: f64, distance: f64) -> DrawingPoint {
        DrawingPoint { x: self.x + distance * angle.cos(), y: self.y + distance * angle.sin() }
    }

    /// The point that lies this `share` of the way from this one to `other`.
    pub fn towards(self, other: DrawingPoint, share: f64) -> DrawingPoint {
        DrawingPoint {
            x: self.x + share * (other.x - self.x),
            y: self.y + share * (other.y - self.y),
        }
    }
}

/// Writes the two coordinates as SVG's attributes take them.
impl fmt::Display for DrawingPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} {:.1}", self.x, self.y)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Rectangle {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rectangle {
    pub fn around(centre: DrawingPoint, width: f64, height: f64) -> Self {
        Rectangle { left: centre.x - width / 2.0, top: centre.y - height / 2.0, width, height }
    }

    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    /// The area that the two rectangles have in common.
    pub fn overlap(self, other: Rectangle) -> f64 {
        let width = self.right().min(other.right()) - self.left.max(other.left);
        let height = self.bottom().min(other.bottom()) - self.top.max(other.top);
        width.max(0.0) * height.max(0.0)
    }

    /// The smallest rectangle that holds both.
    pub fn joined(self, other: Rectangle) -> Rectangle {
        let left = self.left.min(other.left);
        let top = self.top.min(other.top);
        let width = self.right().max(other.right()) - left;
        let height = self.bottom().max(other.bottom()) - top;
        Rectangle { left, top, width, height }
    }
}

/// A quadratic Bézier curve. It displays in the language of the attribute `d` of a `<path>`.
#[derive(Clone, Copy)]
pub(super) struct QuadraticCurve {
    pub start: DrawingPoint,
    pub control: DrawingPoint,
    pub end: DrawingPoint,
}

impl QuadraticCurve {
    /// The point that lies this `share` of the way along the curve.
    pub fn at(&self, share: f64) -> DrawingPoint {
        let first = self.start.towards(self.control, share);
        let second = self.control.towards(self.end, share);
        first.towards(second, share)
    }
}

impl fmt::Display for QuadraticCurve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "M{}Q{} {}", self.start, self.control, self.end)
    }
}
