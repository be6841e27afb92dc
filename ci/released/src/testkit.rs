use parkmc_testkit::Make as _;
use parkmc_testkit::selector_conformance as _;
fn call_picks_follow_the_rates<S: parkmc_core::Selector>(make: impl parkmc_testkit::Make<S>) {
    parkmc_testkit::picks_follow_the_rates(make)
}
fn call_random_updates_match_a_plain_scan<S: parkmc_core::Selector>(make: impl parkmc_testkit::Make<S>) {
    parkmc_testkit::random_updates_match_a_plain_scan(make)
}
fn call_a_total_rate_of_zero_never_fires<S: parkmc_core::Selector>(make: impl parkmc_testkit::Make<S>) {
    parkmc_testkit::a_total_rate_of_zero_never_fires(make)
}
fn call_rates_twelve_decades_apart_stay_apart<S: parkmc_core::Selector>(make: impl parkmc_testkit::Make<S>) {
    parkmc_testkit::rates_twelve_decades_apart_stay_apart(make)
}
fn call_sums_do_not_drift<S: parkmc_core::Selector>(make: impl parkmc_testkit::Make<S>) {
    parkmc_testkit::sums_do_not_drift(make)
}
fn call_a_replay_repeats_itself<S: parkmc_core::Selector>(make: impl parkmc_testkit::Make<S>) {
    parkmc_testkit::a_replay_repeats_itself(make)
}
fn call_a_saved_state_goes_on_alike<S: parkmc_core::Selector>(make: impl parkmc_testkit::Make<S>) {
    parkmc_testkit::a_saved_state_goes_on_alike(make)
}
fn call_a_slide_is_two_changes<S: parkmc_core::Selector>(make: impl parkmc_testkit::Make<S>) {
    parkmc_testkit::a_slide_is_two_changes(make)
}
