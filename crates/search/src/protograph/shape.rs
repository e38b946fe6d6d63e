//! The sizes of a base that carries k bits in a given number of bits sent.

use super::Protograph;
use crate::Design;
use crate::design::{MAX_BLOCKS, MAX_LENGTH, MAX_ORDER};
use crate::error::{Result, refuse};
use crate::rate_matching::RateMatching;

/// The least order that makes a splice. It leaves the largest lift, which decodes fastest.
pub(crate) const DEFAULT_ORDER: usize = 2;
/// The columns that the message or the parity sent takes, whichever is the smaller. Fewer columns
/// give heavier codewords, and more give a better threshold.
const COLUMNS: [usize; 3] = [8, 10, 12];
/// The fewest message bits, and the fewest parity bits sent.
const LEAST: usize = 16;
/// Fewer columns are taken rather than fewer bits in each than this.
const FEWEST_BITS: usize = 32;

/// The message comes first, with its first columns punctured and zeros that fill its last. Of the
/// last parity column, only so much is sent as is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    k: usize,
    parity_sent: usize,
    order: usize,
    /// The bits that a column of the base stands for: the order times the lift.
    bits: usize,
    core: usize,
}

impl Shape {
    /// The shapes that a search tries: for each size of the base, a small core and a larger one.
    pub(crate) fn all(k: usize, sent: usize, order: usize) -> Result<Vec<Self>> {
        if !(2 * LEAST..=MAX_LENGTH / 2).contains(&sent) {
            let (low, high) = (2 * LEAST, MAX_LENGTH / 2);
            return refuse("sent", format!("`sent` is {sent}, but must be from {low} to {high}"));
        }
        if !(LEAST..=sent - LEAST).contains(&k) {
            return refuse(
                "k",
                format!("`k` is {k}, but must be from {LEAST} to {}", sent - LEAST),
            );
        }
        let smaller = k.min(sent - k);
        let most = MAX_ORDER.min(smaller / 8);
        if !(1..=most).contains(&order) {
            return refuse("order", format!("`order` is {order}, but must be from 1 to {most}"));
        }
        let mut shapes = Vec::new();
        for columns in COLUMNS {
            let wanted = smaller.div_ceil(columns).max(FEWEST_BITS.min(smaller / 4));
            let shape = |bits| Self { k, parity_sent: sent - k, order, bits, core: 0 };
            let sizes = (wanted.next_multiple_of(order)..).step_by(order).map(shape);
            let small = |shape: &Self| shape.rows() * shape.columns() <= MAX_BLOCKS;
            let Some(shape) = sizes.take(sent).find(small) else { continue };
            let (rows, message) = (shape.rows(), shape.message_columns());
            let least = (2 * message.min(rows)).div_ceil(5).max(4);
            for core in [least, (least + 1).max(message / 4 + 2)] {
                let shape = Self { core: core.min(rows), ..shape };
                shapes.extend((!shapes.contains(&shape)).then_some(shape));
            }
        }
        Ok(shapes)
    }

    fn message_columns(self) -> usize {
        self.k.div_ceil(self.bits)
    }

    fn punctured_columns(self) -> usize {
        (self.k.min(self.parity_sent).div_ceil(self.bits) / 4)
            .max(usize::from(self.k >= 2 * self.bits))
    }

    fn rows(self) -> usize {
        self.parity_sent.div_ceil(self.bits) + self.punctured_columns()
    }

    fn columns(self) -> usize {
        self.message_columns() + self.rows()
    }

    /// A design of this shape from which annealing can start.
    pub(crate) fn design(self) -> Design {
        let (rows, columns, punctured) = (self.rows(), self.columns(), self.punctured_columns());
        let inner = self.message_columns() + self.core;
        let count = |row: usize, column: usize| match row.checked_sub(self.core) {
            None => column < inner && (row + self.core - column % self.core) % self.core < 3,
            Some(outer) if column >= inner => column == inner + outer,
            Some(outer) if column < punctured => column == outer % punctured,
            Some(outer) => {
                (0..2).any(|at| column == punctured + (2 * outer + at) % (inner - punctured))
            }
        };
        let row = |row| (0..columns).map(|column| usize::from(count(row, column))).collect();

        let parity = self.message_columns() * self.bits;
        let unsent = parity + self.parity_sent + punctured * self.bits;
        let copies = |bit: usize| match bit {
            _ if (self.k..parity).contains(&bit) => None,
            _ => Some(u32::from((punctured * self.bits..unsent).contains(&bit))),
        };
        let column = |j: usize| (j * self.bits..(j + 1) * self.bits).map(copies).collect();
        let rate_matching = RateMatching::new((0..columns).map(column).collect());
        let protograph = Protograph((0..rows).map(row).collect());
        protograph.design(self.bits / self.order, self.order, rate_matching)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shape_has_exactly_the_k_and_the_bits_sent() {
        for sent in (32..3000).step_by(97).chain([65_536]) {
            for k in [16, sent / 5, sent / 2, sent * 8 / 9, sent - 16] {
                for order in 1..=3 {
                    for shape in Shape::all(k, sent, order).into_iter().flatten() {
                        let design = shape.design();
                        assert_eq!((design.design_k(), design.sent()), (k, sent), "{shape:?}");
                        assert!(design.rows() * design.columns() <= MAX_BLOCKS, "{shape:?}");
                    }
                }
            }
        }
        assert_eq!(Shape::all(1024, 2048, 2).unwrap().len(), 6);
    }
}
