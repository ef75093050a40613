//! Models that grow with a size, each with the answers that hold for every size from 4 up.
//!
//! This file lists them. `plain`, `goals`, `typed`, `payoffs`, `measures`, `subgames` and `protocols` write their
//! text, some of it from `pieces`. `endless` has the models that are meant never to finish.

mod endless;
mod goals;
mod measures;
mod payoffs;
mod pieces;
mod plain;
mod protocols;
mod subgames;
mod typed;

pub use endless::{endless, slow_to_explain, slow_to_unfold};
use payoffs::{buoys, dyke, tender};

pub struct Family {
    pub name: &'static str,
    pub model: fn(usize) -> String,
    /// In the order of `srml solve`: the questions, and then the profiles.
    pub answers: &'static str,
    /// For the benchmark.
    pub sizes: &'static [usize],
}

/// The families that are for `srml test`. They have no answers but their assertions.
pub const WITH_TESTS: &[Family] = &[
    Family { name: "broadcast", model: protocols::broadcast, answers: "", sizes: &[4, 31] },
    Family { name: "atomic-swap", model: protocols::atomic_swap, answers: "", sizes: &[4, 6] },
];

/// The families in plain SRML.
const PLAIN: &[Family] = &[
    Family {
        name: "gossip",
        model: plain::gossip,
        answers: "yes yes yes yes no",
        sizes: &[6, 16, 64, 256],
    },
    Family { name: "channel", model: plain::channel, answers: "yes yes no", sizes: &[4, 32, 128] },
    Family { name: "standoff", model: plain::standoff, answers: "no no yes", sizes: &[4, 32, 128] },
    Family { name: "replica", model: plain::replica, answers: "yes yes no", sizes: &[4, 8, 12] },
    Family { name: "grid", model: plain::grid, answers: "yes yes no", sizes: &[4, 16, 32, 64] },
    Family {
        name: "scattered",
        model: plain::scattered,
        answers: "yes yes no",
        sizes: &[4, 32, 128],
    },
    Family { name: "mirror", model: plain::mirror, answers: "yes yes no", sizes: &[4, 32, 128] },
    Family {
        name: "relay",
        model: plain::relay,
        answers: "yes yes no",
        sizes: &[4, 64, 256, 1024],
    },
    Family { name: "domino", model: plain::domino, answers: "yes yes no", sizes: &[4, 64, 200] },
    Family { name: "counter", model: plain::counter, answers: "yes yes no", sizes: &[4, 10, 14] },
    Family { name: "token", model: plain::token, answers: "yes yes no", sizes: &[4, 32, 128] },
    Family {
        name: "responses",
        model: plain::responses,
        answers: "yes yes no",
        sizes: &[4, 8, 16, 32],
    },
    Family { name: "fairness", model: plain::fairness, answers: "yes yes no", sizes: &[4, 8, 12] },
    Family { name: "patrol", model: plain::patrol, answers: "yes yes no", sizes: &[4, 8, 16] },
    Family { name: "duel", model: plain::duel, answers: "yes yes no", sizes: &[4, 8, 12] },
    Family { name: "diners", model: plain::diners, answers: "yes yes no", sizes: &[4, 16, 64] },
];

/// The families whose goals are the hard part.
const GOALS: &[Family] = &[
    Family { name: "chains", model: goals::chains, answers: "yes yes no", sizes: &[4, 8, 32] },
    Family { name: "deadlines", model: goals::deadlines, answers: "yes yes no", sizes: &[4, 8] },
    Family { name: "stages", model: goals::stages, answers: "yes yes no", sizes: &[6, 12] },
    Family { name: "warm-up", model: goals::warm_up, answers: "yes yes no", sizes: &[6, 12] },
    Family {
        name: "handshake",
        model: goals::handshake,
        answers: "yes yes yes",
        sizes: &[4, 8, 16],
    },
    Family { name: "shifts", model: goals::shifts, answers: "yes yes yes", sizes: &[4, 24, 48] },
];

/// The families that need types. The first three are twins of `gossip`, `replica` and `grid`.
const TYPED: &[Family] = &[
    Family {
        name: "typed-gossip",
        model: typed::gossip,
        answers: "yes yes yes yes no",
        sizes: &[6, 16, 64, 256],
    },
    Family {
        name: "typed-replica",
        model: typed::replica,
        answers: "yes yes no",
        sizes: &[4, 8, 12, 32],
    },
    Family { name: "maze", model: typed::maze, answers: "yes yes no", sizes: &[4, 16, 32, 64] },
    Family {
        name: "access",
        model: typed::access,
        answers: "yes yes no yes yes",
        sizes: &[4, 8, 16],
    },
    Family {
        name: "warehouse",
        model: typed::warehouse,
        answers: "yes yes no",
        sizes: &[5, 15, 31],
    },
    Family { name: "forklifts", model: typed::forklifts, answers: "yes yes no", sizes: &[7, 9] },
    Family { name: "nim", model: typed::nim, answers: "yes yes yes", sizes: &[12, 1000] },
    Family { name: "arbiter", model: typed::arbiter, answers: "yes yes no", sizes: &[4, 8, 12] },
    Family { name: "election", model: typed::election, answers: "yes yes no", sizes: &[4, 12, 24] },
    Family {
        name: "mutex",
        model: typed::mutex,
        answers: "yes yes yes yes yes",
        sizes: &[4, 16, 32],
    },
    Family { name: "tank", model: typed::tank, answers: "yes yes no", sizes: &[100, 1000] },
    Family { name: "ring", model: typed::ring, answers: "yes yes no", sizes: &[4, 32] },
    Family { name: "echo", model: typed::echo, answers: "yes yes no", sizes: &[4, 20, 32] },
];

