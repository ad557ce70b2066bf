//! The R objects that the core reads: a `dts`, and a tree.

use crate::failure::Outcome;
use crate::read::Fields;
use ctxtree_core::model::{Model, Table};
use ctxtree_core::{ensure, memory, Code, Segment, Series};
use extendr_api::prelude::*;

/// Calls `body` with the series that `dts` holds.
pub fn with_series<T>(dts: &Robj, body: impl FnOnce(&Series) -> Outcome<T>) -> Outcome<T> {
    body(&series(&Fields::of(dts, "data")?, Series::new)?)
}

/// The series that `dts` holds, as `build` makes it from codes, states and segments.
pub fn series<'a>(
    dts: &'a Fields,
    build: fn(&'a [Code], usize, Vec<Segment>) -> ctxtree_core::Result<Series<'a>>,
) -> Outcome<Series<'a>> {
    let segments = dts.list("segments")?;
    let starts: &[i32] = segments.slice("start")?;
    let lengths: &[i32] = segments.slice("length")?;
    let weights: &[f64] = segments.slice("weight")?;
    let aligned = starts.len() == lengths.len() && starts.len() == weights.len();
    ensure(aligned, "its columns differ in length")?;
    let segments = memory::collect((0..starts.len()).map(|row| {
        let start = (starts[row] as u32).wrapping_sub(1) as usize;
        Segment {
            span: start..start.saturating_add(lengths[row] as u32 as usize),
            weight: weights[row],
        }
    }))?;
    Ok(build(
        dts.slice("codes")?,
        dts.get("states")?.len(),
        segments,
    )?)
}

/// Calls `body` with the model that `tree` holds. R has built it, or opened it by `open_tree()`.
pub fn with_model<T>(tree: &Robj, body: impl FnOnce(&Model) -> Outcome<T>) -> Outcome<T> {
    with_table(tree, |table| body(&Model::checked_before(table)))
}

/// Calls `body` with the columns of `tree`, unchecked.
pub fn with_table<T>(tree: &Robj, body: impl FnOnce(Table) -> Outcome<T>) -> Outcome<T> {
    let tree = Fields::of(tree, "tree")?;
    let (nodes, cells) = (tree.list("nodes")?, tree.list("cells")?);
    body(Table {
        states: tree.get("states")?.len(),
        parent: nodes.slice("parent")?,
        last: nodes.slice("last")?,
        depth: nodes.slice("depth")?,
        word_end: nodes.slice("word_end")?,
        total: nodes.slice("total")?,
        cell_end: nodes.slice("cell_end")?,
        cell_state: cells.slice("state")?,
        cell_count: cells.slice("count")?,
        text: tree.slice("text")?,
        pseudo_count: tree.number("pseudo_count")?,
    })
}
