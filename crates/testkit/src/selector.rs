use parkmc_core::base::Archive;
use parkmc_core::base::random::{Bits, Stream};
use parkmc_core::lattice::{Patch, Site};
use parkmc_core::model::{Class, Rates};
use parkmc_core::select::{Firing, Seeds, Selector, Unlogged};
use proptest::collection::vec;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::bench::Bench;

/// What makes a selector.
pub trait Make<S>: Fn(&Patch, &Rates, Seeds) -> S {}

impl<S, F: Fn(&Patch, &Rates, Seeds) -> S> Make<S> for F {}

/// Enough classes for `lists` to branch, over several powers of two.
fn many_rates() -> Vec<f64> {
    (0..24).map(|step| if step % 6 == 0 { 0.0 } else { 0.37 * f64::from(step) }).collect()
}

fn filled<S: Selector>(make: &impl Make<S>, sites: usize, arrivals: f64) -> Bench<S> {
    let values = many_rates();
    let mut bench = Bench::new(make, sites, arrivals, &values);
    (0..sites).for_each(|site| bench.set(site, values[site * 7 % values.len()], &mut Unlogged));
    bench
}

/// It would notice one site's rate being 10% wrong, or all rates 2%.
pub fn picks_follow_the_rates<S: Selector>(make: impl Make<S>) {
    filled(&make, 37, 0.0).assert_frequencies(1e6);
    filled(&make, 300, 1.5).assert_frequencies(1e6);
}

