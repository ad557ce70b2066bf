//! Arithmetic on a block of rows, in shapes that the compiler turns into vector instructions.

use bytemuck::{cast_slice, Pod, Zeroable};
use std::array::from_fn;
use std::ops::{Add, Mul};

/// The rows of a block. Its design stays in the first-level cache.
pub(super) const BLOCK: usize = 128;

/// A number for each row of a block.
pub(super) type Lane<T = f64> = [T; BLOCK];

/// A floating-point type.
pub(super) trait Real: Pod + Add<Output = Self> + Mul<Output = Self> {
    /// As many numbers as are worked on at once.
    type Pack: Pod + AsRef<[Self]> + AsMut<[Self]>;
    const PACKED: usize;
    fn total(pack: Self::Pack) -> f64;
}

impl Real for f64 {
    type Pack = [f64; 4];
    const PACKED: usize = 4;
    #[inline(always)]
    fn total([a, b, c, d]: Self::Pack) -> f64 {
        (a + c) + (b + d)
    }
}

impl Real for f32 {
    type Pack = [f32; 8];
    const PACKED: usize = 8;
    #[inline(always)]
    fn total([a, b, c, d, e, f, g, h]: Self::Pack) -> f64 {
        f64::from(((a + e) + (c + g)) + ((b + f) + (d + h)))
    }
}

/// The first `rows` of a lane, and a few more to fill the last pack.
#[inline(always)]
fn packs<T: Real>(lane: &Lane<T>, rows: usize) -> &[T::Pack] {
    cast_slice(&lane[..rows.next_multiple_of(T::PACKED)])
}

#[inline(always)]
fn add_product<T: Real>(sum: &mut T::Pack, left: &T::Pack, right: &T::Pack) {
    let (sum, left, right) = (sum.as_mut(), left.as_ref(), right.as_ref());
    for index in 0..T::PACKED {
        sum[index] = sum[index] + left[index] * right[index];
    }
}

/// A lane in single precision.
#[inline(always)]
pub(super) fn narrow(lane: &Lane) -> Lane<f32> {
    from_fn(|row| lane[row] as f32)
}

/// The dot product of two slices, as far as both reach.
#[inline]
pub(super) fn dot(left: &[f64], right: &[f64]) -> f64 {
    let length = left.len().min(right.len());
    let whole = length - length % 4;
    let mut sums = [0.0; 4];
    let packs = cast_slice(&left[..whole]).iter();
    for (left, right) in packs.zip(cast_slice(&right[..whole])) {
        add_product::<f64>(&mut sums, left, right);
    }
    (whole..length).fold(f64::total(sums), |sum, index| {
        sum + left[index] * right[index]
    })
}

/// The products of one lane with four others.
#[inline(never)]
fn fan_sums(lane: &Lane, others: [&Lane; 4], rows: usize) -> [[f64; 4]; 4] {
    let lane = packs(lane, rows);
    let [first, second, third, fourth] = others.map(|other| &packs(other, rows)[..lane.len()]);
    let mut sums = [[0.0; 4]; 4];
    for index in 0..lane.len() {
        add_product::<f64>(&mut sums[0], &lane[index], &first[index]);
        add_product::<f64>(&mut sums[1], &lane[index], &second[index]);
        add_product::<f64>(&mut sums[2], &lane[index], &third[index]);
        add_product::<f64>(&mut sums[3], &lane[index], &fourth[index]);
    }
    sums
}

/// The products of two lanes with two others, which takes half the loads of four apart. Inlined, it
/// would be vectorised across the four sums, with a shuffle for each load.
#[inline(never)]
fn square_sums<T: Real>(left: [&Lane<T>; 2], right: [&Lane<T>; 2], rows: usize) -> [T::Pack; 4] {
    let (top, bottom) = (packs(left[0], rows), packs(left[1], rows));
    let (first, second) = (packs(right[0], rows), packs(right[1], rows));
    let mut sums = [T::Pack::zeroed(); 4];
    for index in 0..top.len() {
        add_product::<T>(&mut sums[0], &top[index], &first[index]);
        add_product::<T>(&mut sums[1], &top[index], &second[index]);
        add_product::<T>(&mut sums[2], &bottom[index], &first[index]);
        add_product::<T>(&mut sums[3], &bottom[index], &second[index]);
    }
    sums
}

/// Writes the product of two lanes, up to the pack that holds the last of `rows`.
#[inline]
fn multiply<T: Real>(left: &Lane<T>, right: &Lane<T>, product: &mut Lane<T>, rows: usize) {
    for index in 0..rows.next_multiple_of(T::PACKED).min(BLOCK) {
        product[index] = left[index] * right[index];
    }
}

