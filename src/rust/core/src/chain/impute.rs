//! Filling the gaps of series from both sides.

use super::lattice::Lattice;
use super::{Chain, Step};
use crate::memory::{self, TryGrow};
use crate::{ensure, Code, Monitor, Result};

/// What to find for the missing values.
pub enum Filling<'a> {
    /// The states that are likeliest together. Ties go to the first state.
    Likeliest,
    /// States drawn together, with one of these uniform numbers each.
    Drawn(&'a mut dyn FnMut() -> f64),
    /// The distribution of each.
    Probabilities,
}

/// The missing values, in order.
#[derive(Debug, Default)]
pub struct Imputed {
    /// Their states, unless probabilities were asked for.
    pub states: Vec<Code>,
    /// Or, for one after the other, the probability of each state.
    pub probabilities: Vec<f64>,
    /// The position of a missing value that no state fits. Nothing is filled from there on.
    pub unbridged: Option<usize>,
}

impl Chain<'_> {
    /// Fills the missing `codes`, which are series of the given `lengths` end to end.
    pub fn impute(
        &self,
        codes: &[Code],
        lengths: impl Iterator<Item = usize>,
        mut filling: Filling,
        monitor: &mut Monitor,
    ) -> Result<Imputed> {
        let states = self.model.states();
        let is_valid = |&code: &Code| code == Code::MISSING || code.index() < states;
        ensure(
            codes.iter().all(is_valid),
            "a value is not one of the states",
        )?;
        let (mut lattice, mut out) = (Lattice::new(self)?, Imputed::default());
        monitor.begin("Filling the gaps", codes.len());
        let mut position = 0;
        for length in lengths {
            ensure(length <= codes.len() - position, "a series is out of place")?;
            let (end, mut memory) = (position + length, self.opening());
            let trailing = codes[position..end]
                .iter()
                .rev()
                .take_while(|code| is_missing(code));
            let observed_end = end - trailing.count();
            while let Some(gap) = codes[position..end].iter().position(is_missing) {
                let observed = codes[position..][..gap].iter();
                memory = observed.fold(memory, |from, code| self.next(from, code.index()));
                position += gap;
                let (rest, inside) = (&codes[position..end], observed_end.saturating_sub(position));
                let Some(left) = lattice.spread(memory, rest, inside, monitor)? else {
                    let latest_gap = lattice.values().iter().rposition(is_missing);
                    out.unbridged = latest_gap.map(|gap| position + gap);
                    return Ok(out);
                };
                out.add(&mut lattice, &mut filling, states, monitor)?;
                (memory, position) = (left, position + lattice.values().len());
                monitor.advance(gap + lattice.values().len())?;
            }
            monitor.advance(end - position)?;
            position = end;
        }
        Ok(out)
    }
}

fn is_missing(code: &Code) -> bool {
    *code == Code::MISSING
}

impl Imputed {
    fn add(
        &mut self,
        lattice: &mut Lattice,
        filling: &mut Filling,
        states: usize,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let is_best = matches!(filling, Filling::Likeliest);
        lattice.weigh(if is_best { f64::max } else { |a, b| a + b }, monitor)?;
        match filling {
            Filling::Likeliest => self.add_path(lattice, likeliest, monitor),
            Filling::Drawn(uniform) => {
                self.add_path(lattice, |ways| draw(ways, uniform()), monitor)
            }
            Filling::Probabilities => self.add_distributions(lattice, states, monitor),
        }
    }

    /// Walks through the lattice, and lets `choose` take one of the ways on at each gap.
    fn add_path(
        &mut self,
        lattice: &mut Lattice,
        mut choose: impl FnMut(&[Step]) -> Step,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let (mut point, mut ways) = (0, Vec::new());
        for (time, value) in lattice.values().iter().enumerate() {
            lattice.look_beyond(time);
            ways.clear();
            ways.try_extend(
                lattice
                    .onward(time, point)
                    .filter(|way| way.probability > 0.0),
            )?;
            ensure(!ways.is_empty(), "its probabilities are too small to use")?;
            let mut way = ways[0];
            if is_missing(value) {
                way = choose(&ways);
                self.states.try_push(Code::at(way.state))?;
            }
            point = way.target;
            monitor.spend(lattice.layer(time).len())?;
        }
        Ok(())
    }

    /// Takes all the ways at once, each with its part of the mass of its point.
    fn add_distributions(
        &mut self,
        lattice: &mut Lattice,
        states: usize,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let mut mass: Vec<f64> = memory::zeros(lattice.layer(lattice.values().len()).end)?;
        mass[0] = 1.0;
        for (time, value) in lattice.values().iter().enumerate() {
            lattice.look_beyond(time);
            let row = self.probabilities.len();
            if is_missing(value) {
                self.probabilities.try_extend((0..states).map(|_| 0.0))?;
            }
            for point in lattice.layer(time) {
                let total: f64 = lattice.onward(time, point).map(|way| way.probability).sum();
                for way in lattice
                    .onward(time, point)
                    .filter(|way| way.probability > 0.0)
                {
                    let flow = mass[point] * (way.probability / total);
                    mass[way.target] += flow;
                    if is_missing(value) {
                        self.probabilities[row + way.state] += flow;
                    }
                }
                monitor.spend(states)?;
            }
        }
        Ok(())
    }
}

fn likeliest(ways: &[Step]) -> Step {
    let better = |best: Step, &way: &Step| {
        if way.probability > best.probability {
            way
        } else {
            best
        }
    };
    ways.iter().fold(ways[0], better)
}

fn draw(ways: &[Step], uniform: f64) -> Step {
    let mut left = uniform * ways.iter().map(|way| way.probability).sum::<f64>();
    let reached = ways.iter().find(|way| {
        left -= way.probability;
        left < 0.0
    });
    *reached.unwrap_or(&ways[ways.len() - 1])
}
