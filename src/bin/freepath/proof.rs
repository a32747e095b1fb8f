//! Tells a modeller where to look when there is no optimum.
//!
//! An item weighs by its term in the proof: multiplier times bound, or step times cost. Unlike the items of
//! a ray, those terms do not depend on the units of the rows and columns.

use freepath::{Model, Result, Solution, Status};

use crate::report::{count, rounded, significant};

/// The most items of one kind that are named.
const SHOWN: usize = 10;
/// A sum below this share of its terms is rounding error.
const CANCELLED: f64 = 1e-9;

const NEXT_STEPS: &str = "\nUse --conflict for a conflict with no needless member, or --repair for the least change that makes the model feasible.\n";

/// One row, bound or column of a proof.
struct Item {
    label: String,
    /// The item of the ray.
    factor: f64,
    term: f64,
}

/// What makes the model infeasible or unbounded; nothing for another status.
pub fn explain(model: &Model, solution: &Solution) -> Result<Option<String>> {
    Ok(match (&solution.dual_ray, &solution.primal_ray) {
        (Some(ray), _) => Some(conflict(model, ray)? + NEXT_STEPS),
        (_, Some(ray)) => Some(direction(model, ray)),
        _ => (solution.status == Status::Infeasible).then(|| crossed(model) + NEXT_STEPS),
    })
}

fn conflict(model: &Model, ray: &[f64]) -> Result<String> {
    let side = |names, lower: &[f64], upper: &[f64], k: usize, factor: f64| {
        let (relation, bound) = if factor > 0.0 { (">=", lower[k]) } else { ("<=", upper[k]) };
        let relation = if lower[k] == upper[k] { "=" } else { relation };
        let label = || format!("{} {relation} {}", name(names, k), rounded(bound));
        (factor != 0.0 && bound.is_finite()).then(|| Item { label: label(), factor, term: factor * bound })
    };
    let row = |(i, &y)| side(model.row_names(), model.row_lower(), model.row_upper(), i, y);
    let rows: Vec<Item> = ray.iter().enumerate().filter_map(row).collect();
    let mut bounds = Vec::new();
    for j in 0..model.num_cols() {
        let terms = model.col(j)?.into_iter().map(|(i, a)| a * ray[i]);
        let (price, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
        if f64::abs(price) > CANCELLED * size {
            bounds.extend(side(model.col_names(), model.col_lower(), model.col_upper(), j, -price));
        }
    }
    let total = weight(&rows) + weight(&bounds);
    Ok(format!(
        "No point meets {} and {} together. By weight in the proof:\n{}{}",
        count(rows.len(), "row"),
        count(bounds.len(), "column bound"),
        table(rows, total, "multiplier", "row"),
        table(bounds, total, "multiplier", "bound"),
    ))
}

fn direction(model: &Model, ray: &[f64]) -> String {
    let column = |(j, &step): (usize, &f64)| {
        let (cost, verb) = (model.costs()[j], if step > 0.0 { "rises" } else { "falls" });
        let label = format!("{} {verb}, at a cost of {}", name(model.col_names(), j), rounded(cost));
        Item { label, factor: step, term: step * cost }
    };
    let columns: Vec<Item> = ray.iter().enumerate().filter(|(_, step)| **step != 0.0).map(column).collect();
    let (moved, total) = (count(columns.len(), "column"), weight(&columns));
    let table = table(columns, total, "step", "column");
    format!("The objective improves without end along a ray of {moved}. By weight in the objective:\n{table}")
}

fn crossed(model: &Model) -> String {
    let axes = [
        ("row", model.row_names(), model.row_lower(), model.row_upper()),
        ("column", model.col_names(), model.col_lower(), model.col_upper()),
    ];
    let mut lines = Vec::new();
    for (noun, names, lower, upper) in axes {
        for (k, (&lower, &upper)) in lower.iter().zip(upper).enumerate() {
            if lower > upper || lower == f64::INFINITY || upper == f64::NEG_INFINITY {
                // In full, as the two may differ only in the last digit.
                lines.push(format!("  {noun} {}: at least {lower:?}, at most {upper:?}\n", name(names, k)));
            }
        }
    }
    format!("These bounds leave no value:\n{}", first_of(lines.into_iter()))
}

fn weight(items: &[Item]) -> f64 {
    items.iter().map(|item| item.term.abs()).sum()
}

fn table(mut items: Vec<Item>, total: f64, factor: &str, noun: &str) -> String {
    if items.is_empty() {
        return String::new();
    }
    items.sort_by(|a, b| {
        b.term.abs().total_cmp(&a.term.abs()).then(b.factor.abs().total_cmp(&a.factor.abs()))
    });
    let line = |item: &Item| {
        format!(
            "{:7.1}%{:>12}  {}\n",
            100.0 * item.term.abs() / total,
            significant(item.factor, 4),
            item.label
        )
    };
    format!("  weight{factor:>12}  {noun}\n{}", first_of(items.iter().map(line)))
}

fn first_of(lines: impl ExactSizeIterator<Item = String>) -> String {
    let rest = lines.len().saturating_sub(SHOWN);
    lines.take(SHOWN).chain((rest > 0).then(|| format!("  and {rest} more\n"))).collect()
}

/// A file's name must not steer the terminal.
pub fn name(names: &[String], index: usize) -> String {
    if names[index].is_empty() { format!("#{index}") } else { names[index].replace(char::is_control, " ") }
}
