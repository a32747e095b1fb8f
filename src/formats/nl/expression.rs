//! Expressions in prefix form, reduced to terms and a constant where they are linear.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::source::Source;
use crate::Result;

#[derive(Default)]
pub(super) struct Linear {
    /// Indices may repeat. Those past the columns stand for defined variables, in the order of their definitions.
    pub terms: Vec<(usize, f64)>,
    pub constant: f64,
}

/// The columns, and the variables that are defined so far.
pub(super) struct Variables {
    cols: usize,
    /// From a defined variable's index in the file to its place among the definitions.
    places: FxHashMap<usize, usize>,
    /// Not multiplied out: a chain of running totals would take the square of its length.
    definitions: Vec<Linear>,
}

/// The terms from `start` on, up to those of the next operand, and a constant.
#[derive(Clone, Copy)]
struct Operand {
    start: usize,
    constant: f64,
}

#[derive(Clone, Copy)]
enum Operator {
    Sum,
    Difference,
    Product,
    Quotient,
    Power,
    Negation,
    /// Linear only in that its argument may be a constant.
    Function(fn(f64) -> f64),
}

impl Variables {
    pub fn new(cols: usize) -> Self {
        Self { cols, places: FxHashMap::default(), definitions: Vec::new() }
    }

    /// Whether `index` was still free.
    pub fn define(&mut self, index: usize, value: Linear) -> bool {
        self.definitions.push(value);
        index >= self.cols && self.places.insert(index, self.definitions.len() - 1).is_none()
    }

    /// Reads `count` records of a variable and its coefficient.
    pub fn read_terms(&self, source: &mut Source, count: usize) -> Result<Linear> {
        let mut sum = Linear::default();
        for _ in 0..count {
            let (term, constant) = self.read_variable(source.record()?)?;
            let factor = source.real()?;
            sum.terms.extend(term.map(|index| (index, factor)));
            sum.constant += factor * constant;
        }
        Ok(sum)
    }

    /// Reads an expression; `None` as soon as it proves nonlinear. There is no recursion, as a sum may be
    /// nested as deep as it is long.
    pub fn read_expression(&self, source: &mut Source) -> Result<Option<Linear>> {
        let mut terms = Vec::new();
        let mut operands: Vec<Operand> = Vec::new();
        // Each with the place of its first operand, and their number.
        let mut waiting: Vec<(Operator, usize, usize)> = Vec::new();
        loop {
            let start = terms.len();
            let mut push = |constant| operands.push(Operand { start, constant });
            match source.record()?.key()? {
                b'n' => push(source.real()?),
                b's' => push(source.short()? as f64),
                b'l' => push(source.integer()? as f64),
                b'v' => {
                    let (term, constant) = self.read_variable(source)?;
                    terms.extend(term.map(|index| (index, 1.0)));
                    push(constant);
                }
                b'o' => match read_operator(source)? {
                    Some((_, 0)) => push(0.0),
                    Some((operator, count)) => waiting.push((operator, operands.len(), count)),
                    None => return Ok(None),
                },
                // The call of an imported function, and a string.
                b'f' | b'h' => return Ok(None),
                key => {
                    return Err(source.fault(format_args!("'{}' starts no expression", key.escape_ascii())));
                }
            }
            while let Some((operator, first, _)) =
                waiting.pop_if(|(_, at, count)| operands.len() - *at == *count)
            {
                let Some(constant) = apply(operator, &operands[first..], &mut terms) else { return Ok(None) };
                operands.truncate(first + 1);
                operands[first].constant = constant;
            }
            if waiting.is_empty() {
                return Ok(Some(Linear { terms, constant: operands[0].constant }));
            }
        }
    }

    /// Hands `take` the terms in columns that `terms` come to.
    pub fn expand(
        &self,
        terms: &[(usize, f64)],
        mut take: impl FnMut(usize, f64) -> Result<()>,
    ) -> Result<()> {
        // A definition uses only earlier ones, so from the last down each is met once.
        let mut defined = BTreeMap::new();
        let (mut terms, mut weight) = (terms, 1.0);
        loop {
            for &(index, factor) in terms {
                match index.checked_sub(self.cols) {
                    None => take(index, weight * factor)?,
                    Some(place) => *defined.entry(place).or_insert(0.0) += weight * factor,
                }
            }
            let Some((place, total)) = defined.pop_last() else { return Ok(()) };
            (terms, weight) = (&self.definitions[place].terms, total);
        }
    }

    /// The index of a variable's term, unless it is defined as a constant, and its constant.
    fn read_variable(&self, source: &mut Source) -> Result<(Option<usize>, f64)> {
        let index = source.count()?;
        if index < self.cols {
            return Ok((Some(index), 0.0));
        }
        let &place = self.places.get(&index).ok_or_else(|| {
            source.fault(format_args!("variable index {index} is neither in the header's count nor defined"))
        })?;
        let Linear { terms, constant } = &self.definitions[place];
        Ok(((!terms.is_empty()).then_some(self.cols + place), *constant))
    }
}

/// The operator and the number of its operands, by the codes of "Writing .nl Files".
fn read_operator(source: &mut Source) -> Result<Option<(Operator, usize)>> {
    let function = |function| (Operator::Function(function), 1);
    Ok(Some(match source.integer()? {
        0 => (Operator::Sum, 2),
        1 => (Operator::Difference, 2),
        2 => (Operator::Product, 2),
        3 => (Operator::Quotient, 2),
        5 => (Operator::Power, 2),
        13 => function(f64::floor),
        14 => function(f64::ceil),
        15 => function(f64::abs),
        16 => (Operator::Negation, 1),
        38 => function(f64::tan),
        39 => function(f64::sqrt),
        41 => function(f64::sin),
        42 => function(f64::log10),
        43 => function(f64::ln),
        44 => function(f64::exp),
        46 => function(f64::cos),
        54 => (Operator::Sum, source.record()?.count()?),
        _ => return Ok(None),
    }))
}

/// Turns the terms of the `operands`, which end `terms`, into those of the result, and returns its constant.
fn apply(operator: Operator, operands: &[Operand], terms: &mut [(usize, f64)]) -> Option<f64> {
    let (left, right) = (operands[0], operands[operands.len() - 1]);
    let (left_is_constant, right_is_constant) = (left.start == right.start, right.start == terms.len());
    let mut map = |operand: Operand, change: &dyn Fn(f64) -> f64| {
        terms[operand.start..].iter_mut().for_each(|term| term.1 = change(term.1));
        change(operand.constant)
    };
    Some(match operator {
        Operator::Sum => operands.iter().map(|operand| operand.constant).sum(),
        Operator::Difference => left.constant + map(right, &|value| -value),
        Operator::Negation => map(right, &|value| -value),
        Operator::Product if left_is_constant => map(right, &|value| left.constant * value),
        Operator::Product if right_is_constant => map(left, &|value| value * right.constant),
        Operator::Quotient if right_is_constant => map(left, &|value| value / right.constant),
        Operator::Power if right_is_constant && (left_is_constant || right.constant == 1.0) => {
            left.constant.powf(right.constant)
        }
        Operator::Function(function) if right_is_constant => function(right.constant),
        _ => return None,
    })
}
