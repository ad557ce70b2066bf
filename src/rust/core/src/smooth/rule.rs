//! How a context's counts are blended with the prediction of the next shorter context.
//!
//! With `c = variety + blend (count - variety)` for a state, and capitals for sums over states,
//! `P = (c - discount presence + (strength + discount PRESENCE) P_shorter) / (C + strength)`.

use crate::{ensure, Result};
use std::ops::Range;

/// The kinds of context that are tuned apart.
const KINDS: usize = 4;

/// What a context knows of one state, or of all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// The weight of the occurrences.
    pub count: f64,
    /// The same, where each value that comes just before them adds at most 1.
    pub variety: f64,
    /// The same, where each state adds at most 1.
    pub presence: f64,
}

impl Counts {
    /// The counts of one state.
    #[inline]
    pub fn of_state(count: f64, variety: f64) -> Self {
        Counts {
            count,
            variety,
            presence: at_most_one(count),
        }
    }

    #[inline]
    pub fn add(&mut self, more: Counts) {
        self.count += more.count;
        self.variety += more.variety;
        self.presence += more.presence;
    }

    /// The counts within the edge above a node, where one value comes before every occurrence.
    #[inline]
    pub fn on_edge(self) -> Self {
        Counts {
            variety: self.presence,
            ..self
        }
    }

    /// The counts of a context that no longer one extends, so that each occurrence counts.
    #[inline]
    pub fn cut(self) -> Self {
        Counts {
            variety: self.count,
            ..self
        }
    }
}

/// Faster than `f64::min`, which must look for NaN.
#[inline]
pub fn at_most_one(weight: f64) -> f64 {
    if weight < 1.0 {
        weight
    } else {
        1.0
    }
}

/// The part of every prediction that is spread evenly, after data of that `weight`. A long run
/// would otherwise make every other state as good as impossible.
#[inline]
pub fn even_part(weight: f64) -> f64 {
    1.0 / (1.0 + weight)
}

/// The numbers for one class of contexts.
#[derive(Clone, Copy)]
pub struct Setting {
    pub discount: f64,
    pub blend: f64,
    pub strength: f64,
}

/// The least length of each group of contexts that is tuned apart.
const DEPTH_GROUPS: [usize; 14] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32];
/// The number of pairs of a depth group and a kind.
pub const CLASSES: usize = DEPTH_GROUPS.len() * KINDS;

#[inline]
fn group(depth: usize) -> usize {
    const GROUP_OF: [u8; 256] = {
        let (mut groups, mut depth, mut group) = ([0; 256], 0, 0);
        while depth < groups.len() {
            group += (group + 1 < DEPTH_GROUPS.len() && depth == DEPTH_GROUPS[group + 1]) as usize;
            groups[depth] = group as u8;
            depth += 1;
        }
        groups
    };
    GROUP_OF[depth].into()
}

/// The class of a context of length `depth` with these `total` counts.
#[inline]
pub fn class(depth: usize, total: Counts) -> usize {
    // Sums of fractional weights are rounded.
    let kind = usize::from(total.count > 1.5)
        * (1 + usize::from(total.presence > 1.5) + usize::from(total.presence > 2.5));
    group(depth) * KINDS + kind
}

/// The settings for each group of depths and each kind of context: seen once, or else followed by
/// one, two or more states.
pub struct Tuning {
    pub(super) settings: [Setting; CLASSES],
}

impl Tuning {
    /// Takes columns with the four kinds of the first group, then those of the second, and so on.
    pub fn new(discount: &[f64], blend: &[f64], strength: &[f64]) -> Result<Self> {
        let is_fraction = |number: &f64| 0.0 < *number && *number < 1.0;
        ensure(
            [discount, blend, strength].map(<[f64]>::len) == [CLASSES; 3]
                && discount.iter().chain(blend).all(is_fraction)
                && strength
                    .iter()
                    .all(|number| (1e-100..1e100).contains(number)),
            "its tuning is invalid",
        )?;
        let settings = std::array::from_fn(|class| Setting {
            discount: discount[class],
            blend: blend[class],
            strength: strength[class],
        });
        Ok(Tuning { settings })
    }

    /// The step at a context of length `depth`.
    #[inline]
    pub(super) fn step(&self, depth: usize, total: Counts) -> Step {
        self.settings[class(depth, total)].step(total)
    }

    /// The same, if no longer context extends it.
    #[inline]
    pub(super) fn cut_step(&self, depth: usize, total: Counts) -> Step {
        let step = self.step(depth, total.cut());
        Step {
            count: step.count + step.variety,
            variety: 0.0,
            ..step
        }
    }

    /// The steps at all the `depths` within an edge, as one.
    #[inline]
    pub(super) fn edge_steps(&self, mut depths: Range<usize>, total: Counts) -> Step {
        let mut steps = Step::NONE;
        while !depths.is_empty() {
            let step = self.step(depths.start, total.on_edge());
            let step = Step {
                presence: step.presence + step.variety,
                variety: 0.0,
                ..step
            };
            let next_group = DEPTH_GROUPS.get(group(depths.start) + 1);
            let end = next_group.map_or(depths.end, |&least| least.min(depths.end));
            steps = steps.then(step.repeated(end - depths.start));
            depths.start = end;
        }
        steps
    }
}

impl Setting {
    #[inline]
    pub fn step(self, total: Counts) -> Step {
        let scale = self.scale(total);
        Step {
            count: self.blend * scale,
            variety: (1.0 - self.blend) * scale,
            presence: -self.discount * scale,
            shorter: (self.strength + self.discount * total.presence) * scale,
        }
    }

    #[inline]
    pub fn scale(self, total: Counts) -> f64 {
        1.0 / (total.variety + self.blend * (total.count - total.variety) + self.strength)
    }
}

/// The multiples of a state's counts, and of its shorter prediction, that make its probability.
#[derive(Clone, Copy)]
pub struct Step {
    count: f64,
    variety: f64,
    presence: f64,
    pub shorter: f64,
}

impl Step {
    /// The step that changes nothing.
    const NONE: Step = Step {
        count: 0.0,
        variety: 0.0,
        presence: 0.0,
        shorter: 1.0,
    };

    /// The probability that a state gets from its own counts.
    #[inline]
    pub fn own(self, counts: Counts) -> f64 {
        self.count * counts.count + self.variety * counts.variety + self.presence * counts.presence
    }

    #[inline]
    pub fn apply(self, counts: Counts, shorter: f64) -> f64 {
        self.own(counts) + self.shorter * shorter
    }

    /// This step taken one or more `times`, by squaring.
    #[inline]
    fn repeated(self, times: usize) -> Step {
        (0..times.ilog2())
            .rev()
            .fold(self, |half, bit| match times >> bit & 1 {
                0 => half.then(half),
                _ => half.then(half).then(self),
            })
    }

    /// This step and then `next`, on the same counts.
    #[inline]
    pub fn then(self, next: Step) -> Step {
        Step {
            count: next.count + next.shorter * self.count,
            variety: next.variety + next.shorter * self.variety,
            presence: next.presence + next.shorter * self.presence,
            shorter: next.shorter * self.shorter,
        }
    }
}
