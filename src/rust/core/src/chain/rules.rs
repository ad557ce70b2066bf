//! How series open and end, which the counts of a model do not say.

use super::Chain;
use crate::series::ensure_codes;
use crate::{ensure, memory, Code, Result};

/// What overrules a model. By default nothing does.
#[derive(Clone, Copy, Default)]
pub struct Rules<'a> {
    /// By state: the distribution of a series' first value. Empty for that of the root.
    pub first: &'a [f64],
    /// Distinct states that only `first` can give. Elsewhere the others divide their probability.
    pub begins: &'a [Code],
    /// States that a series stays in, because it is over.
    pub finals: &'a [Code],
}

/// What the rules make of a state.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Plain,
    Begin,
    Final,
}

impl<'a> Chain<'a> {
    /// The same chain, for series that follow `rules`.
    pub fn following(mut self, rules: Rules<'a>) -> Result<Self> {
        let (model, states) = (self.model, self.model.states());
        let fits = rules.first.is_empty() || rules.first.len() == states;
        ensure(fits, "its starts do not fit its states")?;
        self.first = rules.first;
        for (codes, role) in [(rules.begins, Role::Begin), (rules.finals, Role::Final)] {
            ensure_codes(codes, states)?;
            codes
                .iter()
                .for_each(|code| self.roles[code.index()] = role);
        }
        if !rules.begins.is_empty() {
            self.unbarred = memory::collect((0..model.node_count()).map(|node| {
                let barred = rules.begins.iter();
                1.0 - barred
                    .map(|&code| model.probability(node, code))
                    .sum::<f64>()
            }))?;
            let can_go_on = self.unbarred.iter().all(|&chance| chance > 0.0);
            ensure(can_go_on, "only its `begin` follows some context")?;
        }
        Ok(self)
    }

    /// The number of places.
    pub(super) fn place_count(&self) -> usize {
        self.end_in(self.model.states())
    }

    /// The place before the first value.
    pub(super) fn opening(&self) -> usize {
        if self.first.is_empty() {
            0
        } else {
            self.node.len()
        }
    }

    /// The place of a series that has ended in `state`.
    pub(super) fn end_in(&self, state: usize) -> usize {
        self.node.len() + 1 + state
    }

    /// The state whose end `place` is.
    pub(super) fn ending(&self, place: usize) -> Option<usize> {
        place.checked_sub(self.end_in(0))
    }
}
