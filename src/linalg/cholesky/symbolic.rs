//! The layout of the factor, and the schedule of its computation.

use std::ops::Range;

use super::supernodes::Supernodes;
use super::{Elimination, Graph, NONE};
use crate::error::Halt;
use crate::linalg::sparse::{Lists, inverse};
use crate::runtime::ThreadPool;

/// Wider supernodes are cut into panels of at most this many columns: wide enough for full speed in
/// matrix products, narrow enough for threads to overlap on one dense block.
pub(super) const PANEL_WIDTH: usize = 192;
/// Trunk panels are bundled into tasks of this many entries, to outweigh handing a task over.
const LEAST_TASK_ENTRIES: usize = 4096;

/// Adjacent columns of `L` with the same rows below them, stored as one dense column-major block
/// of `width + below` rows.
#[derive(Clone, Copy)]
pub(super) struct Panel {
    pub first: u32,
    pub width: u32,
    pub below: u32,
    /// Where the rows below start in [`Symbolic::rows`].
    pub rows: usize,
    /// Where the block starts among the factor's values.
    pub values: usize,
}

impl Panel {
    pub fn height(&self) -> usize {
        (self.width + self.below) as usize
    }

    pub fn cols(&self) -> Range<usize> {
        self.first as usize..(self.first + self.width) as usize
    }

    pub fn row_range(&self) -> Range<usize> {
        self.rows..self.rows + self.below as usize
    }

    pub fn value_range(&self) -> Range<usize> {
        self.values..self.values + self.height() * self.width as usize
    }
}

/// An earlier panel whose rows `skip..skip + count` below its diagonal block are the target's columns.
#[derive(Clone, Copy, Default)]
pub(super) struct Update {
    pub source: u32,
    pub skip: u32,
    pub count: u32,
}

/// Panels that depend on no others, and that only the trunk depends on. In a solve a branch works on
/// its own vector: its columns, then a copy of its border.
pub(super) struct Branch {
    pub panels: Range<usize>,
    pub cols: Range<usize>,
    /// The trunk columns that it touches, counted from the start of the trunk.
    pub border: Vec<u32>,
}

/// Everything about a factor that its values do not change.
pub(crate) struct Symbolic {
    /// The node in each column of the factor.
    pub(super) order: Vec<u32>,
    pub(super) panels: Vec<Panel>,
    /// Sorted row indices. The panels of a supernode share one list.
    pub(super) rows: Vec<u32>,
    /// `rows`, as places in the vector of the branch or the trunk that the panel belongs to.
    pub(super) slots: Vec<u32>,
    /// Where each node is in those vectors, laid end to end.
    pub(super) slot_of_node: Vec<u32>,
    pub(super) updates: Lists<Update>,
    pub(super) branches: Vec<Branch>,
    pub(super) trunk: Branch,
    /// Runs of panels, each depending only on earlier runs.
    pub(super) tasks: Vec<Range<usize>>,
    pub(super) entries: usize,
}

impl Symbolic {
    pub fn new(graph: &Graph, tree: &Elimination, pool: &ThreadPool) -> Result<Self, Halt> {
        let supernodes = Supernodes::new(tree);
        pool.check()?;
        let structure = structure(graph, &supernodes, pool)?;
        let (panels, first_panel) = cut_panels(&supernodes.nodes, &structure);
        let part = |range: &Range<usize>| Branch {
            panels: first_panel[range.start]..first_panel[range.end],
            cols: supernodes.nodes.start[range.start]..supernodes.nodes.start[range.end],
            border: Vec::new(),
        };
        let mut branches: Vec<Branch> = supernodes.branches.iter().map(part).collect();
        let trunk_range = supernodes.branches.last().map_or(0, |last| last.end)..supernodes.nodes.count();
        let trunk = part(&trunk_range);

        let mut slots = Vec::with_capacity(structure.items.len());
        let rows_of =
            |range: &Range<usize>| &structure.items[structure.start[range.start]..structure.start[range.end]];
        for (branch, range) in branches.iter_mut().zip(&supernodes.branches) {
            branch.assign_slots(rows_of(range), &trunk.cols, &mut slots);
        }
        slots.extend(rows_of(&trunk_range).iter().map(|&row| row - trunk.cols.start as u32));

        let mut tasks: Vec<_> = branches.iter().map(|branch| branch.panels.clone()).collect();
        let mut first = trunk.panels.start;
        for k in trunk.panels.clone() {
            let full = panels[k].value_range().end - panels[first].values >= LEAST_TASK_ENTRIES;
            if (full && supernodes.shared) || k + 1 == panels.len() {
                tasks.push(first..k + 1);
                first = k + 1;
            }
        }
        pool.check()?;
        let updates = list_updates(&panels, &structure.items);
        let entries = panels.last().map_or(0, |last| last.value_range().end);
        let (order, rows) = (supernodes.nodes.items, structure.items);
        let (mut slot_of_node, mut before) = (vec![0; order.len()], 0);
        for part in branches.iter().chain([&trunk]) {
            order[part.cols.clone()]
                .iter()
                .zip(before..)
                .for_each(|(&node, slot)| slot_of_node[node as usize] = slot);
            before += part.slot_count() as u32;
        }
        Ok(Self { order, panels, rows, slots, slot_of_node, updates, branches, trunk, tasks, entries })
    }