/// Writes the intercept plus each slope times its column.
#[inline]
pub(super) fn combine(design: &[Lane], parameters: &[f64], logits: &mut Lane, rows: usize) {
    let rows = rows.next_multiple_of(4).min(BLOCK);
    logits[..rows].fill(parameters[0]);
    let (columns, slopes) = (design[1..].chunks(4), parameters[1..].chunks(4));
    for (columns, slopes) in columns.zip(slopes) {
        if let ([a, b, c, d], &[p, q, r, s]) = (columns, slopes) {
            for row in 0..rows {
                logits[row] += (p * a[row] + q * b[row]) + (r * c[row] + s * d[row]);
            }
            continue;
        }
        for (column, slope) in columns.iter().zip(slopes) {
            for row in 0..rows {
                logits[row] += slope * column[row];
            }
        }
    }
}

/// Adds the dot product of `lane` with each column of `design`. It must be 0 beyond `rows`.
pub(super) fn add_dots(design: &[Lane], lane: &Lane, rows: usize, sums: &mut [f64]) {
    for (columns, sums) in design.chunks(4).zip(sums.chunks_mut(4)) {
        let column = |index: usize| columns.get(index).unwrap_or(lane);
        let found = fan_sums(lane, [column(0), column(1), column(2), column(3)], rows);
        for (sum, pack) in sums.iter_mut().zip(found) {
            *sum += f64::total(pack);
        }
    }
}

/// Adds the weighted products of the columns of `design` to a symmetric `matrix`, whose rows are
/// `stride` apart. The weights must be 0 beyond `rows`.
pub(super) fn add_products<T: Real>(
    design: &[Lane<T>],
    weights: &Lane<T>,
    rows: usize,
    matrix: &mut [f64],
    stride: usize,
) {
    let mut scaled = [[T::zeroed(); BLOCK]; 2];
    for top in (0..design.len()).step_by(2) {
        let end = design.len().min(top + 2);
        for (column, scaled) in design[top..end].iter().zip(&mut scaled) {
            multiply(weights, column, scaled, rows);
        }
        for left in (0..end).step_by(2) {
            let sums = square_sums(both(&scaled), both(&design[left..]), rows);
            for row in top..end {
                for column in left..(left + 2).min(row + 1) {
                    matrix[row * stride + column] +=
                        T::total(sums[2 * (row - top) + column - left]);
                    matrix[column * stride + row] = matrix[row * stride + column];
                }
            }
        }
    }
}

/// The first two lanes, or the only one twice.
#[inline(always)]
fn both<T>(lanes: &[Lane<T>]) -> [&Lane<T>; 2] {
    [&lanes[0], lanes.get(1).unwrap_or(&lanes[0])]
}

/// The exponential of a number up to 700, to rounding, and about 1e-304 for any below -700. Unlike
/// the system's, it has no branch and so is vectorised.
#[inline(always)]
pub(super) fn exp(x: f64) -> f64 {
    // Adding this leaves the nearest whole number in the last bits.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    // The log of 2 in two parts, of which the first has exact multiples.
    const LN_2: (f64, f64) = (0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10);
    const FACTORIALS: [f64; 14] = [
        1.,
        1.,
        2.,
        6.,
        24.,
        120.,
        720.,
        5040.,
        40320.,
        362880.,
        3628800.,
        39916800.,
        479001600.,
        6227020800.,
    ];
    let x = if x < -700.0 { -700.0 } else { x };
    let rounded = x * std::f64::consts::LOG2_E + ROUNDER;
    let doublings = rounded - ROUNDER;
    let rest = x - doublings * LN_2.0 - doublings * LN_2.1;
    let square = rest * rest;
    let pair = |power: usize| 1.0 / FACTORIALS[power] + rest * (1.0 / FACTORIALS[power + 1]);
    let series = (0..6)
        .rev()
        .fold(pair(12), |sum, half| pair(2 * half) + square * sum);
    series * f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52)
}

#[cfg(test)]
mod tests {
    #[test]
    fn exp_is_that_of_the_system() {
        for x in (-70_000..70_000).map(|step| f64::from(step) / 100.3) {
            assert!((super::exp(x) / x.exp() - 1.0).abs() < 1e-15, "{x}");
        }
        assert!(super::exp(f64::NEG_INFINITY) < 1e-300 && super::exp(f64::NAN).is_nan());
    }
}
