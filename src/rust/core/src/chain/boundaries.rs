//! How series start and stop, in sums that add up over parts of the data.

use crate::{ensure, memory, Code, Error, Result, Segment};

/// A segment, and where it lies in its series.
pub struct Piece {
    /// Its values and weight.
    pub segment: Segment,
    /// Whether no gap comes before it.
    pub opens: bool,
    /// Whether no value comes after it.
    pub closes: bool,
}

/// By state, for series of positive weight.
pub struct Boundaries {
    /// The weight of the series that it starts.
    pub starts: Vec<f64>,
    /// The number of series that it stops. One of weight 2 counts as two.
    pub stops: Vec<f64>,
    /// Whether a later value of its series ever follows it.
    pub is_followed: Vec<bool>,
}

const NO_STATE: Error = Error::Damaged("a value is not one of the states");

impl Boundaries {
    /// Reads the values inside the `pieces` only until every state that could be is followed: all
    /// but the `ends`, which close every series that they are in.
    pub fn count(
        codes: &[Code],
        states: usize,
        ends: usize,
        pieces: impl Iterator<Item = Piece>,
    ) -> Result<Self> {
        let mut found = Boundaries {
            starts: memory::zeros(states)?,
            stops: memory::zeros(states)?,
            is_followed: memory::zeros(states)?,
        };
        let mut unfollowed = states.saturating_sub(ends);
        for piece in pieces.filter(|piece| piece.segment.weight > 0.0) {
            let Segment { span, weight } = piece.segment;
            let mut values = codes.get(span).unwrap_or_default();
            ensure(!values.is_empty(), "a segment is out of place")?;
            if piece.opens {
                *found.starts.get_mut(values[0].index()).ok_or(NO_STATE)? += weight;
            }
            if let (true, [earlier @ .., last]) = (piece.closes, values) {
                let copies = if weight <= 1.0 { 1.0 } else { weight.ceil() };
                *found.stops.get_mut(last.index()).ok_or(NO_STATE)? += copies;
                values = earlier;
            }
            unfollowed = found.mark_followed(values, unfollowed)?;
        }
        Ok(found)
    }

    /// Returns how many states are still `unfollowed`.
    #[inline]
    fn mark_followed(&mut self, values: &[Code], mut unfollowed: usize) -> Result<usize> {
        for code in values {
            if unfollowed == 0 {
                break;
            }
            let is_followed = self.is_followed.get_mut(code.index()).ok_or(NO_STATE)?;
            if !*is_followed {
                *is_followed = true;
                unfollowed -= 1;
            }
        }
        Ok(unfollowed)
    }
}
