//! Odds of any size, updated without a logarithm.

/// What one step of the scale stands for.
const STEP: f64 = 1e100;
/// Beyond this or its inverse, odds are as good as certain.
const CERTAIN: f64 = 1e50;

/// `near * STEP^scale`. Unless `scale` is 0, `near` is itself as good as certain, on the same side,
/// so it can stand for the odds in any mixture.
#[derive(Clone, Copy)]
pub struct Odds {
    pub near: f64,
    scale: i64,
}

impl Odds {
    pub const NEVER: Odds = Odds {
        near: 0.0,
        scale: 0,
    };

    pub fn from_log(log: f64) -> Self {
        let scale = ((log.abs() - CERTAIN.ln()) / STEP.ln())
            .floor()
            .max(0.0)
            .copysign(log);
        match log.is_finite() {
            true => Odds {
                near: (log - scale * STEP.ln()).exp(),
                scale: scale as i64,
            },
            false => Odds::NEVER,
        }
    }

    pub fn log(self) -> f64 {
        self.near.ln() + self.scale as f64 * STEP.ln()
    }

    /// Multiplies by a factor within `STEP` of 1.
    #[inline]
    pub fn multiply(&mut self, factor: f64) {
        self.near *= factor;
        let upper = if self.scale < 0 {
            1.0 / CERTAIN
        } else {
            CERTAIN * STEP
        };
        let lower = if self.scale > 0 {
            CERTAIN
        } else {
            1.0 / (CERTAIN * STEP)
        };
        if self.near > upper {
            (self.near, self.scale) = (self.near / STEP, self.scale.saturating_add(1));
        } else if self.near < lower && self.near > 0.0 {
            (self.near, self.scale) = (self.near * STEP, self.scale.saturating_sub(1));
        }
    }
}
