//! Arithmetic on a block of rows, in shapes that the compiler turns into vector instructions.

use bytemuck::cast_slice;

/// The rows of a block. Its design stays in the first-level cache.
pub(super) const BLOCK: usize = 128;

/// A number for each row of a block.
pub(super) type Lane = [f64; BLOCK];
type Pack = [f64; 4];

/// The first `rows` of a lane, and a few more to fill the last pack.
#[inline(always)]
fn packs(lane: &Lane, rows: usize) -> &[Pack] {
    cast_slice(&lane[..rows.next_multiple_of(4)])
}

#[inline(always)]
fn add_product(sum: &mut Pack, left: &Pack, right: &Pack) {
    *sum = [
        sum[0] + left[0] * right[0],
        sum[1] + left[1] * right[1],
        sum[2] + left[2] * right[2],
        sum[3] + left[3] * right[3],
    ];
}

/// The dot products of two lanes with two others, which takes half the loads of four apart. One
/// lane of each product must be 0 beyond `rows`.
#[inline(always)]
pub(super) fn dots(left: [&Lane; 2], right: [&Lane; 2], rows: usize) -> [[f64; 2]; 2] {
    let sums = pack_sums(left, right, rows);
    let total = |[a, b, c, d]: Pack| (a + c) + (b + d);
    [
        [total(sums[0]), total(sums[1])],
        [total(sums[2]), total(sums[3])],
    ]
}

/// Inlined, it would be vectorised across the four sums, with a shuffle for each load.
#[inline(never)]
fn pack_sums(left: [&Lane; 2], right: [&Lane; 2], rows: usize) -> [Pack; 4] {
    let (top, bottom) = (packs(left[0], rows), packs(left[1], rows));
    let (first, second) = (packs(right[0], rows), packs(right[1], rows));
    let mut sums = [[0.0; 4]; 4];
    for index in 0..top.len() {
        add_product(&mut sums[0], &top[index], &first[index]);
        add_product(&mut sums[1], &top[index], &second[index]);
        add_product(&mut sums[2], &bottom[index], &first[index]);
        add_product(&mut sums[3], &bottom[index], &second[index]);
    }
    sums
}

/// Writes the product of two lanes, up to the pack that holds the last of `rows`.
#[inline]
pub(super) fn multiply(left: &Lane, right: &Lane, product: &mut Lane, rows: usize) {
    for index in 0..rows.next_multiple_of(4).min(BLOCK) {
        product[index] = left[index] * right[index];
    }
}

/// Writes the intercept plus each slope times its column.
#[inline]
pub(super) fn combine(design: &[Lane], parameters: &[f64], logits: &mut [f64]) {
    logits.fill(parameters[0]);
    for (column, slope) in design.iter().zip(parameters).skip(1) {
        let column = &column[..logits.len()];
        for index in 0..logits.len() {
            logits[index] += slope * column[index];
        }
    }
}
