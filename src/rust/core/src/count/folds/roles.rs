//! Which ranks each fold is fitted to, and which it is scored on.

use super::stubs::Stubs;
use crate::count::observations::{Values, UNCOUNTED};
use crate::count::Grown;
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};
use std::ops::Range;

/// Something about what a fold is fitted to, and about what it is scored on.
#[derive(Default)]
pub struct Sides<T> {
    pub training: T,
    pub held_out: T,
}

/// Two bits for each of some folds. Going from ranks to positions is slow, so they do it together.
#[derive(Clone, Copy)]
pub struct Roles(u16);

impl Roles {
    pub const FOLDS: usize = 8;

    /// The role of being fitted to, for the fold at that `place` among them.
    pub fn training(place: usize) -> Self {
        Roles(1 << place)
    }

    pub fn held_out(place: usize) -> Self {
        Roles(1 << (Roles::FOLDS + place))
    }
}

/// By forest and rank: its roles for some `folds`.
pub fn roles_by_rank(
    grown: &Grown,
    stubs: &Stubs,
    folds: Range<usize>,
    monitor: &mut Monitor,
) -> Result<Vec<Vec<Roles>>> {
    let mut by_position: Vec<u16> = memory::zeros(stubs.codes().len())?;
    for (place, fold) in folds.enumerate() {
        for (role, is_held_out) in [
            (Roles::training(place), false),
            (Roles::held_out(place), true),
        ] {
            stubs.for_each_span(
                |other| (other == fold) == is_held_out,
                |span| {
                    by_position[span]
                        .iter_mut()
                        .for_each(|roles| *roles |= role.0)
                },
            );
        }
        monitor.spend(by_position.len())?;
    }
    monitor.begin("Scoring folds", grown.rank_count());
    monitor.run(grown.forests.iter().collect(), |forest, monitor| {
        let positions = &grown.observations.position[forest.ranks.clone()];
        monitor.advance(positions.len())?;
        memory::collect(
            positions
                .iter()
                .map(|&position| Roles(by_position[position as usize])),
        )
    })
}

impl Sides<Roles> {
    /// The `values` of a forest whose ranks have these `roles`, as each side counts them.
    pub fn mask<'a>(
        &self,
        values: Values<'a>,
        roles: &[Roles],
        space: &'a mut Sides<Vec<u16>>,
    ) -> Result<Sides<Values<'a>>> {
        let mask = |role: Roles, next: &'a mut Vec<u16>| -> Result<Values<'a>> {
            let counted = |(&state, roles): (&u16, &Roles)| {
                state | (u16::from(roles.0 & role.0 == 0) * UNCOUNTED)
            };
            next.try_refill(values.next.iter().zip(roles).map(counted))?;
            Ok(Values { next, ..values })
        };
        Ok(Sides {
            training: mask(self.training, &mut space.training)?,
            held_out: mask(self.held_out, &mut space.held_out)?,
        })
    }
}
