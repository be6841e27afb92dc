//! A series' points as plain numbers, so that a fit or a peak can be worked out again for each resample.

use crate::{Estimate, Point};

/// A point without its errors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coordinates {
    pub x: f64,
    pub y: f64,
}

/// Each point's x and then its y, for [`Estimate::combine`].
pub(crate) fn flatten<'a>(points: impl IntoIterator<Item = &'a Point>) -> Vec<&'a Estimate> {
    points.into_iter().flat_map(|point| [&point.x, &point.y]).collect()
}

/// The points again, from values in the order of [`flatten`].
pub(crate) fn unflatten(values: &[f64]) -> Vec<Coordinates> {
    let (pairs, _) = values.as_chunks();
    pairs.iter().map(|&[x, y]| Coordinates { x, y }).collect()
}
