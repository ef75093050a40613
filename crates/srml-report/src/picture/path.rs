//! The line of an edge.

use std::fmt;

use serde::{Serialize, Serializer};

pub(super) type Point = (f64, f64);

/// It is displayed, and sent to the viewer, as SVG path data.
#[derive(Default)]
pub(super) struct Path {
    pub(super) start: Point,
    pub(super) segments: Vec<Segment>,
}

pub(super) enum Segment {
    Line(Point),
    /// Two control points, and then the end.
    Curve([Point; 3]),
}

impl Path {
    pub(super) fn straight(start: Point, corners: &[Point]) -> Path {
        Path { start, segments: corners.iter().copied().map(Segment::Line).collect() }
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "M{},{}", self.start.0, self.start.1)?;
        self.segments.iter().try_for_each(|segment| match segment {
            Segment::Line((x, y)) => write!(f, " L{x},{y}"),
            Segment::Curve([a, b, end]) => {
                write!(f, " C{},{} {},{} {},{}", a.0, a.1, b.0, b.1, end.0, end.1)
            }
        })
    }
}

impl Serialize for Path {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