/// The families with payoffs or profiles. A name ends in its concept, unless that is `nash`.
pub const PAYOFFS: &[Family] = &[
    Family { name: "tender", model: tender, answers: "yes yes no yes yes yes no", sizes: &[4, 8] },
    Family {
        name: "dyke",
        model: |size| dyke(size, "nash"),
        answers: "yes yes no yes",
        sizes: &[4, 16, 32],
    },
    Family {
        name: "dyke-core",
        model: |size| dyke(size, "core"),
        answers: "yes yes yes yes",
        sizes: &[4, 8, 16],
    },
    Family {
        name: "dyke-strong",
        model: |size| dyke(size, "strong"),
        answers: "yes yes yes yes",
        sizes: &[4, 8],
    },
    Family {
        name: "buoys",
        model: |size| buoys(size, "nash"),
        answers: "yes yes yes yes no",
        sizes: &[4, 12],
    },
    Family {
        name: "buoys-core",
        model: |size| buoys(size, "core"),
        answers: "yes yes no yes no",
        sizes: &[4, 8],
    },
    Family {
        name: "buoys-strong",
        model: |size| buoys(size, "strong"),
        answers: "yes yes yes yes no",
        sizes: &[4, 8],
    },
];

/// The families with measures.
pub const MEASURES: &[Family] = &[
    Family {
        name: "traveller",
        model: measures::traveller,
        answers: "yes yes yes",
        sizes: &[100, 100_000],
    },
    Family {
        name: "bertrand",
        model: measures::bertrand,
        answers: "yes yes yes",
        sizes: &[20, 100],
    },
    Family { name: "cournot", model: measures::cournot, answers: "yes yes yes", sizes: &[4, 20] },
    Family {
        name: "demands",
        model: measures::demands,
        answers: "yes yes no",
        sizes: &[100, 1000],
    },
    Family {
        name: "hotelling",
        model: measures::hotelling,
        answers: "yes yes yes",
        sizes: &[100, 100_000],
    },
    Family {
        name: "vickrey",
        model: measures::vickrey,
        answers: "yes yes yes yes",
        sizes: &[4, 6],
    },
    Family {
        name: "public-good",
        model: measures::public_good,
        answers: "yes yes yes",
        sizes: &[4, 6],
    },
    Family {
        name: "weakest-link",
        model: measures::weakest_link,
        answers: "yes yes yes yes no",
        sizes: &[4, 12],
    },
    Family {
        name: "ultimatum",
        model: measures::ultimatum,
        answers: "yes yes no",
        sizes: &[100, 100_000],
    },
    Family {
        name: "fishery",
        model: measures::fishery,
        answers: "yes yes yes yes yes",
        sizes: &[8, 30],
    },
];

/// The families under `spe`.
pub const SUBGAMES: &[Family] = &[
    Family {
        name: "centipede",
        model: subgames::centipede,
        answers: "yes yes yes",
        sizes: &[6, 100],
    },
    Family {
        name: "chain-store",
        model: subgames::chain_store,
        answers: "yes yes yes no",
        sizes: &[4, 12],
    },
    Family {
        name: "donations",
        model: subgames::donations,
        answers: "yes yes yes no",
        sizes: &[4, 30],
    },
    Family {
        name: "stackelberg",
        model: subgames::stackelberg,
        answers: "yes yes yes",
        sizes: &[4, 25],
    },
    Family {
        name: "bargaining",
        model: subgames::bargaining,
        answers: "yes yes yes",
        sizes: &[4, 6],
    },
    Family {
        name: "gossip-spe",
        model: subgames::gossip,
        answers: "yes yes yes yes no",
        sizes: &[4, 8],
    },
];

pub fn all() -> impl Iterator<Item = &'static Family> {
    PLAIN.iter().chain(GOALS).chain(TYPED).chain(PAYOFFS).chain(MEASURES).chain(SUBGAMES)
}

pub fn named(name: &str) -> &'static Family {
    all().chain(WITH_TESTS).find(|family| family.name == name).expect("there is no such family")
}

pub fn model(name: &str, size: usize) -> String {
    (named(name).model)(size)
}
