//! The test that every selector passes.

parkmc_testkit::selector_conformance!(selector, parkmc_selector_lists::selector);
