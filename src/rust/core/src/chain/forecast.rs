//! The distribution of later values, and its average in the long run.

use super::graph::Graph;
use super::{solve, Chain};
use crate::{ensure, memory, Code, Error, Monitor, Result};

/// What a chain does in the long run.
pub struct LongRun {
    /// By state: its fraction of the time.
    pub frequencies: Vec<f64>,
    /// By node: the fraction of the values that it predicts.
    pub node_frequencies: Vec<f64>,
    /// The entropy of a value given its past, in nats.
    pub entropy_rate: f64,
}

impl Chain<'_> {
    /// Writes the distributions of the values after `history`, as a matrix with a column per state.
    pub fn forecast(
        &self,
        history: &[Code],
        matrix: &mut [f64],
        monitor: &mut Monitor,
    ) -> Result<()> {
        let states = self.model.states();
        let horizon = matrix.len() / states;
        ensure(
            matrix.len() % states == 0,
            "the result has the wrong length",
        )?;
        let mut mass: Vec<f64> = memory::zeros(self.place_count())?;
        let mut next_mass: Vec<f64> = memory::zeros(self.place_count())?;
        matrix.fill(0.0);
        mass[self.after(history)?] = 1.0;
        monitor.begin("Forecasting", horizon);
        for row in 0..horizon {
            for (from, &weight) in mass.iter().enumerate().filter(|(_, &weight)| weight > 0.0) {
                for step in self.steps(from) {
                    matrix[step.state * horizon + row] += weight * step.probability;
                    next_mass[step.target] += weight * step.probability;
                }
                monitor.spend(states)?;
            }
            std::mem::swap(&mut mass, &mut next_mass);
            next_mass.fill(0.0);
            monitor.spend(mass.len())?;
            monitor.advance(1)?;
        }
        Ok(())
    }

    /// The averages over a long series that starts from an empty past.
    pub fn long_run(&self, monitor: &mut Monitor) -> Result<LongRun> {
        let class = self.closed_class(monitor)?;
        let masses = solve::stationary(&class.transitions, monitor)?;
        let mut long_run = LongRun {
            frequencies: memory::zeros(self.model.states())?,
            node_frequencies: memory::zeros(self.model.node_count())?,
            entropy_rate: 0.0,
        };
        for (&from, mass) in class.members.iter().zip(masses) {
            if let Some(&node) = self.node.get(from) {
                long_run.node_frequencies[node as usize] += mass;
            }
            for step in self.steps(from) {
                long_run.frequencies[step.state] += mass * step.probability;
                long_run.entropy_rate -= mass * step.probability * step.probability.ln();
            }
        }
        Ok(long_run)
    }

    /// The only closed class that the empty past leads to.
    fn closed_class(&self, monitor: &mut Monitor) -> Result<Graph<usize>> {
        monitor.begin("Finding the recurrent contexts", self.node.len());
        let steps = |from| self.steps(from).map(|step| (step.target, step.probability));
        let reachable = Graph::explore(self.opening(), steps, monitor)?;
        let [place] = reachable.closed_classes()?[..] else {
            return Err(Error::SeveralClasses);
        };
        let member = reachable.members[place];
        drop(reachable);
        Graph::explore(member, steps, monitor)
    }
}
