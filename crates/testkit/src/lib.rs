//! The conformance tests of models and selectors that need no engine.
//!
//! A model goes through [`check_model`]. A selector's crate runs all of it with one [`selector_conformance!`].
//!
//! Each statistical test is seeded, and would fail a right selector once in 10⁹ seeds.

mod bench;
mod model;
mod selector;

pub use model::check_model;
pub use selector::*;

/// Makes a module of tests for a function that makes a selector.
#[macro_export]
macro_rules! selector_conformance {
    ($name:ident, $make:expr) => {
        $crate::selector_conformance!(
            $name,
            $make,
            picks_follow_the_rates,
            random_updates_match_a_plain_scan,
            a_total_rate_of_zero_never_fires,
            rates_twelve_decades_apart_stay_apart,
            sums_do_not_drift,
            a_replay_repeats_itself,
            a_redraw_forgets_the_future,
            a_slide_is_two_changes,
            a_saved_state_goes_on_alike
        );
    };
    ($name:ident, $make:expr, $($test:ident),+) => {
        mod $name {
            $(
                #[test]
                fn $test() {
                    $crate::$test($make);
                }
            )+
        }
    };
}
