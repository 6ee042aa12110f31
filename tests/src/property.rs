//! Settings for property tests.

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run, unless `PROPTEST_RNG_SEED` or `PROPTEST_CASES` asks for others.
pub fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(4289),
        failure_persistence: None,
        ..Config::default()
    }
}
