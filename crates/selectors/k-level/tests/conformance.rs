//! The test that every selector passes.

parkmc_testkit::selector_conformance!(selector, parkmc_selector_k_level::selector);
parkmc_testkit::selector_conformance!(one_level, parkmc_selector_k_level::selector_with(1));
parkmc_testkit::selector_conformance!(maksym, parkmc_selector_k_level::selector_with(2));
parkmc_testkit::selector_conformance!(five_levels, parkmc_selector_k_level::selector_with(5));
