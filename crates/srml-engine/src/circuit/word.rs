//! Exact arithmetic on numbers whose digits are bits of a circuit.
//!
//! A *word* is an interval, and the binary digits of the value's distance from the interval's low
//! end. So there are no signs, and adding a constant costs nothing. Each operation first finds the
//! interval of its result, which fixes a width `w`, and then computes the distance modulo `2^w`.
//! The true distance lies below `2^w`, so the result is exact. That holds wherever each operand
//! lies within its interval. Elsewhere, as at a code that no value of a type has, the digits mean
//! nothing.

use itertools::Itertools;
use srml_model::{Number, Relation};

use crate::circuit::logic::Logic;

#[derive(Clone)]
pub(crate) struct Word<Bit> {
    pub(crate) low: Number,
    pub(crate) high: Number,
    /// The least significant comes first. There are just enough for `high - low`.
    pub(crate) digits: Vec<Bit>,
}

impl<Bit> Word<Bit> {
    pub(crate) fn constant(value: Number) -> Self {
        Word { low: value, high: value, digits: Vec::new() }
    }
}

/// How many binary digits tell the numbers of an interval apart.
pub(crate) fn width(low: Number, high: Number) -> usize {
    (u128::BITS - high.abs_diff(low).leading_zeros()) as usize
}

/// Operations on words, for every logic.
pub(crate) trait Arithmetic: Logic {
    /// The lowest digits of a number in two's complement.
    fn digits_of(&self, number: Number, width: usize) -> Vec<Self::Bit> {
        (0..width).map(|at| self.constant(number >> at.min(127) & 1 == 1)).collect()
    }

    /// The lowest digits of the word's value minus `base`.
    fn digits_from(&self, word: &Word<Self::Bit>, base: Number, width: usize) -> Vec<Self::Bit> {
        match word.low - base {
            offset if word.digits.is_empty() => self.digits_of(offset, width),
            0 => padded(self, &word.digits).take(width).collect(),
            offset => add(self, &word.digits, &self.digits_of(offset, width), width),
        }
    }

    fn sum(&self, left: &Word<Self::Bit>, right: &Word<Self::Bit>) -> Word<Self::Bit> {
        let (low, high) = (left.low + right.low, left.high + right.high);
        Word { low, high, digits: add(self, &left.digits, &right.digits, width(low, high)) }
    }

    fn negated(&self, word: &Word<Self::Bit>) -> Word<Self::Bit> {
        // The new distance is `high - low` minus the old one, and `-d` is `!d + 1`.
        let flipped = word.digits.iter().map(|it| self.not(it)).collect_vec();
        let span = self.digits_of(word.high - word.low + 1, flipped.len());
        Word { low: -word.high, high: -word.low, digits: add(self, &flipped, &span, flipped.len()) }
    }

    fn product(&self, left: &Word<Self::Bit>, right: &Word<Self::Bit>) -> Word<Self::Bit> {
        let (left, right) =
            if left.digits.len() < right.digits.len() { (right, left) } else { (left, right) };
        if right.high < 0 {
            return self.negated(&self.product(left, &self.negated(right)));
        }
        let corners = [left.low, left.high].map(|it| [it * right.low, it * right.high]).concat();
        let (low, high) = corners
            .iter()
            .fold((corners[0], corners[0]), |(low, high), &it| (it.min(low), it.max(high)));
        let width = width(low, high);
        // A constant factor scales the distance, so the other factor's low end can stay out of it.
        let base = if right.digits.is_empty() { left.low } else { 0 };
        let multiplicand = self.digits_from(left, base, width);
        let mut digits = self.digits_of(base * right.low - low, width);
        for (shift, digit) in self.digits_from(right, 0, width).iter().enumerate() {
            let row = multiplicand[..width - shift].iter().map(|it| self.and(it, digit));
            let upper = add(self, &digits[shift..], &row.collect_vec(), width - shift);
            digits.splice(shift.., upper);
        }
        Word { low, high, digits }
    }

