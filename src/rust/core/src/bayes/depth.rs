//! The posterior distribution of the depth of the model.

use super::{first_depth, Posterior};
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};

/// Below a string that is this unlikely to have children, the prior stands in for the posterior.
const NEGLIGIBLE: f64 = 1e-18;

/// A string whose subtree is not distributed as under the prior.
struct Point {
    depth: usize,
    parent: usize,
    leaf_chance: f64,
    /// The chance that it is in the model and has children.
    inner_chance: f64,
    /// How many of its children are no such points.
    plain_children: i32,
}

impl Posterior<'_> {
    /// Writes the chance that the model is no deeper than 0, 1, and so on.
    pub fn depth_distribution(&self, chances: &mut [f64], monitor: &mut Monitor) -> Result<()> {
        let count = chances.len().min(self.prior.max_depth);
        chances[count..].fill(1.0);
        let points = self.telling_points(count)?;
        let leaf_chance = self.prior.log_leaf.exp();
        let one_more_level = |within: &f64| {
            Some(leaf_chance + (1.0 - leaf_chance) * within.powi(self.prior.states as i32))
        };
        let plain_within = std::iter::successors(Some(leaf_chance), one_more_level);
        let plain_within = memory::collect(plain_within.take(count))?;
        let mut of_children = memory::filled(points.len(), 1.0)?;
        monitor.begin("Weighing depths", count);
        for (limit, chance) in chances[..count].iter_mut().enumerate() {
            for (index, point) in points
                .iter()
                .enumerate()
                .rev()
                .filter(|(_, point)| point.depth <= limit)
            {
                let below = (limit - point.depth).checked_sub(1).map_or(0.0, |levels| {
                    plain_within[levels].powi(point.plain_children) * of_children[index]
                });
                // The root comes last.
                *chance = point.leaf_chance + (1.0 - point.leaf_chance) * below;
                of_children[point.parent] *= *chance;
                of_children[index] = 1.0;
            }
            monitor.spend(points.len())?;
            monitor.advance(1)?;
        }
        Ok(())
    }

    /// Those shorter than `length`, in preorder.
    fn telling_points(&self, length: usize) -> Result<Vec<Point>> {
        let mut points: Vec<Point> = Vec::new();
        let mut end_point: Vec<usize> = memory::zeros(self.model.node_count())?;
        let mut node = 0;
        while node < self.model.node_count() {
            let mut parent = if node == 0 {
                0
            } else {
                end_point[self.model.parent(node)]
            };
            let mut next = node + 1;
            for depth in first_depth(self.model, node)..=self.model.depth(node) {
                let reach = points.get(parent).map_or(1.0, |above| above.inner_chance);
                if self.model.is_leaf(node) || depth >= length || reach < NEGLIGIBLE {
                    next = self.model.last(node) + 1;
                    break;
                }
                if let Some(above) = points.get_mut(parent) {
                    above.plain_children -= 1;
                }
                let leaf_chance = (self.prior.log_leaf - self.log_weight(node, depth))
                    .exp()
                    .min(1.0);
                points.try_push(Point {
                    depth,
                    parent,
                    leaf_chance,
                    inner_chance: reach * (1.0 - leaf_chance),
                    plain_children: self.prior.states as i32,
                })?;
                parent = points.len() - 1;
            }
            (end_point[node], node) = (parent, next);
        }
        Ok(points)
    }
}
