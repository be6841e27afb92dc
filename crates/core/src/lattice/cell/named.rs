//! The lattices that `kind` can name.

use super::Vector;

#[derive(Clone, Copy)]
pub struct Named {
    pub kind: &'static str,
    pub vectors: &'static [Vector],
    /// In fractions of the vectors. They are called `a`, `b`, `c` and so on.
    pub sites: &'static [Vector],
}

const X: Vector = [1.0, 0.0, 0.0];
const Y: Vector = [0.0, 1.0, 0.0];
const Z: Vector = [0.0, 0.0, 1.0];
const AT_60_DEGREES: Vector = [0.5, 0.866_025_403_784_438_6, 0.0];
const CORNER: Vector = [0.0; 3];

const DIAMOND: [Vector; 8] = [
    CORNER,
    [0.0, 0.5, 0.5],
    [0.5, 0.0, 0.5],
    [0.5, 0.5, 0.0],
    [0.25, 0.25, 0.25],
    [0.25, 0.75, 0.75],
    [0.75, 0.25, 0.75],
    [0.75, 0.75, 0.25],
];

pub const ALL: [Named; 8] = [
    Named { kind: "chain", vectors: &[X], sites: &[CORNER] },
    Named { kind: "square", vectors: &[X, Y], sites: &[CORNER] },
    Named { kind: "cubic", vectors: &[X, Y, Z], sites: &[CORNER] },
    Named { kind: "triangular", vectors: &[X, AT_60_DEGREES], sites: &[CORNER] },
    Named { kind: "honeycomb", vectors: &[X, AT_60_DEGREES], sites: &[CORNER, [1.0 / 3.0, 1.0 / 3.0, 0.0]] },
    Named { kind: "bcc", vectors: &[X, Y, Z], sites: &[CORNER, [0.5; 3]] },
    Named { kind: "fcc", vectors: &[X, Y, Z], sites: DIAMOND.split_at(4).0 },
    Named { kind: "diamond", vectors: &[X, Y, Z], sites: &DIAMOND },
];
