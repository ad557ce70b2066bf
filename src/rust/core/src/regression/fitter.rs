//! The regressions of one tree: fitted in batches, each of them once.

use super::covariates::{Covariates, Row};
use super::estimates::Estimates;
use super::fit::{Fit, Sample, Setting};
use super::rules::Rules;
use crate::memory::{self, TryGrow};
use crate::{ensure, Error, Monitor, NodeId, Result, Series};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

/// A regression on the rows of some nodes together.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// Nodes that share no row.
    pub nodes: &'a [NodeId],
    /// The lags wanted. The rules may allow fewer.
    pub memory: usize,
    /// How many shorter memories to fit along with it, which costs less than asking for them later.
    pub shorter: usize,
}

/// Where the nodes of a tree occur in a series.
pub struct Occurrences<'a> {
    /// The time of each value that the tree counts, from 0.
    pub times: &'a [i32],
    /// By node: the part of `times` that follows it.
    pub ranges: Vec<Range<usize>>,
    /// By node: its parent, whose range holds its own.
    pub parents: &'a [NodeId],
    /// The depth of the tree.
    pub depth: usize,
}

/// The rows of a tree, and every fit made on them so far.
pub struct Fitter {
    setting: Setting,
    rows: Vec<Row>,
    ranges: Vec<Range<usize>>,
    children: Vec<Vec<NodeId>>,
    fits: Vec<Fit>,
    /// By set of nodes, then by memory wanted: an index into `fits`.
    known: BTreeMap<Vec<NodeId>, Vec<Option<usize>>>,
}

impl Fitter {
    /// Every later call must be given the same `covariates`. `pseudo_obs` smooths the rows in which
    /// only one state occurs.
    pub fn new(
        series: &Series,
        covariates: &Covariates,
        occurrences: Occurrences,
        rules: Rules,
        pseudo_obs: f64,
    ) -> Result<Self> {
        let Occurrences { times, ranges, .. } = occurrences;
        let inside = |range: &Range<usize>| times.get(range.clone()).is_some();
        ensure(ranges.iter().all(inside), "a node has stray positions")?;
        let aligned = covariates.length() == series.codes().len();
        ensure(aligned, "its covariates have the wrong length")?;
        let mut rows = memory::with_capacity(times.len())?;
        for time in times.iter().map(|&time| time as usize) {
            let piece = series.pieces(time..time.saturating_add(1)).next();
            let (start, _) = piece.ok_or(Error::Damaged("a position lies in a gap"))?;
            rows.push(Row {
                time: time as u32,
                past: (time - start) as u32,
                state: series.codes()[time].index() as u32,
                weight: series.segment_at(time).weight,
            });
        }
        let mut children = memory::filled(ranges.len(), Vec::new())?;
        for (node, parent) in occurrences.parents.iter().enumerate().take(ranges.len()) {
            if let Some(siblings) = children.get_mut(parent.index()) {
                siblings.try_push(NodeId::at(node))?;
            }
        }
        Ok(Fitter {
            setting: Setting {
                states: series.states(),
                rules,
                pseudo_obs,
                head: occurrences.depth + 1,
                centres: covariates.centres(&rows)?,
            },
            rows,
            ranges,
            children,
            fits: Vec::new(),
            known: BTreeMap::new(),
        })
    }

    /// The fit for each request. Those that are new are made on several threads.
    pub fn fit(
        &mut self,
        covariates: &Covariates,
        requests: &[Request],
        monitor: &mut Monitor,
    ) -> Result<Vec<&Fit>> {
        let find = |request: &Request| self.find(request.nodes, request.memory);
        let new = requests.iter().filter(|request| find(request).is_none());
        let new = memory::collect(new.copied())?;
        let made = self.on_samples(covariates, &new, monitor, |sample, request, monitor| {
            let shorter = (0..request.memory).rev().take(request.shorter);
            let shorter = shorter.take_while(|&memory| self.find(request.nodes, memory).is_none());
            let memories = (request.memory, shorter.count());
            sample.fits(memories, &self.neighbours(request)?, monitor)
        })?;
        for (request, fits) in new.iter().zip(made) {
            let by_memory = self.known.entry(request.nodes.to_vec()).or_default();
            let mut end = request.memory + 1;
            by_memory.resize(by_memory.len().max(end), None);
            for fit in fits {
                // Memories that come to the same terms keep the first fit of those.
                let index = by_memory[fit.memory].unwrap_or(self.fits.len());
                by_memory[fit.memory..end].fill(Some(index));
                end = fit.memory;
                self.fits.try_push(fit)?;
            }
        }
        let found = requests
            .iter()
            .map(|request| self.find(request.nodes, request.memory));
        memory::collect(found.flatten())
    }

