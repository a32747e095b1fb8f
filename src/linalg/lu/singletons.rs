//! Pivots that are alone in their column or row. They change no other entry, and most are of this kind.

use super::NONE;
use super::pivots::Pivots;
use crate::linalg::arena::Arena;
use crate::linalg::sparse::Lines;

/// The entries that are left, by columns, with the original number of each row and column.
pub(super) struct Nucleus {
    pub cols: Arena,
    pub row_ids: Vec<u32>,
    pub col_ids: Vec<u32>,
}

/// Takes singletons, those of earlier candidates first.
pub(super) fn peel(columns: Lines<'_>, candidates: &[u32], pivots: &mut Pivots) -> Nucleus {
    let entries = |col: u32| {
        let (index, value) = columns.line(candidates[col as usize] as usize);
        index.iter().copied().zip(value.iter().copied())
    };
    let (rows, all) = (pivots.slot_of_row.len(), 0..candidates.len() as u32);
    let by_rows =
        Arena::grouped(rows, all.clone().flat_map(|col| entries(col).map(move |(row, _)| (row, col))));

    let mut col_counts: Vec<u32> = all.clone().map(|col| entries(col).len() as u32).collect();
    let mut queue: Vec<u32> = all.clone().filter(|&col| col_counts[col as usize] == 1).collect();
    let mut next = 0;
    while let Some(&col) = queue.get(next) {
        next += 1;
        let alone = entries(col).find(|&(row, _)| pivots.slot_of_row[row as usize] == NONE);
        let Some((row, pivot)) = alone.filter(|entry| entry.1.abs() >= pivots.least_pivot) else { continue };
        pivots.take(row, col, pivot, std::iter::empty());
        for &other in by_rows.line(row as usize) {
            col_counts[other as usize] -= 1;
            if col_counts[other as usize] == 1 {
                queue.push(other);
            }
        }
    }

    // No column that has a pivot so far has an entry in a row that has none.
    let count = |row: usize| if pivots.slot_of_row[row] == NONE { by_rows.len_of(row) as u32 } else { 0 };
    let mut row_counts: Vec<u32> = (0..rows).map(count).collect();
    let mut stack: Vec<u32> = (0..rows as u32).filter(|&row| row_counts[row as usize] == 1).collect();
    while let Some(row) = stack.pop() {
        let alone = by_rows.line(row as usize).iter().find(|&&col| pivots.slot_of_col[col as usize] == NONE);
        let Some(&col) = alone else { continue };
        let pivot = entries(col).find(|entry| entry.0 == row).map_or(0.0, |entry| entry.1);
        if pivot.abs() < pivots.least_pivot {
            continue;
        }
        row_counts[row as usize] = 0;
        pivots.take(row, col, pivot, entries(col).filter(|&(other, _)| row_counts[other as usize] > 0));
        for (other, _) in entries(col) {
            let count = &mut row_counts[other as usize];
            *count = count.saturating_sub(1);
            if *count == 1 {
                stack.push(other);
            }
        }
    }

    let row_ids: Vec<u32> = (0..rows as u32).filter(|&row| row_counts[row as usize] > 0).collect();
    let mut place = vec![NONE; rows];
    row_ids.iter().zip(0..).for_each(|(&row, new)| place[row as usize] = new);
    let mut nucleus = Nucleus { cols: Arena::default(), row_ids, col_ids: Vec::new() };
    for col in all
        .filter(|&col| col_counts[col as usize] > 0 || pivots.slot_of_col[col as usize] != NONE)
        .collect::<Vec<_>>()
    {
        let own = pivots.slot_of_col[col as usize];
        let above = entries(col).filter(|&(row, _)| pivots.slot_of_row[row as usize] < own);
        pivots.upper.extend(above.map(|(row, value)| (row, col, value)));
        if own == NONE {
            let left = entries(col).map(|(row, value)| (place[row as usize], value));
            nucleus.cols.add_line(left.filter(|entry| entry.0 != NONE));
            nucleus.col_ids.push(col);
        }
    }
    nucleus
}
