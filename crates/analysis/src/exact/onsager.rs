use std::f64::consts::PI;

/// The energy per site of the infinite square lattice in no field (Onsager, 1944).
pub fn onsager_energy(beta: f64) -> f64 {
    let tanh = (2.0 * beta).tanh();
    let cosh = (2.0 * beta).cosh();
    let modulus = 2.0 * tanh / cosh;
    // The complete elliptic integral, from the arithmetic-geometric mean.
    let mut arithmetic = 1.0f64;
    let mut geometric = (1.0 - modulus * modulus).max(f64::MIN_POSITIVE).sqrt();
    for _ in 0..40 {
        let product = arithmetic * geometric;
        arithmetic = arithmetic.midpoint(geometric);
        geometric = product.sqrt();
    }
    let integral = PI / (2.0 * arithmetic);
    if beta == 0.0 { 0.0 } else { -(1.0 + 2.0 / PI * (2.0 * tanh * tanh - 1.0) * integral) / tanh }
}

/// Its spontaneous magnetization (Onsager; Yang, 1952): zero above the critical temperature.
pub fn onsager_magnetization(beta: f64) -> f64 {
    (1.0 - (2.0 * beta).sinh().powi(-4)).max(0.0).powf(0.125)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_known_limits_hold() {
        let critical = (1.0 + 2f64.sqrt()).ln() / 2.0;
        assert!((onsager_energy(critical) + 2f64.sqrt()).abs() < 1e-9);
        assert!((onsager_energy(1e-3) + 2e-3).abs() < 1e-8);
        // The first term of the low-temperature series: one flipped spin breaks four bonds.
        assert!((onsager_energy(2.0) + 2.0 - 8.0 * (-16f64).exp()).abs() < 1e-8);
        assert!((onsager_magnetization(2.0) - 1.0 + 2.0 * (-16f64).exp()).abs() < 1e-9);
        assert_eq!(onsager_magnetization(0.44), 0.0);
    }
}
