//! Adds up rewards that are earned at fixed steps.
//!
//! With a latch for each reward, the monitors would remember the whole history of a repeated game.
//! A sum in binary needs only as many latches as it has digits, and one clock.

use itertools::Itertools;
use srml_model::Prop;

use crate::monitor::finished::Monitor;
use crate::monitor::netlist::{LatchKind, Netlist, Signal};

/// An amount that is earned if a proposition holds at one step.
pub struct Reward {
    pub step: usize,
    pub condition: Prop,
    pub amount: u64,
}

/// For each binary digit of the total, least significant first, a monitor of whether it is 1.
pub(crate) fn running_sum(netlist: &mut Netlist, rewards: &[Reward]) -> Vec<Monitor> {
    let total: u64 = rewards.iter().map(|it| it.amount).sum();
    let width = (u64::BITS - total.leading_zeros()) as usize;
    let mut amounts = Vec::new();
    for Reward { step, condition, amount } in rewards {
        let conditions = [netlist.at_step(*step), netlist.atom(condition)];
        let is_earned = netlist.all(conditions);
        let digit = |at| if amount >> at & 1 == 1 { is_earned } else { Signal::FALSE };
        amounts.push(Vec::from_iter((0..width).map(digit)));
    }
    let digits = Vec::from_iter((0..width).map(|it| netlist.latch_of(LatchKind::SumDigit(it))));
    let earned = amounts.into_iter().tree_reduce(|left, right| add(netlist, &left, &right));
    let after = add(netlist, &digits, &earned.unwrap_or_default());
    digits.iter().zip(after).for_each(|(&latch, next)| netlist.feed(latch, next));
    let is_final = netlist.since_step(rewards.iter().map(|it| it.step + 1).max().unwrap_or(0));
    digits.into_iter().map(|it| Monitor::of_final_value(netlist, it, is_final)).collect()
}

/// The sum of two numbers of one width, which must be enough for it.
fn add(netlist: &mut Netlist, left: &[Signal], right: &[Signal]) -> Vec<Signal> {
    let mut carry = Signal::FALSE;
    let digit = |(&left, &right): (&Signal, &Signal)| {
        let differ = netlist.select(left, !right, right);
        let digit = netlist.select(differ, !carry, carry);
        carry = netlist.select(differ, carry, left);
        digit
    };
    left.iter().zip(right).map(digit).collect()
}