    /// The quotient, rounded down, and the remainder, by long division. The divisor is positive.
    fn divided(&self, word: &Word<Self::Bit>, divisor: Number) -> [Word<Self::Bit>; 2] {
        let (low, high) = (word.low.div_euclid(divisor), word.high.div_euclid(divisor));
        let base = low * divisor;
        if low == high {
            return [Word::constant(low), self.sum(word, &Word::constant(-base))];
        }
        let mut rest = self.digits_from(word, base, width(base, word.high));
        let mut digits = Vec::new();
        let narrow = width(0, divisor - 1);
        // Before each step, `rest` is less than the divisor times `2^(shift + 1)`.
        for shift in (0..width(low, high)).rev() {
            let upper = rest.split_off(shift);
            let fits = self.not(&less(self, &upper, &self.digits_of(divisor, narrow + 1)));
            let reduced = add(self, &upper, &self.digits_of(-divisor, narrow), narrow);
            let choices = reduced.iter().zip(padded(self, &upper));
            rest.extend(choices.map(|(reduced, kept)| self.ite(&fits, reduced, &kept)));
            digits.push(fits);
        }
        digits.reverse();
        [Word { low, high, digits }, Word { low: 0, high: divisor - 1, digits: rest }]
    }

    /// One of two words. The one that the condition picks must lie between `low` and `high`.
    fn either(
        &self,
        condition: &Self::Bit,
        words: [&Word<Self::Bit>; 2],
        (low, high): (Number, Number),
    ) -> Word<Self::Bit> {
        let [then, otherwise] = words.map(|it| self.digits_from(it, low, width(low, high)));
        let digits = then.iter().zip(&otherwise).map(|(a, b)| self.ite(condition, a, b)).collect();
        Word { low, high, digits }
    }

    /// The word of the case that holds. No two may hold together.
    fn one_of(&self, cases: &[(Self::Bit, Word<Self::Bit>)]) -> Word<Self::Bit> {
        let low = cases.iter().map(|(_, it)| it.low).min().unwrap_or(0);
        let high = cases.iter().map(|(_, it)| it.high).max().unwrap_or(0);
        let width = width(low, high);
        let rows = cases.iter().map(|(when, it)| (when, self.digits_from(it, low, width)));
        let rows = rows.collect_vec();
        let digit = |at| self.any(rows.iter().map(|(when, row)| self.and(when, &row[at])));
        Word { low, high, digits: (0..width).map(digit).collect() }
    }

    fn min(&self, left: &Word<Self::Bit>, right: &Word<Self::Bit>) -> Word<Self::Bit> {
        let interval = (left.low.min(right.low), left.high.min(right.high));
        self.either(&self.compare(left, Relation::Less, right), [left, right], interval)
    }

    fn max(&self, left: &Word<Self::Bit>, right: &Word<Self::Bit>) -> Word<Self::Bit> {
        let interval = (left.low.max(right.low), left.high.max(right.high));
        self.either(&self.compare(left, Relation::Less, right), [right, left], interval)
    }

    fn abs(&self, word: &Word<Self::Bit>) -> Word<Self::Bit> {
        let interval = (word.low.max(-word.high).max(0), word.high.max(-word.low));
        let is_negative = self.compare(word, Relation::Less, &Word::constant(0));
        self.either(&is_negative, [&self.negated(word), word], interval)
    }

