//! Finding an order that obeys the rules, which is NP-hard and mostly easy.
//!
//! The tree of the groups settles all rules but pins away from the ends.
//! For those, places are filled from the left, with backtracking. Vertices that the rules treat alike form a
//! *class* and are tried once, so thousands of free vertices add no choices.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Rule, Rules, inverse};
use crate::Stop;

/// The work between two looks at the clock.
const CLOCK_PERIOD: u64 = 1 << 20;
/// The most dead ends that are remembered, which take about 150 MB.
const MAX_DEAD_ENDS: usize = 7_000_000;

#[derive(Debug, PartialEq)]
pub enum Placement {
    Found(Vec<u32>),
    Impossible,
    /// The steps or the time ran out.
    Unknown,
}

/// Looks for an allowed order, and at each place tries the vertices as `preferred` has them.
///
/// ```
/// use lapbtw_core::Stop;
/// use lapbtw_core::problem::placement::{Placement, place};
/// use lapbtw_core::problem::{Rule, Rules};
///
/// let rules = Rules::new(3, vec![Rule::Pin(0, 1), Rule::Before(2, 1)]);
/// assert_eq!(place(&rules, &[0, 1, 2], 100, &Stop::never()), Placement::Found(vec![2, 0, 1]));
/// ```
pub fn place(rules: &Rules, preferred: &[u32], max_steps: u64, stop: &Stop) -> Placement {
    place_counting(rules, preferred, max_steps, stop).0
}

/// Does what [`place`] does, and also returns the work spent, in about nanoseconds.
pub fn place_counting(
    rules: &Rules,
    preferred: &[u32],
    max_steps: u64,
    stop: &Stop,
) -> (Placement, u64) {
    let pass = (100 * rules.n() + 2 * rules.size()) as u64;
    let Some(nesting) = rules.nesting() else { return (Placement::Impossible, pass) };
    let projected = nesting.project(preferred, rules.all());
    if rules.violation(&projected) == 0 {
        return (Placement::Found(projected), pass);
    }
    let Some(windows) = windows(rules) else { return (Placement::Impossible, pass) };
    let mut prefix = Prefix::new(rules, &projected, &windows);
    (prefix.complete(max_steps, stop), 5 * pass + prefix.work)
}

/// The first and last place that each vertex can have, as the rules bound differences of places.
fn windows(rules: &Rules) -> Option<Vec<[i64; 2]>> {
    let mut windows = vec![[0, rules.n() as i64 - 1]; rules.n()];
    // As in Bellman and Ford's method, a change after this many passes shows a cycle.
    for pass in 0..rules.size() + 2 {
        let mut has_changed = false;
        // Passes alternate, so that limits run along a chain of rules both ways.
        for at in 0..rules.all().len() {
            let rule = &rules.all()[if pass % 2 == 0 { at } else { rules.all().len() - 1 - at }];
            let window = |v: &u32| windows[*v as usize];
            let limits = match rule {
                Rule::Pin(v, place) => vec![(*v, [i64::from(*place); 2])],
                Rule::Before(u, v) => {
                    vec![(*u, [0, window(v)[1] - 1]), (*v, [window(u)[0] + 1, i64::MAX])]
                }
                Rule::Together(group) => {
                    let reach = group.len() as i64 - 1;
                    let [first, last] = group.iter().map(window).fold([0, i64::MAX], overlap);
                    group.iter().map(|&v| (v, [first - reach, last + reach])).collect()
                }
            };
            for (v, limit) in limits {
                let narrowed = overlap(windows[v as usize], limit);
                has_changed |= std::mem::replace(&mut windows[v as usize], narrowed) != narrowed;
                if narrowed[0] > narrowed[1] {
                    return None;
                }
            }
        }
        if !has_changed {
            return Some(windows);
        }
    }
    None
}

fn overlap(a: [i64; 2], b: [i64; 2]) -> [i64; 2] {
    [a[0].max(b[0]), a[1].min(b[1])]
}

struct Class {
    /// The vertices of the class, in the preferred order. The first `placed` of them have a place.
    members: Vec<u32>,
    placed: usize,
    window: [i64; 2],
    /// What each placed member adds to the key of a prefix.
    key: u128,
}

struct Prefix<'a> {
    rules: &'a Rules,
    rank: Vec<u32>,
    /// The classes, sorted by the last place of their windows.
    classes: Vec<Class>,
    class_of: Vec<usize>,
    order: Vec<u32>,
    /// For each rule, how many of its vertices have a place.
    placed: Vec<usize>,
    /// The number of groups that are begun and not complete.
    open_groups: usize,
    key: u128,
    work: u64,
}

impl<'a> Prefix<'a> {
    fn new(rules: &'a Rules, preferred: &[u32], windows: &[[i64; 2]]) -> Self {
        let mut alike = FxHashMap::<_, Vec<u32>>::default();
        for &v in preferred {
            let is_group = |&at: &u32| matches!(rules.all()[at as usize], Rule::Together(_));
            let itself = (!rules.touching(v).iter().all(is_group)).then_some(v);
            alike.entry((rules.touching(v), itself)).or_default().push(v);
        }
        let mut rng = fastrand::Rng::with_seed(0);
        let class = |members: Vec<u32>| Class {
            window: windows[members[0] as usize],
            members,
            placed: 0,
            key: rng.u128(..),
        };
        let mut classes: Vec<_> = alike.into_values().map(class).collect();
        classes.sort_by_key(|class| class.window[1]);
        let mut class_of = vec![0; rules.n()];
        for (at, class) in classes.iter().enumerate() {
            class.members.iter().for_each(|&v| class_of[v as usize] = at);
        }
        let (rank, placed) = (inverse(preferred), vec![0; rules.all().len()]);
        Self {
            rules,
            rank,
            classes,
            class_of,
            order: Vec::new(),
            placed,
            open_groups: 0,
            key: 0,
            work: 0,
        }
    }