    /// The estimates for each request, which must have been fitted.
    pub fn estimates(
        &self,
        covariates: &Covariates,
        requests: &[Request],
        monitor: &mut Monitor,
    ) -> Result<Vec<Estimates>> {
        self.on_samples(covariates, requests, monitor, |sample, request, monitor| {
            sample.estimates(self.fitted(request)?, monitor)
        })
    }

    /// The same with no errors, which costs next to nothing.
    pub fn bare_estimates(&self, covariates: &Covariates, request: &Request) -> Result<Estimates> {
        let fit = self.fitted(request)?;
        fit.bare_estimates(covariates.width(fit.memory), &self.setting.centres)
    }

    /// Like [`Self::estimates`], the covariance matrix of the coefficients that have an error.
    pub fn covariances(
        &self,
        covariates: &Covariates,
        requests: &[Request],
        monitor: &mut Monitor,
    ) -> Result<Vec<Vec<f64>>> {
        self.on_samples(covariates, requests, monitor, |sample, request, monitor| {
            sample.covariance(self.fitted(request)?, monitor)
        })
    }

    fn find(&self, nodes: &[NodeId], memory: usize) -> Option<&Fit> {
        let index = (*self.known.get(nodes)?.get(memory)?)?;
        Some(&self.fits[index])
    }

    fn fitted(&self, request: &Request) -> Result<&Fit> {
        let fit = self.find(request.nodes, request.memory);
        fit.ok_or(Error::Damaged("a fit is missing"))
    }

    /// Fits to start from, with weights: the nearest in memory, on the same rows or on their parts.
    fn neighbours(&self, request: &Request) -> Result<Vec<(&Fit, f64)>> {
        let nearest = |nodes: &[NodeId]| {
            let fits = self.known.get(nodes)?.iter().flatten();
            fits.map(|&index| &self.fits[index])
                .filter(|fit| !fit.is_separated && fit.memory > 0)
                .min_by_key(|fit| fit.memory.abs_diff(request.memory))
        };
        if let Some(fit) = nearest(request.nodes) {
            return Ok(vec![(fit, 1.0)]);
        }
        let parts = match request.nodes {
            [node] => &self.children[node.index()],
            nodes => nodes,
        };
        let size = |part: NodeId| self.ranges[part.index()].len() as f64;
        memory::collect(
            parts
                .iter()
                .filter_map(|&part| Some((nearest(&[part])?, size(part)))),
        )
    }

    fn range(&self, node: NodeId) -> Result<Range<usize>> {
        let range = self.ranges.get(node.index()).cloned();
        range.ok_or(Error::Damaged("a node does not exist"))
    }

    fn on_samples<T: Send>(
        &self,
        covariates: &Covariates,
        requests: &[Request],
        monitor: &mut Monitor,
        work: impl Fn(&Sample, &Request, &mut Monitor) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut tasks = memory::with_capacity(requests.len())?;
        for request in requests {
            ensure(request.memory < self.setting.head, "a memory is too long")?;
            let sizes = request
                .nodes
                .iter()
                .map(|&node| Ok(self.range(node)?.len()));
            let rows = sizes.sum::<Result<usize>>()?;
            tasks.push((request, rows * covariates.width(request.memory)));
        }
        monitor.begin("Fitting regressions", tasks.iter().map(|task| task.1).sum());
        monitor.run(tasks, |(request, size), monitor| {
            let rows = self.rows_of(request.nodes)?;
            let sample = Sample::new(&self.setting, covariates, &rows)?;
            let result = work(&sample, request, monitor)?;
            monitor.advance(size).map(|()| result)
        })
    }

    fn rows_of(&self, nodes: &[NodeId]) -> Result<Cow<'_, [Row]>> {
        if let [node] = *nodes {
            return Ok(Cow::Borrowed(&self.rows[self.range(node)?]));
        }
        let mut rows = Vec::new();
        for &node in nodes {
            rows.try_extend(self.rows[self.range(node)?].iter().copied())?;
        }
        Ok(Cow::Owned(rows))
    }
}
