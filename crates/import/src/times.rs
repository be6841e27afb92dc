//! Matching sample times to a replica's rows.

/// Where a sample lies among rows that are in the order of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    At(usize),
    /// This share of the way from a row to the next.
    Between {
        row: usize,
        share: f64,
    },
    /// Before the first row or after the last.
    Outside,
}

/// The earlier, if two are as near.
fn nearest(rows: &[f64], time: f64) -> Option<usize> {
    let after = rows.partition_point(|&row| row < time);
    let candidates = after.saturating_sub(1)..rows.len().min(after + 1);
    candidates.min_by(|&a, &b| (rows[a] - time).abs().total_cmp(&(rows[b] - time).abs()))
}

/// A sample is at its nearest row if that is within `tolerance` of its time, and no other such sample is nearer to it.
/// Both lists rise.
pub fn places(samples: &[f64], rows: &[f64], tolerance: f64) -> Vec<Place> {
    let distance = |sample: usize, row: usize| (samples[sample] - rows[row]).abs();
    let mut served: Vec<Option<usize>> = vec![None; rows.len()];
    for (sample, &time) in samples.iter().enumerate() {
        let Some(row) = nearest(rows, time) else { continue };
        let is_near_enough = distance(sample, row) <= tolerance * time;
        let is_nearest_so_far = served[row].is_none_or(|other| distance(sample, row) < distance(other, row));
        if is_near_enough && is_nearest_so_far {
            served[row] = Some(sample);
        }
    }
    let mut places: Vec<Place> = samples.iter().map(|&time| between(rows, time)).collect();
    for (row, sample) in served.into_iter().enumerate() {
        if let Some(sample) = sample {
            places[sample] = Place::At(row);
        }
    }
    places
}

fn between(rows: &[f64], time: f64) -> Place {
    let after = rows.partition_point(|&row| row < time);
    if after == 0 || after == rows.len() {
        return Place::Outside;
    }
    let row = after - 1;
    Place::Between { row, share: (time - rows[row]) / (rows[after] - rows[row]) }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn rising() -> impl Strategy<Value = Vec<f64>> {
        prop::collection::btree_set(0..400u32, 1..60)
            .prop_map(|set| set.into_iter().map(|n| f64::from(n) / 8.0).collect())
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn each_sample_takes_its_nearest_row_and_no_row_serves_two(samples in rising(), rows in rising(), tolerance in 0.0..1.0) {
            let mut taken = std::collections::HashSet::new();
            for (&time, place) in samples.iter().zip(places(&samples, &rows, tolerance)) {
                let least = rows.iter().map(|row| (row - time).abs()).fold(f64::MAX, f64::min);
                match place {
                    Place::At(row) => prop_assert!((rows[row] - time).abs() == least && least <= tolerance * time && taken.insert(row)),
                    Place::Between { row, share } => {
                        prop_assert!(least > 0.0 && (0.0..1.0).contains(&share));
                        prop_assert!((rows[row] + share * (rows[row + 1] - rows[row]) - time).abs() < 1e-12);
                    }
                    Place::Outside => prop_assert!(time < rows[0] || time > rows[rows.len() - 1]),
                }
            }
        }
    }
}
