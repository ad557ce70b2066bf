//! Entry points for suffix trees and tries. R numbers nodes, letters and positions from 1.

use crate::failure::{Failure, Outcome};
use crate::handle;
use crate::host::reply_monitored;
use crate::read;
use crate::reply::reply;
use crate::write::{record, vector};
use ctxtree_core::suffix::{mark_at, Arena, Index, Kind, NodeId, SuffixTree, Symbol};
use ctxtree_core::{ensure, memory};
use extendr_api::prelude::*;

/// Codes that follow `before` others in the word. Code 0 closes a text. A letter that the word
/// lacks comes as `NA`, and becomes a symbol that no edge has.
fn symbols(codes: &Robj, before: usize) -> Outcome<Vec<Symbol>> {
    let codes: &[i32] = read::slice(codes, "word")?;
    let symbol = |(index, &code): (usize, &i32)| match code {
        0 => mark_at(before + index),
        _ => code.wrapping_sub(1) as Symbol,
    };
    Ok(memory::collect(codes.iter().enumerate().map(symbol))?)
}

fn id(node: Option<NodeId>) -> i32 {
    node.map_or(i32::na(), |node| node.0 as i32 + 1)
}

fn nodes_of(arena: &Arena, ids: &Robj) -> Outcome<Vec<NodeId>> {
    let ids: &[i32] = read::slice(ids, "node")?;
    let exists = |&id: &i32| (1..=arena.node_count()).contains(&(id as usize));
    ensure(ids.iter().all(exists), "a node does not exist")?;
    Ok(memory::collect(
        ids.iter().map(|&id| NodeId(id as u32 - 1)),
    )?)
}

#[extendr]
fn ffi_suffix_new(length: Robj) -> Robj {
    reply(|| {
        handle::new(Index::new(SuffixTree::with_capacity(read::count(
            &length, "word",
        )?)?))
    })
}

#[extendr]
fn ffi_suffix_mccreight(word: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        monitor.begin("Building the suffix tree", word.len());
        handle::new(Index::new(SuffixTree::mccreight(
            &symbols(&word, 0)?,
            monitor,
        )?))
    })
}

#[extendr]
fn ffi_suffix_update(index: Robj, letters: Robj, kind: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let kind = match kind.as_str() {
            Some("implicit") => Kind::Implicit,
            Some("explicit") => Kind::Explicit,
            Some("trie") => Kind::Trie,
            _ => return Err(Failure::Field("kind")),
        };
        handle::with(&index, |index: &mut Index| {
            let letters = symbols(&letters, index.tree().arena().word().len())?;
            Ok(index.update(&letters, kind, monitor)?)
        })
    })
}

#[extendr]
fn ffi_suffix_summary(index: Robj) -> Robj {
    reply(|| {
        handle::with(&index, |index: &mut Index| {
            let (active, repeat) = (index.active_point(), index.tree().longest_repeat());
            record!(
                nodes = index.arena().node_count() as i32,
                factors = index.tree().factor_count() as f64,
                active_node = id(Some(active.node)),
                active_length = active.length as i32,
                repeat_start = repeat.start as i32 + 1,
                repeat_length = repeat.len() as i32
            )
        })
    })
}

#[extendr]
fn ffi_suffix_rows(index: Robj, ids: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        handle::with(&index, |index: &mut Index| {
            let (arena, nodes) = (index.arena(), nodes_of(index.arena(), &ids)?);
            let column =
                |cell: &dyn Fn(NodeId) -> i32| vector(nodes.iter().map(|&node| cell(node)));
            // A few nodes climb to the root; for many, one pass over the tree is cheaper.
            let all = (nodes.len() > 1000)
                .then(|| arena.depths(monitor))
                .transpose()?;
            let depth = |node: NodeId| match &all {
                Some(depths) => depths[node.index()] as i32,
                None => arena.depth(node) as i32,
            };
            record!(
                parent = column(&|node| id(arena.parent(node)))?,
                start = column(&|node| arena.edge(node).start as i32 + 1)?,
                end = column(&|node| arena.edge(node).end as i32)?,
                depth = column(&depth)?,
                suffix_link = column(&|node| id(arena.link(node)))?
            )
        })
    })
}

#[extendr]
fn ffi_suffix_links(index: Robj, ids: Robj) -> Robj {
    reply(|| {
        handle::with(&index, |index: &mut Index| {
            let arena = index.arena();
            vector(
                nodes_of(arena, &ids)?
                    .into_iter()
                    .map(|node| id(arena.link(node))),
            )
        })
    })
}

#[extendr]
fn ffi_suffix_preorder(index: Robj, rank: Robj, most: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        handle::with(&index, |index: &mut Index| {
            let (rank, most) = (read::slice(&rank, "states")?, read::count(&most, "n")?);
            let listed = index.arena().preorder(rank, most, monitor)?;
            record!(
                node = vector(listed.iter().map(|&(node, _)| id(Some(node))))?,
                is_last = vector(listed.iter().map(|&(_, is_last)| i32::from(is_last)))?
            )
        })
    })
}

#[extendr]
fn ffi_suffix_follow(index: Robj, letters: Robj, from: Robj) -> Robj {
    reply(|| {
        handle::with(&index, |index: &mut Index| {
            let arena = index.arena();
            let from = *nodes_of(arena, &from)?
                .first()
                .ok_or(Failure::Field("from"))?;
            let stop = arena.follow(from, &symbols(&letters, 0)?);
            record!(
                node = id(stop.map(|stop| stop.node)),
                parent = id(stop.and_then(|stop| arena.parent(stop.node))),
                offset = stop.map_or(i32::na(), |stop| stop.offset as i32),
                at_node = stop.is_some_and(|stop| stop.offset == arena.edge(stop.node).len())
            )
        })
    })
}

#[extendr]
fn ffi_suffix_final_nodes(index: Robj) -> Robj {
    reply(|| {
        let nodes = handle::with(&index, |index: &mut Index| Ok(index.final_nodes()?))?;
        vector(nodes.into_iter().map(Some).map(id))
    })
}

#[extendr]
fn ffi_suffix_occurrences(index: Robj, letters: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let pattern = symbols(&letters, 0)?;
        let starts = handle::with(&index, |index: &mut Index| {
            Ok(index.tree().occurrences(&pattern, monitor)?)
        })?;
        vector(starts.into_iter().map(|start| start as i32 + 1))
    })
}

#[extendr]
fn ffi_suffix_common(index: Robj, min_texts: Robj, host: Robj) -> Robj {
    reply_monitored(&host, |monitor| {
        let min_texts = read::count(&min_texts, "min_texts")?;
        let found = handle::with(&index, |index: &mut Index| {
            Ok(index.tree().longest_common(min_texts, monitor)?)
        })?;
        record!(start = found.start as i32 + 1, end = found.end as i32)
    })
}

extendr_module! {
    mod suffix;
    fn ffi_suffix_new;
    fn ffi_suffix_mccreight;
    fn ffi_suffix_update;
    fn ffi_suffix_summary;
    fn ffi_suffix_rows;
    fn ffi_suffix_links;
    fn ffi_suffix_preorder;
    fn ffi_suffix_follow;
    fn ffi_suffix_final_nodes;
    fn ffi_suffix_occurrences;
    fn ffi_suffix_common;
}
