//! Putting the rows of a long table in order of series, then of time.

use super::{number_key, BLOCK};
use crate::memory::{self, TryGrow};
use crate::slices::{sort_by_key, take_front};
use crate::{ensure, ensure_within, Code, Monitor, Result, MAX_LENGTH};

const FEW_ROWS: usize = 24;

/// The columns of a long table.
pub struct Table<'a> {
    /// By row: its state.
    pub codes: &'a [Code],
    /// By row: its series.
    pub series: &'a [Code],
    /// By row: its time, which is not NaN. Without times this is empty.
    pub times: &'a [f64],
}

/// Where [`Table::sort`] writes.
pub struct SortedRows<'a> {
    /// By series: its number of rows.
    pub lengths: &'a mut [i32],
    /// The rows in order, counted from 1.
    pub rows: &'a mut [i32],
    /// Their states.
    pub codes: &'a mut [Code],
    /// Their times, if the table has any.
    pub times: &'a mut [f64],
}

impl<'a> SortedRows<'a> {
    /// Takes whole series off the front, until they fill a block.
    fn take_block(&mut self) -> SortedRows<'a> {
        let (mut count, mut size) = (0, 0);
        while count < self.lengths.len() && size < BLOCK {
            size += self.lengths[count] as usize;
            count += 1;
        }
        let timed = size.min(self.times.len());
        SortedRows {
            lengths: take_front(&mut self.lengths, count),
            rows: take_front(&mut self.rows, size),
            codes: take_front(&mut self.codes, size),
            times: take_front(&mut self.times, timed),
        }
    }
}

impl Table<'_> {
    /// Orders the rows by series, time and row. Returns the first place in that order whose time
    /// the next row of its series repeats.
    pub fn sort(&self, mut sorted: SortedRows, monitor: &mut Monitor) -> Result<Option<usize>> {
        let size = self.codes.len();
        ensure_within(size, MAX_LENGTH, "rows")?;
        let are_alike = self.series.len() == size && [0, size].contains(&self.times.len());
        ensure(are_alike, "the columns differ in length")?;
        monitor.begin("Sorting the rows", size);
        group_rows(self.series, sorted.lengths, sorted.rows, monitor)?;
        let mut blocks = Vec::new();
        while !sorted.lengths.is_empty() {
            blocks.try_push((size - sorted.rows.len(), sorted.take_block()))?;
        }
        let ties = monitor.run(blocks, |(start, block), monitor| {
            Ok(self.sort_block(block, monitor)?.map(|tie| start + tie))
        })?;
        Ok(ties.into_iter().flatten().next())
    }

    /// The same for some series whose rows are grouped already.
    fn sort_block(&self, block: SortedRows, monitor: &mut Monitor) -> Result<Option<usize>> {
        let (mut first_tie, mut start, mut scratch) = (None, 0, Vec::new());
        gather(self.times, block.rows, block.times);
        for &length in block.lengths.iter().filter(|_| !self.times.is_empty()) {
            let series = start..start + length as usize;
            let times = &mut block.times[series.clone()];
            sort_by_time(
                times,
                &mut block.rows[series.clone()],
                &mut scratch,
                monitor,
            )?;
            let tie = || times.windows(2).position(|pair| pair[1] - pair[0] == 0.0);
            first_tie = first_tie.or_else(|| Some(start + tie()?));
            start = series.end;
        }
        gather(self.codes, block.rows, block.codes);
        monitor.advance(block.rows.len())?;
        Ok(first_tie)
    }
}

fn gather<T: Copy>(column: &[T], rows: &[i32], gathered: &mut [T]) {
    for (slot, &row) in gathered.iter_mut().zip(rows) {
        *slot = column[row as usize - 1];
    }
}

/// A counting sort by series.
fn group_rows(
    series: &[Code],
    lengths: &mut [i32],
    rows: &mut [i32],
    monitor: &mut Monitor,
) -> Result<()> {
    lengths.fill(0);
    for code in series {
        ensure(code.index() < lengths.len(), "a row has no series")?;
        lengths[code.index()] += 1;
    }
    let starts = lengths.iter().scan(0, |end, &length| {
        Some(std::mem::replace(end, *end + length as u32))
    });
    let mut next = memory::collect(starts)?;
    for (block, first_row) in series.chunks(BLOCK).zip((1..).step_by(BLOCK)) {
        for (code, row) in block.iter().zip(first_row..) {
            rows[next[code.index()] as usize] = row;
            next[code.index()] += 1;
        }
        monitor.spend(block.len())?;
    }
    Ok(())
}

/// Sorts one series, whose `rows` increase.
fn sort_by_time(
    times: &mut [f64],
    rows: &mut [i32],
    scratch: &mut Vec<(f64, i32)>,
    monitor: &mut Monitor,
) -> Result<()> {
    if times.windows(2).all(|pair| pair[0] <= pair[1]) {
        return Ok(());
    }
    if times.len() <= FEW_ROWS {
        sort_few(times, rows);
        return Ok(());
    }
    scratch.clear();
    scratch.try_extend(times.iter().copied().zip(rows.iter().copied()))?;
    sort_by_key(scratch, |&(time, row)| (number_key(time), row), monitor)?;
    for ((time, row), &sorted) in times.iter_mut().zip(rows).zip(&*scratch) {
        (*time, *row) = sorted;
    }
    Ok(())
}

/// Places each row by counting the earlier ones. That needs no branch, whereas with shuffled times
/// every branch of a sort is a guess.
fn sort_few(times: &mut [f64], rows: &mut [i32]) {
    let (mut old_times, mut old_rows, size) = ([0.0; FEW_ROWS], [0; FEW_ROWS], times.len());
    old_times[..size].copy_from_slice(times);
    old_rows[..size].copy_from_slice(rows);
    let mut equals = [0; FEW_ROWS];
    for (&time, row) in old_times[..size].iter().zip(old_rows) {
        let earlier = old_times[..size]
            .iter()
            .filter(|&&other| other < time)
            .count();
        let place = earlier + equals[earlier];
        equals[earlier] += 1;
        (times[place], rows[place]) = (time, row);
    }
}
