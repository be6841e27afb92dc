//! A temperature that changes at a steady pace.

/// The temperature changes by this factor in a window. No Arrhenius rate that matters then changes by much over a half.
const FACTOR_PER_WINDOW: f64 = 1.01;
/// That makes a factor of a thousand in all.
const MOST_WINDOWS: usize = 695;

/// T = start + rate × t, with the time cut into *windows*.
///
/// Within a window a site's class bounds its total rate. Each firing becomes a move with the share of that bound which
/// the move's rate has at that very time, and else a null move. That is thinning, which is exact.
#[derive(Clone, Debug, PartialEq)]
pub struct Ramp {
    start: f64,
    rate: f64,
    window_ends: Vec<f64>,
}

impl Ramp {
    /// A ramp from a temperature above zero, at a rate that is not zero.
    pub fn new(start: f64, rate: f64) -> Self {
        let factor = if rate > 0.0 { FACTOR_PER_WINDOW } else { 1.0 / FACTOR_PER_WINDOW };
        let temperatures = std::iter::successors(Some(start * factor), |temperature| Some(temperature * factor));
        let window_ends = temperatures.take(MOST_WINDOWS).map(|temperature| (temperature - start) / rate).collect();
        Self { start, rate, window_ends }
    }

    /// The temperature at a time.
    #[inline]
    pub fn temperature(&self, time: f64) -> f64 {
        self.start + self.rate * time
    }

    /// The time in which the temperature changes by as much as it starts with.
    pub fn time_scale(&self) -> f64 {
        self.start / self.rate.abs()
    }

    /// The number of windows.
    pub fn windows(&self) -> usize {
        self.window_ends.len()
    }

    /// Ends the ramp after so many windows, which must be at least one.
    pub fn truncate(&mut self, windows: usize) {
        self.window_ends.truncate(windows);
    }

    /// The rest of the ramp, on a clock that starts at `time`. Its first window is [that after](Self::window_after) the time.
    #[doc(hidden)]
    #[must_use]
    pub fn rest_from(&self, time: f64) -> Self {
        let window_ends = self.window_ends[self.window_after(time)..].iter().map(|end| end - time).collect();
        Self { start: self.temperature(time), rate: self.rate, window_ends }
    }

    /// The window of the moments just after a time. Beyond the ramp's end it is the last.
    pub fn window_after(&self, time: f64) -> usize {
        self.window_ends.partition_point(|&end| end <= time).min(self.windows() - 1)
    }

    /// When a window ends.
    pub fn end_of(&self, window: usize) -> f64 {
        self.window_ends[window]
    }

    /// When the last window ends. No run may go further.
    pub fn end(&self) -> f64 {
        self.end_of(self.windows() - 1)
    }

    /// The temperatures at the start and the end of a window.
    #[inline]
    pub fn temperatures_of(&self, window: usize) -> [f64; 2] {
        let start = window.checked_sub(1).map_or(0.0, |earlier| self.end_of(earlier));
        [start, self.end_of(window)].map(|time| self.temperature(time))
    }
}
