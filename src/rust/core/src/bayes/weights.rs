//! The weights of every node, from the leaves up.

use super::{first_depth, Prior};
use crate::model::Model;
use crate::slices::take_front;
use crate::{ensure, Monitor, Result};

/// What a subtree adds to the weights of its parent's split, beyond a string that never occurs.
#[derive(Clone, Copy, Default)]
struct Gain {
    sum: f64,
    max: f64,
}

/// Writes, by node, the weight of all the subtrees in which it has children, and that of the best
/// of them. Returns the log evidence.
pub fn weigh(
    model: &Model,
    prior: &Prior,
    split_sum: &mut [f64],
    split_max: &mut [f64],
    monitor: &mut Monitor,
) -> Result<f64> {
    let aligned = [split_sum.len(), split_max.len()] == [model.node_count(); 2];
    ensure(aligned, "the result has the wrong length")?;
    let (mut sums, mut maxima) = (&mut split_sum[1..], &mut split_max[1..]);
    let subtrees = model.children(0).map(|top| {
        let size = model.last(top) + 1 - top;
        (
            top,
            take_front(&mut sums, size),
            take_front(&mut maxima, size),
        )
    });
    monitor.begin("Weighing", model.node_count());
    let gains = monitor.run(subtrees.collect(), |(top, sums, maxima), monitor| {
        // Until a node is weighed, its slots gather the gains of its children.
        sums.fill(0.0);
        maxima.fill(0.0);
        for node in (top + 1..top + sums.len()).rev() {
            let gain = weigh_node(
                model,
                prior,
                node,
                &mut sums[node - top],
                &mut maxima[node - top],
            );
            sums[model.parent(node) - top] += gain.sum;
            maxima[model.parent(node) - top] += gain.max;
            monitor.advance(1)?;
        }
        Ok(weigh_node(model, prior, top, &mut sums[0], &mut maxima[0]))
    })?;
    split_sum[0] = gains.iter().map(|gain| gain.sum).sum();
    split_max[0] = gains.iter().map(|gain| gain.max).sum();
    Ok(weigh_node(model, prior, 0, &mut split_sum[0], &mut split_max[0]).sum)
}

#[inline]
fn weigh_node(model: &Model, prior: &Prior, node: usize, sum: &mut f64, max: &mut f64) -> Gain {
    let table = model.table();
    let marginal = prior.log_marginal(&table.cell_count[model.cells(node)], table.total[node]);
    let (depth, end) = (first_depth(model, node), model.depth(node));
    if end < prior.max_depth {
        *sum += prior.log_inner - marginal;
        *max += prior.best_unseen_split(end) - marginal;
    }
    Gain {
        sum: marginal + prior.log_weight(depth, end, *sum),
        max: marginal + prior.best(depth, end, *max) - prior.best_unseen(depth),
    }
}