    /// The values that the factor stores.
    pub fn entries(&self) -> usize {
        self.entries
    }

    /// The node in each column of the factor.
    pub fn order(&self) -> &[u32] {
        &self.order
    }
}

impl Branch {
    pub fn slot_count(&self) -> usize {
        self.cols.len() + self.border.len()
    }

    fn assign_slots(&mut self, rows: &[u32], trunk: &Range<usize>, slots: &mut Vec<u32>) {
        let mut border_slot = vec![NONE; trunk.len()];
        for &row in rows {
            let Some(in_trunk) = (row as usize).checked_sub(trunk.start) else {
                slots.push(row - self.cols.start as u32);
                continue;
            };
            if border_slot[in_trunk] == NONE {
                border_slot[in_trunk] = self.slot_count() as u32;
                self.border.push(in_trunk as u32);
            }
            slots.push(border_slot[in_trunk]);
        }
    }
}

/// For each supernode, the rows under its first panel: those of its nodes and of its children.
fn structure(graph: &Graph, supernodes: &Supernodes, pool: &ThreadPool) -> Result<Lists<u32>, Halt> {
    let nodes = &supernodes.nodes;
    let col_of = inverse(&nodes.items);
    let children = Lists::grouped(nodes.count(), |add| {
        (0..).zip(&supernodes.parent).filter(|(_, up)| **up != NONE).for_each(|(k, &up)| add(up as usize, k));
    });
    let mut structure = Lists::<u32>::new();
    let (mut seen_by, mut found) = (vec![NONE; col_of.len()], Vec::new());
    for k in 0..nodes.count() {
        pool.check_at(k)?;
        let end = nodes.start[k + 1] as u32;
        let mut add = |row: u32| {
            if row >= end && std::mem::replace(&mut seen_by[row as usize], k as u32) != k as u32 {
                found.push(row);
            }
        };
        children.of(k).iter().flat_map(|&child: &u32| structure.of(child as usize)).for_each(|&row| add(row));
        let neighbours = nodes.of(k).iter().flat_map(|&node| graph.of(node as usize));
        neighbours.for_each(|&node| add(col_of[node as usize]));
        found.sort_unstable();
        structure.items.extend((nodes.start[k] + panel_width(nodes.of(k).len())) as u32..end);
        structure.items.append(&mut found);
        structure.close();
    }
    structure.items.shrink_to_fit();
    Ok(structure)
}

/// The width of all panels but the last of a supernode with `width` columns.
fn panel_width(width: usize) -> usize {
    width.div_ceil(width.div_ceil(PANEL_WIDTH)).next_multiple_of(8).min(width)
}

/// The panels, and the first panel of each supernode.
fn cut_panels(nodes: &Lists<u32>, structure: &Lists<u32>) -> (Vec<Panel>, Vec<usize>) {
    let (mut panels, mut first_panel, mut values) = (Vec::new(), vec![0], 0);
    for k in 0..nodes.count() {
        let (cols, step) = (nodes.start[k]..nodes.start[k + 1], panel_width(nodes.of(k).len()));
        for first in cols.clone().step_by(step) {
            let width = step.min(cols.end - first);
            let rows = structure.start[k] + (first + width - cols.start - step);
            let below = (structure.start[k + 1] - rows) as u32;
            let panel = Panel { first: first as u32, width: width as u32, below, rows, values };
            values = panel.value_range().end;
            panels.push(panel);
        }
        first_panel.push(panels.len());
    }
    (panels, first_panel)
}

fn list_updates(panels: &[Panel], rows: &[u32]) -> Lists<Update> {
    let panel_of: Vec<u32> = (0..).zip(panels).flat_map(|(k, panel)| panel.cols().map(move |_| k)).collect();
    Lists::grouped(panels.len(), |add| {
        for (source, panel) in (0..).zip(panels) {
            let mut skip = 0;
            for run in rows[panel.row_range()].chunk_by(|&a, &b| panel_of[a as usize] == panel_of[b as usize])
            {
                add(panel_of[run[0] as usize] as usize, Update { source, skip, count: run.len() as u32 });
                skip += run.len() as u32;
            }
        }
    })
}
