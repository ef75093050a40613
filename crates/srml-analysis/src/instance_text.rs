//! One instance of a formula, as a reader would write it: `coop[1]` for `coop[1 - i]` with `i = 0`.

use itertools::Itertools;
use srml_model::Value;

use crate::analysis::Analysis;
use crate::database;
use crate::elaborate::Bindings;
use crate::hir::{Kind, NodeId, Replacement};
use crate::scope::Meaning;

impl Analysis {
    /// The formula as it is written, with the values of its binders put in and the arithmetic on them
    /// worked out. Elsewhere a constant keeps its name, which says more than its value.
    pub fn print_instance(&self, formula: NodeId, bindings: &Bindings, width: usize) -> String {
        self.hir().print_replacing(formula, &|node| self.replacement(node, bindings), width)
    }

    fn replacement(&self, node: NodeId, bindings: &Bindings) -> Option<Replacement> {
        let hir = self.hir();
        if let Some(value) = self.bound_value(node, bindings) {
            return Some(Replacement::Text(value.to_string()));
        }
        let (kind, parts) = (hir.kind(node), hir.children(node).collect_vec());
        let is_computed =
            [Kind::Arithmetic, Kind::Negate, Kind::Paren, Kind::Element, Kind::Call, Kind::If];
        if !is_computed.contains(&kind) {
            return None;
        }
        if let Some(value) = self.computed_value(node, bindings) {
            return Some(Replacement::Text(value.to_string()));
        }
        let (Kind::If, &[condition, then, otherwise]) = (kind, &parts[..]) else { return None };
        let is_true = self.computed_value(condition, bindings)? == Value::Bool(true);
        let branch = if is_true { then } else { otherwise };
        // A branch with an operator of its own could bind differently without the `if` round it.
        let stands_alone = matches!(
            hir.kind(branch),
            Kind::Name(..)
                | Kind::Number(_)
                | Kind::Literal(_)
                | Kind::Element
                | Kind::Call
                | Kind::Paren
        );
        stands_alone.then_some(Replacement::Part(branch))
    }

    fn bound_value<'a>(&self, node: NodeId, bindings: &'a Bindings) -> Option<&'a Value> {
        let Meaning::Local(declaration) = self.scope().meaning(self.hir(), node)? else {
            return None;
        };
        bindings.iter().rfind(|(name, _)| *name == declaration).map(|it| &it.1)
    }

    /// The value of an expression that depends on the bindings, and on no run.
    fn computed_value(&self, node: NodeId, bindings: &Bindings) -> Option<Value> {
        let (hir, scope, dependencies) = database::checked(&self.database, self.source);
        let is_bound = |it: NodeId| self.bound_value(it, bindings).is_some();
        let reads_a_run = |it: NodeId| {
            let traits = dependencies.of(hir, scope, it);
            traits.reads_state || traits.is_temporal
        };
        // The binder of a quantifier round the node has no value here.
        let is_unbound = |it: NodeId| match scope.meaning(hir, it) {
            Some(Meaning::Local(declaration)) => !is_bound(it) && !hir.contains(node, declaration),
            Some(Meaning::Global(_) | Meaning::Builtin(_)) | None => false,
        };
        let is_constant = !hir.subtree(node).any(|it| reads_a_run(it) || is_unbound(it));
        (is_constant && hir.subtree(node).any(is_bound)).then(|| self.constant(node, bindings))?
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_on_binders_is_worked_out() {
        for (goal, shown) in [
            ("G x[1 - i]", "G x[1]"),
            ("F x[(i + 1) % N]", "F x[1]"),
            ("F n[i] >= PRICE[i] * 2", "F n[0] >= 6"),
            ("F n[i] = N - 1", "F n[0] = N - 1"),
            ("F n[i] - (i - 1) > 0", "F n[0] - -1 > 0"),
            ("forall(j in 0..1: F x[(i + j) % N])", "forall(j in 0..1: F x[(0 + j) % N])"),
            ("F if i = 0 then x[i] else !x[i]", "F x[0]"),
            ("F if i = 1 then x[0] else x[0] or x[1]", "F if 0 = 1 then x[0] else x[0] or x[1]"),
        ] {
            let analysis = Analysis::new(format!(
                "const N = 2; const PRICE = [3, 4]; module m[i in 0..1] controls x[i], n[i] : 0..9
                 init :: true ~> x[i]' := any, n[i]' := any; update :: true ~> skip; goal :: {goal};"
            ));
            let origin = &analysis.elaboration().expect(goal).origins.goals.raw[0];
            let formula = analysis.hir().entry(origin.node).unwrap().formula.unwrap();
            assert_eq!(analysis.print_instance(formula, &origin.bindings, 80), shown);
        }
    }
}