    fn compare(
        &self,
        left: &Word<Self::Bit>,
        relation: Relation,
        right: &Word<Self::Bit>,
    ) -> Self::Bit {
        let aligned = || {
            let base = left.low.min(right.low);
            [left, right].map(|it| self.digits_from(it, base, width(base, it.high)))
        };
        match relation {
            Relation::NotEqual => self.not(&self.compare(left, Relation::Equal, right)),
            Relation::AtLeast => self.not(&self.compare(left, Relation::Less, right)),
            Relation::Greater => self.compare(right, Relation::Less, left),
            Relation::AtMost => self.compare(right, Relation::AtLeast, left),
            Relation::Less if left.high < right.low => self.constant(true),
            Relation::Less if left.low >= right.high => self.constant(false),
            Relation::Less => {
                let [left, right] = aligned();
                less(self, &left, &right)
            }
            Relation::Equal if left.high < right.low || right.high < left.low => {
                self.constant(false)
            }
            Relation::Equal => {
                let [left, right] = aligned();
                self.all(columns(self, &left, &right).map(|(a, b)| self.iff(&a, &b)))
            }
        }
    }

    fn equals(&self, word: &Word<Self::Bit>, number: Number) -> Self::Bit {
        self.compare(word, Relation::Equal, &Word::constant(number))
    }

    /// For each `k` from 0 to `most`, whether at least `k` of the bits are set. Halves are counted
    /// apart and then merged, and neither is counted past `most`.
    fn tally(&self, bits: impl Iterator<Item = Self::Bit>, most: usize) -> Vec<Self::Bit> {
        let merge = |left: Vec<Self::Bit>, right: Vec<Self::Bit>| {
            let at_least = |k: usize| {
                let shares = left.iter().take(k + 1).enumerate();
                self.any(shares.filter_map(|(own, bit)| Some(self.and(bit, right.get(k - own)?))))
            };
            (0..=most.min(left.len() + right.len() - 2)).map(at_least).collect_vec()
        };
        let counted = bits.map(|bit| vec![self.constant(true), bit]).tree_reduce(merge);
        let counted = counted.unwrap_or_else(|| vec![self.constant(true)]);
        padded(self, &counted).take(most + 1).collect()
    }
}

impl<L: Logic> Arithmetic for L {}

/// The digits, and then zeros without end.
fn padded<L: Logic + ?Sized>(logic: &L, digits: &[L::Bit]) -> impl Iterator<Item = L::Bit> {
    digits.iter().cloned().chain(std::iter::repeat_with(|| logic.constant(false)))
}

/// The digits of two numbers side by side, as far as the longer reaches.
fn columns<L: Logic + ?Sized>(
    logic: &L,
    left: &[L::Bit],
    right: &[L::Bit],
) -> impl Iterator<Item = (L::Bit, L::Bit)> {
    padded(logic, left).zip(padded(logic, right)).take(left.len().max(right.len()))
}

/// The lowest digits of a sum.
fn add<L: Logic + ?Sized>(
    logic: &L,
    left: &[L::Bit],
    right: &[L::Bit],
    width: usize,
) -> Vec<L::Bit> {
    if left.is_empty() || right.is_empty() {
        return padded(logic, if left.is_empty() { right } else { left }).take(width).collect();
    }
    let (mut digits, mut carry) = (Vec::new(), logic.constant(false));
    for (a, b) in padded(logic, left).zip(padded(logic, right)).take(width) {
        digits.push(logic.iff(&logic.iff(&a, &b), &carry));
        if digits.len() < width {
            carry = logic.or(&logic.and(&a, &b), &logic.and(&logic.or(&a, &b), &carry));
        }
    }
    digits
}

/// Whether one number is less than another. Each stretch of digits says whether it is less, and
/// whether none of its digits is greater; that suffices to join it with the stretch below.
fn less<L: Logic + ?Sized>(logic: &L, left: &[L::Bit], right: &[L::Bit]) -> L::Bit {
    let stretches = columns(logic, left, right).map(|(a, b)| {
        let is_clear = logic.not(&a);
        (logic.and(&is_clear, &b), logic.or(&is_clear, &b))
    });
    let whole = stretches.tree_reduce(|lower, upper| {
        (logic.or(&upper.0, &logic.and(&upper.1, &lower.0)), logic.and(&upper.1, &lower.1))
    });
    whole.map_or_else(|| logic.constant(false), |(is_less, _)| is_less)
}
