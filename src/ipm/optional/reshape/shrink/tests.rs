use super::{Place, Reshaped, Reshaping, Shrink};
use crate::ipm::Ipm;
use crate::ipm::optional::reshape::tests::{assert_near, covering, iterate, standard};
use crate::testing::seeds;

fn is_solved(ipm: &Ipm) -> bool {
    ipm.quality.errors.worst() < 1e-8
}

#[test]
fn what_was_dropped_wrongly_comes_back() {
    for (seed, slack) in seeds(10).flat_map(|seed| [(seed, false), (seed, true)]) {
        let whole = standard(&covering(seed, 20, 200, 3));
        let (optimum, best) = iterate(&whole, None, |ipm, _| is_solved(ipm));
        // The row with the largest multiplier, or the column furthest from its lower bound.
        let (key, place) = if slack { (&optimum.z, Place::Slack) } else { (&optimum.s, Place::AtBound(0)) };
        let candidates = (0..whole.cols()).filter(|&j| (whole.cost[j] == 0.0) == slack);
        let victim = candidates.max_by(|&a, &b| key[a].total_cmp(&key[b])).unwrap();

        let mut method = Shrink::new(&whole);
        let (mut point, _) = iterate(&whole, None, |ipm, pool| {
            method.indicators.update(&whole, &method.part, ipm, pool);
            ipm.quality.errors.worst() < 1e-1
        });
        method.policy.wanted[victim] = place;
        let found = (0..30).find_map(|_| {
            let Reshaped { form, point: start, .. } = method.apply(&whole, point.clone());
            let mut due = false;
            let (end, quality) = iterate(&form, Some(start), |ipm, pool| {
                due = method.is_due(&whole, ipm, pool);
                due || is_solved(ipm)
            });
            point = method.undo_iterate(&whole, end);
            (!due).then_some(quality)
        });
        assert!(method.part.places[victim] != place && method.policy.returns[victim] > 0, "seed {seed}");
        assert_near(best.primal_objective, found.unwrap().primal_objective, 1e-7);
    }
}

/// Theorem 2.2, for `J` the pairs whose products are below `epsilon < 1`.
#[test]
fn the_potential_falls_within_the_bounds_of_the_theorem() {
    for seed in seeds(20) {
        let mut model = covering(seed, 20, 100, 3);
        (0..100).for_each(|j| model.set_col_bounds(j, 0.0, f64::INFINITY).unwrap());
        let whole = standard(&model);
        let (point, quality) = iterate(&whole, None, |ipm, _| ipm.quality.errors.gap < 1e-3);
        let (n, product) = (whole.cols() as f64, |j: usize| point.s[j] * point.z[j]);
        let (rho, epsilon) = (2.0 * n, quality.complementarity / n);
        let (out, kept): (Vec<_>, Vec<_>) = (0..whole.cols()).partition(|&j| product(j) < epsilon);
        assert!(epsilon < 1.0 && !out.is_empty());

        let mut method = Shrink::new(&whole);
        out.iter().for_each(|&j| method.policy.wanted[j] = Place::AtBound(0));
        let fall = point.potential(rho) - method.apply(&whole, point.clone()).point.potential(rho);
        let (count, sum) = (out.len() as f64, |cols: &[usize]| cols.iter().map(|&j| product(j)).sum::<f64>());
        let least = rho * (sum(&out) / sum(&kept)).ln_1p() - count * epsilon.ln();
        let most = rho * (count / (n - count)).ln_1p() - out.iter().map(|&j| product(j).ln()).sum::<f64>();
        assert!(0.0 < least && least <= fall && fall <= most, "seed {seed}: {least} {fall} {most}");
    }
}
