//! Updates of long lists are put off and done in batches.
//!
//! A node with a thousand neighbours would otherwise have its list read a thousand times. It is far
//! from being the next pivot, so a degree that is a little out of date does no harm.

use super::{LIST_ENTRY_TIME, MEMBER_TIME, Quotient};

/// Shorter lists are always updated at once.
const LEAST_LONG: u32 = 256;
/// A list is updated once the elements that it has put off are this fraction of its length.
const LAG_DIVISOR: usize = 4;
/// Elements with at most this many members are counted afresh when a member is deferred.
const MOST_SHORT: u32 = 64;

impl Quotient {
    /// Takes out the members whose lists are far longer than the elements that they have put off.
    pub(super) fn defer_long_lists(&mut self, pivot: u32) {
        self.deferred.clear();
        let mut members = std::mem::take(&mut self.members);
        let count = members.len();
        members.retain(|&(member, _)| {
            let node = &mut self.nodes[member as usize];
            if node.len < LEAST_LONG {
                return true;
            }
            if (node.len as usize) < LAG_DIVISOR * count * (self.backlogs[node.backlog as usize].len() + 1) {
                self.catch_up(member, Some(pivot));
                return true;
            }
            if node.backlog == 0 {
                node.backlog = self.backlogs.len() as u32;
                self.backlogs.push(Vec::new());
            }
            self.backlogs[node.backlog as usize].push(pivot);
            self.deferred.push(member);
            false
        });
        self.members = members;
        self.effort += MEMBER_TIME * self.deferred.len();
    }

    /// Puts the backlog of `node` in its list. There is room, as each elimination has also made an
    /// entry obsolete. A `pivot` under way is left in the list to keep the room for its element.
    #[inline]
    pub(super) fn catch_up(&mut self, node: u32, pivot: Option<u32>) {
        let node = &mut self.nodes[node as usize];
        let fresh = &mut self.backlogs[node.backlog as usize];
        if fresh.is_empty() {
            return;
        }
        let list = &mut self.lists[node.start..][..node.len as usize];
        let (elements, neighbours) = list.split_at(node.elements as usize);
        fresh.reverse();
        fresh.extend_from_slice(elements);
        fresh.retain(|&element| self.elements[element as usize].size > 0);
        node.elements = fresh.len() as u32;
        fresh.extend(neighbours.iter().filter(|&&other| self.weight[other as usize] != 0));
        fresh.extend(pivot);
        node.len = fresh.len() as u32;
        list[..fresh.len()].copy_from_slice(fresh);
        fresh.clear();
    }

    /// Deferred members seem to lie outside the new element. In a short element that error would tell.
    pub(super) fn recount_short_elements(&mut self) {
        self.mark += 1;
        for &(member, _) in &self.members {
            let node = &self.nodes[member as usize];
            for &id in &self.lists[node.start..][..node.elements as usize] {
                let element = &mut self.elements[id as usize];
                if element.outside == 0
                    || std::mem::replace(&mut self.marks[id as usize], self.mark) == self.mark
                {
                    continue;
                }
                let list = &self.nodes[id as usize];
                if list.len <= MOST_SHORT {
                    self.effort += LIST_ENTRY_TIME * list.len as usize;
                    let members = &self.lists[list.start..][..list.len as usize];
                    element.outside =
                        members.iter().map(|&node| self.weight[node as usize].max(0) as u32).sum();
                }
            }
        }
    }
}
