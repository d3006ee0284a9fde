//! The lengths of the edges, which rise where flows exceed the edges' weights.
//!
//! As in the betweenness relaxation, this is a proximal point step: a length is its centre,
//! moved in proportion to the overload. Lengths differ a hundredfold, so the move is relative.

use multiversion::multiversion;

use crate::params::params;

params! {
    /// The proximal step that sets the edge lengths. The *centre* of a length is the value from
    /// which the step starts.
    pub struct Params {
        /// The relative change of an edge's length for each unit of relative overload on that edge.
        /// A higher one reacts faster, and allows only shorter moves of the flows.
        step_size: f32 = 3.5,
        /// The share of the way to its edge's length that a centre moves after each pass. Going the
        /// whole way would oscillate.
        centre_step: f32 = 0.5,
        /// A centre moves towards its edge's length only as far as that lies within this factor of
        /// the centre, so that the centre stays positive.
        trust_region: f32 = 1.6,
    }
}

const LANES: usize = 16;

pub struct Prices {
    pub capacity: Vec<f32>,
    pub load: Vec<f32>,
    pub lengths: Vec<f32>,
    /// The least length of each edge.
    floor: Vec<f32>,
    centre: Vec<f32>,
    /// The change of each length for a unit of load.
    slope: Vec<f32>,
    params: Params,
}

impl Prices {
    pub fn new(capacity: Vec<f32>, floor: Vec<f32>, length: f32, params: Params) -> Self {
        let m = capacity.len();
        let lengths: Vec<_> = floor.iter().map(|floor| floor.max(length)).collect();
        let mut prices = Self {
            capacity,
            load: vec![0.0; m],
            centre: lengths.clone(),
            lengths,
            floor,
            slope: vec![0.0; m],
            params,
        };
        prices.recentre();
        prices
    }

    pub fn recentre(&mut self) {
        let Params { step_size, centre_step, trust_region } = self.params;
        for edge in 0..self.load.len() {
            let centre = &mut self.centre[edge];
            let target = self.lengths[edge].clamp(*centre / trust_region, *centre * trust_region);
            *centre += centre_step * (target - *centre);
            self.slope[edge] = step_size * *centre / self.capacity[edge];
        }
        self.refresh();
    }

    /// Recomputes the lengths after a change to the loads.
    pub fn refresh(&mut self) {
        refresh(self);
    }

    /// Moves `flow`, which counts `scale` times, towards `target` for as long as that pays, if
    /// going all the way adds `gain` to the bound. Returns the share of the way.
    pub fn line_search(&mut self, flow: &mut [f32], target: &[f32], scale: f32, gain: f32) -> f32 {
        let [cost, curvature] = derivatives(flow, target, &self.lengths, &self.slope);
        let share = ((gain - scale * cost) / (scale * scale * curvature).max(1e-30)).min(1.0);
        if share <= 0.0 || share.is_nan() {
            return 0.0;
        }
        blend(flow, target, share, scale, &mut self.load);
        self.refresh();
        share
    }

    /// Changes the `multiplier` of a row by up to `max_step` towards its best value, and returns
    /// the new one. `loads` are what a multiplier of 1 puts on the edges.
    pub fn rescale(&mut self, multiplier: f32, loads: &[f32], rhs: f32, max_step: f32) -> f32 {
        let [cost, curvature] =
            derivatives(&vec![0.0; loads.len()], loads, &self.lengths, &self.slope);
        let step = ((rhs - cost) / curvature.max(1e-30)).clamp(-multiplier.min(max_step), max_step);
        self.load.iter_mut().zip(loads).for_each(|(load, unit)| *load += step * unit);
        self.refresh();
        multiplier + step
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn refresh(prices: &mut Prices) {
    let Prices { lengths, floor, centre, slope, load, capacity, .. } = prices;
    let m = lengths.len();
    let (centre, slope, load, capacity) = (&centre[..m], &slope[..m], &load[..m], &capacity[..m]);
    for (edge, (length, &floor)) in lengths.iter_mut().zip(&floor[..m]).enumerate() {
        *length = (centre[edge] + slope[edge] * (load[edge] - capacity[edge])).max(floor);
    }
}

/// The first and second derivative of the price of the loads, on the way to `target`.
#[multiversion(targets("x86_64+avx2+fma"))]
fn derivatives(flow: &[f32], target: &[f32], lengths: &[f32], slope: &[f32]) -> [f32; 2] {
    let mut sums = [[0.0; LANES]; 2];
    for (((flow, target), lengths), slope) in flow
        .chunks(LANES)
        .zip(target.chunks(LANES))
        .zip(lengths.chunks(LANES))
        .zip(slope.chunks(LANES))
    {
        let count = flow.len().min(LANES);
        let (target, lengths, slope) = (&target[..count], &lengths[..count], &slope[..count]);
        for lane in 0..count {
            let change = target[lane].abs() - flow[lane].abs();
            sums[0][lane] += change * lengths[lane];
            sums[1][lane] += change * change * slope[lane];
        }
    }
    sums.map(|lanes| lanes.iter().sum())
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn blend(flow: &mut [f32], target: &[f32], share: f32, scale: f32, load: &mut [f32]) {
    for ((flow, target), load) in flow.iter_mut().zip(target).zip(load) {
        let blended = *flow + share * (target - *flow);
        // Flows that have dwindled away would become subnormal numbers, which are very slow.
        let blended = if blended.abs() < 1e-25 { 0.0 } else { blended };
        *load += scale * (blended.abs() - flow.abs());
        *flow = blended;
    }
}
