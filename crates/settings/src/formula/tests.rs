use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// The nth name has the value 10ⁿ⁺¹.
fn value_among(text: &str, names: &[&str]) -> Result<f64, FormulaError> {
    let value_of = |name: &str| 10f64.powi(1 + names.iter().position(|known| *known == name).unwrap() as i32);
    Ok(Formula::parse_among(text, names, &[])?.with(value_of))
}

#[test]
fn operators_bind_as_in_mathematics() {
    let cases = [
        ("1 - 2 - 3", -4.0),
        ("2^3^2", 512.0),
        ("2**3**2", 512.0),
        ("-x.y^2", -9.0),
        ("-x.y**2", -9.0),
        ("2^-1 * 4", 2.0),
        ("8/2/2 + 1e-1*10", 3.0),
        ("sqrt(x.y + 1)", 2.0),
        ("1.0d-3 * 2D+3", 2.0),
        ("1.0d-3_8 * 2.0_4 * 1._dp", 2e-3),
        ("0.000_4 * 10_000", 4.0),
        ("+5×10^−1 − 2·3", -5.5),
    ];
    for (text, value) in cases {
        assert_eq!(Formula::parse(text, &[]).unwrap().with(|_| 3.0), value, "{text}");
    }
}

#[test]
fn a_slip_is_named() {
    for (text, cause) in [
        ("(1 + 2", "not closed"),
        ("1 +", "ends"),
        ("sqr(2)", "did you mean `sqrt`"),
        ("log(2)", "write `ln`"),
        ("2x", "not a number"),
        ("1,5", "with a point"),
        ("k (1 - 2)", "write `k * (`"),
        ("1 / kB", "`kB_eV`"),
        ("K", "did you mean `k`"),
        ("2*k-1", "\"2*'k-1'\""),
    ] {
        let error = value_among(text, &["k", "k-1"]).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn the_users_names_come_first() {
    let cases: [(&str, &[&str], f64); 9] = [
        ("2 * pi", &["pi"], 20.0),
        ("2 * pi", &[], std::f64::consts::TAU),
        ("eV + bar", &["eV"], 100_010.0),
        ("exp * exp(0)", &["exp"], 10.0),
        ("k-1", &["k", "k-1"], 100.0),
        ("k - 1", &["k", "k-1"], 9.0),
        ("c.H+ - c.H", &["c.H", "c.H+"], 90.0),
        ("A*/sites", &["sites", "A*"], 10.0),
        ("k'*2nd", &["k'", "2nd"], 1000.0),
    ];
    for (text, names, value) in cases {
        assert_eq!(value_among(text, names), Ok(value), "{text}");
    }
}

#[test]
fn the_constants_have_their_published_values() {
    for (name, published) in [
        ("kB_eV", 8.617_333_262e-5),
        ("h_eV", 4.135_667_696e-15),
        ("hbar_J", 1.054_571_817e-34),
        ("R_J", 8.314_462_618),
    ] {
        assert!((value_among(name, &[]).unwrap() / published - 1.0).abs() < 1e-9, "{name}");
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 2000, ..Config::default() })]

    #[test]
    fn a_name_is_read_as_itself_or_refused(names in prop::collection::btree_set("(pi|exp|[kK])[-+*1k]{0,2}", 2..5), operator in "[-+*/]") {
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let meant = Formula::parse(&format!("'{}' {operator} '{}'", names[0], names[1]), &[]).unwrap();
        let quoted = format!("'{}'{operator}'{}'", names[0], names[1]);
        prop_assert_eq!(Formula::parse_among(&quoted, &names, &[]), Ok(meant.clone()));
        match Formula::parse_among(&format!("{} {operator} {}", names[0], names[1]), &names, &[]) {
            Ok(formula) => prop_assert_eq!(formula, meant),
            Err(error) => prop_assert!(error.cure.contains("quote"), "{error}"),
        }
    }
}
