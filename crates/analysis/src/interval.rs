use parkmc_settings::{Node, SettingError};

/// The values from one number to another, both included: a window of time, or a range of x.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub from: f64,
    pub to: f64,
}

impl Interval {
    pub const ALL: Self = Self { from: f64::MIN, to: f64::MAX };
    pub const ALL_TIMES: Self = Self { from: 0.0, to: f64::MAX };

    pub fn read(node: &Node<'_>) -> Result<Self, SettingError> {
        let [from, to] = node.interval()?;
        Ok(Self { from, to })
    }

    pub fn contains(self, value: f64) -> bool {
        (self.from..=self.to).contains(&value)
    }
}
