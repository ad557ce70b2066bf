//! Entry points for counting shards.

use crate::convert::{with_model, with_series};
use crate::failure::{Failure, Outcome};
use crate::handle;
use crate::host::reply_monitored;
use crate::read::{count, slice, Element, Fields};
use crate::reply::reply;
use crate::write::{copy, record, Value};
use ctxtree_core::sum::{earliest_positions, fingerprint, Bounds, Reading, Table, Tier, Words};
use extendr_api::prelude::*;

// SAFETY: this is R's own type.
unsafe impl Element for u8 {
    const TYPE: Rtype = Rtype::Raw;
}

fn tier(leaves: &Fields, states: usize) -> Outcome<Tier> {
    Ok(Tier::new(
        states,
        leaves.slice("depth")?,
        leaves.slice("levels")?,
    )?)
}

/// A handle to an empty table for the last of `tiers`.
#[extendr]
fn ffi_new_table(tiers: Robj, states: Robj) -> Robj {
    reply(|| {
        let states = count(&states, "states")?;
        let tiers = tiers.as_list().ok_or(Failure::Field("tiers"))?;
        let tiers = tiers.values().map(|leaves| Fields::of(&leaves, "tiers"));
        let tiers = tiers.collect::<Outcome<Vec<Fields>>>()?;
        let (first, later) = tiers.split_first().ok_or(Failure::Field("tiers"))?;
        let later = later
            .iter()
            .map(|leaves| Ok((tier(leaves, states)?, leaves.slice("slot")?)));
        handle::new(Table::new(
            tier(first, states)?,
            later.collect::<Outcome<_>>()?,
        )?)
    })
}

#[extendr]
fn ffi_add_to_table(table: Robj, data: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        handle::with(&table, |table: &mut Table| {
            with_series(&data, |series| Ok(table.add(series, monitor)?))
        })
    })
}

#[extendr]
fn ffi_pack_table(table: Robj) -> Robj {
    reply(|| {
        let packed = handle::with(&table, |table: &mut Table| Ok(table.pack()?))?;
        record!(
            bytes = copy(&packed.bytes)?,
            cell = copy(&packed.cell)?,
            count = copy(&packed.count)?
        )
    })
}

#[extendr]
fn ffi_add_packed(table: Robj, packed: Robj) -> Robj {
    reply(|| {
        let packed = Fields::of(&packed, "packed")?;
        let (bytes, cell) = (packed.slice("bytes")?, packed.slice("cell")?);
        handle::with(&table, |table: &mut Table| {
            Ok(table.add_packed(bytes, cell, packed.slice("count")?)?)
        })
    })
}

#[extendr]
fn ffi_read_table(table: Robj, leaves: Robj, growth: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let (leaves, growth) = (
            Fields::of(&leaves, "leaves")?,
            Fields::of(&growth, "growth")?,
        );
        let words = Words {
            text: leaves.slice("text")?,
            word_end: leaves.slice("word_end")?,
        };
        let bounds = Bounds {
            min_size: growth.number("min_size")?,
            min_split: growth.number("min_split")?,
            max_depth: growth.count("max_depth")?,
            exact_when_certain: growth.flag("exact_when_certain")?,
        };
        handle::with(&table, |table: &mut Table| {
            Ok(table.read(&words, bounds, monitor)?)
        })
    })
}

impl Value for Reading {
    fn into_r(self) -> Outcome<Robj> {
        let Reading {
            settled,
            open,
            filled,
            cells,
        } = self;
        record!(
            settled = record!(
                rows = record!(
                    word_end = copy(&settled.word_end)?,
                    depth = copy(&settled.depth)?,
                    state = copy(&settled.state)?,
                    count = copy(&settled.count)?
                )?,
                text = copy(&settled.text)?
            )?,
            open = record!(
                text = copy(&open.text)?,
                word_end = copy(&open.word_end)?,
                depth = copy(&open.depth)?,
                total = copy(&open.total)?,
                slot = copy(&open.slot)?
            )?,
            filled = filled as f64,
            cells = cells as f64
        )
    }
}

#[extendr]
fn ffi_earliest_positions(tree: Robj, data: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_model(&tree, |model| {
            with_series(&data, |series| {
                copy(&earliest_positions(model, series, monitor)?)
            })
        })
    })
}

/// As many bits of it as a double holds.
#[extendr]
fn ffi_fingerprint(data: Robj, names: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        with_series(&data, |series| {
            Ok((fingerprint(series, slice(&names, "names")?, monitor)? >> 11) as f64)
        })
    })
}

extendr_module! {
    mod sum;
    fn ffi_new_table;
    fn ffi_add_to_table;
    fn ffi_pack_table;
    fn ffi_add_packed;
    fn ffi_read_table;
    fn ffi_earliest_positions;
    fn ffi_fingerprint;
}