    fn complete(&mut self, max_steps: u64, stop: &Stop) -> Placement {
        let (mut dead_ends, mut min_rank, mut next_look) = (FxHashSet::default(), 0, CLOCK_PERIOD);
        for _ in 0..max_steps {
            if self.order.len() == self.rules.n() {
                return Placement::Found(std::mem::take(&mut self.order));
            }
            self.work += 30 + 8 * self.classes.len() as u64;
            if self.work >= next_look {
                if stop.is_due() {
                    break;
                }
                next_look = self.work + CLOCK_PERIOD;
            }
            let is_alive = min_rank > 0 || self.meets_deadlines() && !dead_ends.contains(&self.key);
            if let Some(v) = is_alive.then(|| self.next_vertex(min_rank)).flatten() {
                self.order.push(v);
                self.count(v, 1);
                min_rank = 0;
                continue;
            }
            if is_alive && dead_ends.len() < MAX_DEAD_ENDS {
                dead_ends.insert(self.key);
            }
            let Some(last) = self.order.pop() else { return Placement::Impossible };
            self.count(last, -1);
            min_rank = self.rank[last as usize] + 1;
        }
        Placement::Unknown
    }

    /// Whether there are enough places left before the end of each window.
    fn meets_deadlines(&self) -> bool {
        let mut end = self.order.len();
        self.classes.iter().filter(|class| class.placed < class.members.len()).all(|class| {
            end += class.members.len() - class.placed;
            end as i64 <= class.window[1] + 1
        })
    }

    /// The most preferred vertex, from `min_rank` on, that may take the next place.
    fn next_vertex(&self, min_rank: u32) -> Option<u32> {
        let due = self.classes.iter().filter(|class| class.window[0] <= self.order.len() as i64);
        let heads = due.filter_map(|class| class.members.get(class.placed).copied());
        // The smallest open group rules out most vertices at a glance.
        let innermost = self.order.last().and_then(|&last| self.smallest_open_group(last));
        let is_inside =
            |v| innermost.is_none_or(|at| self.rules.touching(v).binary_search(&at).is_ok());
        let (mut best, mut max_rank) = (None, u32::MAX);
        for v in heads {
            let rank = self.rank[v as usize];
            if (min_rank..max_rank).contains(&rank) && is_inside(v) && self.may_follow(v) {
                (best, max_rank) = (Some(v), rank);
            }
        }
        best
    }

    /// The number of the smallest group of the placed vertex `v` that is not complete.
    fn smallest_open_group(&self, v: u32) -> Option<u32> {
        let open = |&at: &u32| match &self.rules.all()[at as usize] {
            Rule::Together(group) if self.placed[at as usize] < group.len() => {
                Some((group.len(), at))
            }
            _ => None,
        };
        self.rules.touching(v).iter().filter_map(open).min().map(|(_, at)| at)
    }

    fn may_follow(&self, v: u32) -> bool {
        let mut open_groups = 0;
        for &at in self.rules.touching(v) {
            match (&self.rules.all()[at as usize], self.placed[at as usize]) {
                (&Rule::Before(_, later), 0) if later == v => return false,
                (Rule::Together(_), 1..) => open_groups += 1,
                _ => {}
            }
        }
        open_groups == self.open_groups
    }

    /// Counts `v` as placed if `change` is 1, and takes that back if it is −1.
    fn count(&mut self, v: u32, change: isize) {
        let class = &mut self.classes[self.class_of[v as usize]];
        self.work += 15 * self.rules.touching(v).len() as u64;
        class.placed = class.placed.wrapping_add_signed(change);
        self.key = self.key.wrapping_add(class.key.wrapping_mul(change as u128));
        for &at in self.rules.touching(v) {
            let before = self.placed[at as usize];
            self.placed[at as usize] = before.wrapping_add_signed(change);
            if let Rule::Together(group) = &self.rules.all()[at as usize] {
                let is_open = |placed| usize::from((1..group.len()).contains(&placed));
                self.open_groups =
                    self.open_groups + is_open(self.placed[at as usize]) - is_open(before);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::testing::{all_orders, random_order, random_rules};

    #[test]
    fn it_finds_an_order_exactly_if_there_is_one_and_keeps_an_allowed_one() {
        let (mut rng, mut impossible) = (Rng::with_seed(35), 0);
        for _ in 0..600 {
            let n = rng.usize(2..7);
            let (rules, preferred) = (random_rules(n, &mut rng), random_order(n, &mut rng));
            let allowed = all_orders(n).into_iter().find(|order| rules.violation(order) == 0);
            match place(&rules, &preferred, u64::MAX, &Stop::never()) {
                Placement::Found(order) => {
                    assert_eq!((order.len(), rules.violation(&order)), (n, 0))
                }
                other => assert_eq!((other, &allowed), (Placement::Impossible, &None)),
            }
            impossible += usize::from(allowed.is_none());
            if let Some(order) = allowed {
                assert_eq!(
                    place(&rules, &order, u64::MAX, &Stop::never()),
                    Placement::Found(order)
                );
            }
        }
        assert!((100..500).contains(&impossible), "{impossible} impossible");
    }
}
