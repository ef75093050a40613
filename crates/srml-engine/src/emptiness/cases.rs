//! Whether a product has an accepted run, and under which values of its case bits. There is such a
//! run exactly when the start can reach the hull.

use srml_bdd::Bdd;

use crate::emptiness::hull::hull;
use crate::emptiness::product::Product;
use crate::emptiness::rings::Rings;
use crate::emptiness::standstill::run_that_stands_still;
use crate::encoding::relation::closure;

/// The values of the case bits under which some run is accepted.
pub(crate) fn feasible_cases(product: &Product, hull: &Bdd) -> Bdd {
    match product.is_all_reached {
        true => hull.exists(&other_bits(product)),
        false => feasible_from(product, &product.start, hull),
    }
}

/// All bits but the case bits.
fn other_bits(product: &Product) -> Bdd {
    let all = product.changing.iter().chain(&product.frozen).copied();
    product.layout.manager.variable_set(all.filter(|bit| !product.case_bits.contains(bit)))
}

/// As [`feasible_cases`], for the runs that go on from a point of `from`.
pub(crate) fn feasible_from(product: &Product, from: &Bdd, hull: &Bdd) -> Bdd {
    let _span = tracing::info_span!("feasible_cases").entered();
    let others = other_bits(product);
    // The two searches approach each other, and the one with the smaller frontier takes the next step.
    let (mut ahead, mut behind) = (from & hull.exists(&others) & &product.bounds, hull.clone());
    let (mut reached, mut viable) = (ahead.clone(), behind.clone());
    let (mut found, mut sizes) = (ahead.and_exists(hull, &others), [ahead.size(), behind.size()]);
    while !ahead.is_false() && !behind.is_false() {
        if sizes[0] <= sizes[1].max(product.tuning.wide_ring) {
            ahead = (product.successors(&ahead.minus(&found)) & &product.bounds).minus(&reached);
            reached |= &ahead;
            found |= ahead.and_exists(&viable, &others);
            sizes[0] = ahead.size();
        } else {
            behind = (product.predecessors(&behind.minus(&found)) & &product.bounds).minus(&viable);
            viable |= &behind;
            found |= behind.and_exists(&reached, &others);
            sizes[1] = behind.size();
        }
    }
    found
}

/// The values of some bits at the first points of the accepted runs.
pub(crate) fn viable_first_states(product: &Product, hull: &Bdd, bits: &[u32]) -> Bdd {
    let manager = &product.layout.manager;
    let viable = closure(hull.clone(), &product.bounds, |set| product.predecessors(set));
    let others =
        product.changing.iter().chain(&product.frozen).copied().filter(|it| !bits.contains(it));
    product.all_first_points().and_exists(&viable, &manager.variable_set(others))
}

/// The points from which some run is accepted, each with the values of the case bits under which it is.
pub(crate) fn viable_points(product: &Product) -> Bdd {
    let viable = closure(hull(product), &product.bounds, |set| product.predecessors(set));
    let others = product.frozen.iter().copied().filter(|it| !product.case_bits.contains(it));
    viable.exists(&product.layout.manager.variable_set(others))
}

pub(crate) fn has_run(product: &Product) -> bool {
    let first_points = product.all_first_points();
    if run_that_stands_still(product, &first_points).is_some() {
        return true;
    }
    let hull = hull(product);
    let _span = tracing::info_span!("feasible_cases").entered();
    let changing = product.layout.manager.variable_set(product.changing.iter().copied());
    let start = &product.start & hull.exists(&changing);
    !start.is_false() && Rings::new(product, start, &product.bounds).find(&hull).is_some()
}