/// After any changes on any number of sites, the total and the picks are those of the plain list.
pub fn random_updates_match_a_plain_scan<S: Selector>(make: impl Make<S>) {
    let values = many_rates();
    let config = Config { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let sites_and_updates = (2..70usize, vec((0..70usize, 0..values.len()), 1..200));
    let outcome = TestRunner::new(config).run(&sites_and_updates, |(sites, updates)| {
        let mut bench = Bench::new(&make, sites, 0.0, &values);
        for (site, value) in updates {
            bench.set(site % sites, values[value], &mut Unlogged);
            let total = bench.plain_total();
            if S::KEEPS_RATES {
                assert!((bench.selector.firing_rate() - total).abs() <= 1e-12 * total);
            }
            if total > 0.0 {
                bench.fire(&mut Unlogged);
            }
        }
        if bench.plain_total() > 0.0 {
            bench.assert_frequencies(2e4);
        }
        Ok(())
    });
    outcome.unwrap();
}

/// Nothing is due, or every attempt is rejected; and it recovers.
pub fn a_total_rate_of_zero_never_fires<S: Selector>(make: impl Make<S>) {
    let mut bench = filled(&make, 20, 0.0);
    (0..20).for_each(|site| bench.set(site, 0.0, &mut Unlogged));
    if S::KEEPS_RATES {
        assert!(bench.selector.due().time().is_infinite());
    } else {
        assert!((0..1000).all(|_| bench.fire(&mut Unlogged) == Firing::Rejected));
    }
    bench.set(3, 0.37, &mut Unlogged);
    bench.assert_frequencies(1e4);
    assert!(Bench::new(&make, 5, 0.0, &[]).selector.due().time().is_infinite());
}

/// The small rates are not picked beside the large one, and are intact once it is gone.
pub fn rates_twelve_decades_apart_stay_apart<S: Selector>(make: impl Make<S>) {
    let mut bench = Bench::new(&make, 9, 0.0, &[1e-6, 3e-6, 1e6]);
    for (site, rate) in [1e-6, 1e6, 3e-6, 0.0, 1e-6].into_iter().enumerate() {
        bench.set(site, rate, &mut Unlogged);
    }
    bench.assert_frequencies(1e5);
    // Attempts would need 10¹² tries for each of the small rates' events.
    if S::KEEPS_RATES {
        bench.set(1, 0.0, &mut Unlogged);
        bench.assert_frequencies(1e5);
    }
}

/// After two million changes over 12 decades the total has the very bits that the same rates give afresh. So it is a
/// function of the present rates, and no number of changes can move it.
pub fn sums_do_not_drift<S: Selector>(make: impl Make<S>) {
    let values = [0.0, 1.1e-6, 0.3e-3, 0.7, 1.3e3, 1.7e6];
    let mut worn = Bench::new(&make, 100, 0.0, &values);
    let mut fresh = Bench::new(&make, 100, 0.0, &values);
    let mut stream = Stream::new(1);
    for _ in 0..2_000_000 {
        let site = stream.below(100) as usize;
        let rate = values[stream.below(6) as usize];
        worn.set(site, rate, &mut Unlogged);
    }
    for bench in [&mut worn, &mut fresh] {
        (0..100).for_each(|site| bench.set(site, values[site % 2], &mut Unlogged));
    }
    assert_eq!(worn.selector.firing_rate().to_bits(), fresh.selector.firing_rate().to_bits());
}

#[derive(Debug, PartialEq)]
struct TimedFiring {
    firing: Firing,
    time: f64,
}

/// Firings that each change two rates, with their times.
fn wander<S: Selector>(bench: &mut Bench<S>, seed: u64, log: &mut Vec<S::Undo>) -> Vec<TimedFiring> {
    let values = many_rates();
    let mut stream = Stream::new(seed);
    let mut firings = Vec::new();
    for _ in 0..300 {
        let firing = bench.fire(log);
        for _ in 0..2 {
            let site = stream.below(50) as usize;
            let rate = values[stream.below(24) as usize];
            bench.set(site, rate, log);
        }
        firings.push(TimedFiring { firing, time: bench.now });
    }
    firings
}

/// Undoing restores the order within the selector too.
pub fn a_replay_repeats_itself<S: Selector>(make: impl Make<S>) {
    let mut bench = filled(&make, 50, 0.5);
    let mut log = Vec::new();
    let mark = bench.selector.mark();
    let classes = bench.classes.clone();
    let first = wander(&mut bench, 1, &mut log);
    log.drain(..).rev().for_each(|undo| bench.selector.undo(undo));
    bench.selector.restore(mark);
    bench.classes = classes;
    bench.now = 0.0;
    assert_eq!(wander(&mut bench, 1, &mut log), first);
}

/// So does loading a saved state.
pub fn a_saved_state_goes_on_alike<S: Selector>(make: impl Make<S>) {
    let mut bench = filled(&make, 50, 0.5);
    let mut twin = Bench::new(&make, 50, 0.5, &many_rates());
    wander(&mut bench, 1, &mut Vec::new());
    twin.classes = bench.classes.clone();
    twin.now = bench.now;
    let class_at = |site| bench.classes[site as usize];
    let saved = Archive::saved(|archive| bench.selector.persist(archive, &class_at));
    twin.selector.persist(&mut Archive::loading(saved), &class_at);
    assert_eq!(wander(&mut twin, 2, &mut Vec::new()), wander(&mut bench, 2, &mut Vec::new()));
}

/// A slide leaves the selector as the two changes do, and is undone alike.
pub fn a_slide_is_two_changes<S: Selector>(make: impl Make<S>) {
    // Every sixth site is idle.
    for from in (1..50).filter(|site| site % 6 != 0) {
        for undone in [false, true] {
            let after = |slides: bool| {
                let mut bench = filled(&make, 50, 0.5);
                let mut log = Vec::new();
                let mark = bench.selector.mark();
                let class = bench.classes[from];
                let to = 12;
                assert!(class != Class::IDLE && bench.classes[to] == Class::IDLE);
                if slides {
                    bench.selector.slide([from as Site, to as Site], class, 0.0, &mut log);
                } else {
                    bench.selector.set(from as Site, Class::IDLE, 0.0, &mut log);
                    bench.selector.set(to as Site, class, 0.0, &mut log);
                }
                if undone {
                    log.drain(..).rev().for_each(|undo| bench.selector.undo(undo));
                    bench.selector.restore(mark);
                } else {
                    bench.classes.swap(from, to);
                    bench.selector.restart(0.0);
                }
                wander(&mut bench, 1, &mut log)
            };
            assert_eq!(after(true), after(false), "from site {from}");
        }
    }
}

/// If it can go back in time, it then fires at the full rate, though it had already run through that time.
#[expect(deprecated, reason = "this test takes any selector, so it can ask only through the earlier names")]
pub fn a_redraw_forgets_the_future<S: Selector>(make: impl Make<S>) {
    const ROUNDS: u32 = 500;
    if !S::CAN_REDRAW {
        return;
    }
    let mut bench = filled(&make, 37, 1.5);
    let mut events = 0.0;
    for round in 1..=ROUNDS {
        let start = 0.01 * f64::from(round);
        bench.now = start;
        bench.selector.redraw(start);
        while bench.selector.due().time() <= start + 1.0 {
            events += f64::from(bench.fire(&mut Unlogged) != Firing::Rejected);
        }
    }
    let expected = f64::from(ROUNDS) * bench.plain_total();
    assert!((events - expected).abs() < 6.2 * expected.sqrt(), "{events} events for {expected}");
}
