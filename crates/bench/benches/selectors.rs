//! Selecting and updating among M items, beside `rand_distr`'s tree.

use std::hint::black_box;
use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, BenchmarkId, Criterion, criterion_group, criterion_main};
use parkmc_core::base::random::{Bits, Stream};
use parkmc_core::model::Rates;
use parkmc_core::select::Picker;
use parkmc_selector_composition_rejection::CompositionRejection;
use parkmc_selector_k_level::{CacheLines, KLevel};
use parkmc_selector_linear::Linear;
use parkmc_selector_lists::Lists;
use parkmc_selector_tree::Tree;
use rand_distr::Distribution;
use rand_distr::weighted::WeightedTreeIndex;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

/// Any rate over two decades.
fn any_rate(stream: &mut Stream) -> f64 {
    1.0 + 99.0 * stream.uniform()
}

/// Times a pick, a change of a random item, and an event: a pick and a change of the item picked.
fn time<T>(
    group: &mut BenchmarkGroup<'_, WallTime>,
    name: &str,
    items: u32,
    table: &mut T,
    pick: impl Fn(&mut T) -> u32,
    set: impl Fn(&mut T, u32, &mut Stream),
) {
    let mut stream = Stream::new(1);
    let id = |what: &str| BenchmarkId::new(format!("{what}/{name}"), items);
    group.bench_function(id("select"), |bencher| bencher.iter(|| black_box(pick(table))));
    group.bench_function(id("update"), |bencher| bencher.iter(|| set(table, stream.below(items), &mut stream)));
    group.bench_function(id("event"), |bencher| {
        bencher.iter(|| {
            let item = pick(table);
            set(table, item, &mut stream);
        });
    });
}

fn ours<P: Picker>(
    group: &mut BenchmarkGroup<'_, WallTime>,
    name: &str,
    items: u32,
    mut picker: P,
    rate: impl Fn(&mut Stream) -> P::Rate,
) {
    let mut stream = Stream::new(2);
    (0..items).for_each(|item| _ = picker.set(item, rate(&mut stream)));
    let pick = |(picker, stream): &mut (P, Stream)| picker.pick(stream).expect("no rate is zero");
    time(group, name, items, &mut (picker, stream), pick, |(picker, _), item, stream| {
        picker.set(item, rate(stream));
        black_box(picker.total());
    });
}

fn selectors(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("selectors");
    group
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(600))
        .sample_size(20)
        .nresamples(2000);
    for items in (2..=7).map(|power| 10u32.pow(power)) {
        let count = items as usize;
        let mut stream = Stream::new(2);
        let mut rates = Rates::default();
        let tree = WeightedTreeIndex::new((0..items).map(|_| any_rate(&mut stream)).collect::<Vec<_>>())
            .expect("the rates are valid");
        let pick = |(tree, source): &mut (WeightedTreeIndex<f64>, Xoshiro256PlusPlus)| tree.sample(source) as u32;
        time(
            &mut group,
            "WeightedTreeIndex",
            items,
            &mut (tree, Xoshiro256PlusPlus::seed_from_u64(2)),
            pick,
            |(tree, _), item, stream| {
                tree.update(item as usize, any_rate(stream)).expect("the rate is valid");
            },
        );
        ours(&mut group, "composition-rejection", items, CompositionRejection::new(count), any_rate);
        ours(&mut group, "k-level", items, CacheLines::new(count), any_rate);
        ours(&mut group, "k-level-4", items, KLevel::new(count, 4), any_rate);
        ours(&mut group, "tree", items, Tree::new(count), any_rate);
        if items <= 100_000 {
            ours(&mut group, "linear", items, Linear::new(count), any_rate);
        }
        // Lists take classes, not general rates.
        let classes = [1.0, 3.0, 30.0, 100.0].map(|rate| rates.class_of(rate));
        ours(&mut group, "lists", items, Lists::new(count, &rates), |stream| classes[stream.below(4) as usize]);
    }
}

criterion_group!(benches, selectors);
criterion_main!(benches);
