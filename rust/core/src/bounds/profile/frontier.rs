//! What is known of the relaxation's least cut at each imbalance, and where to look next.
//!
//! The least cut is convex in the square of the imbalance. So it lies below the chords between the
//! points that vectors have attained, and above the tangents there, whose slopes are the penalties.

/// Vectors that are best for this `penalty` have this `imbalance`, and `cut` as their `sᵀLs`.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub penalty: f64,
    pub imbalance: f64,
    pub cut: f64,
}

/// Points by falling penalty.
#[derive(Clone)]
pub struct Frontier(Vec<Point>);

impl Frontier {
    /// The frontier whose only point is the empty cut, which is best for any penalty up to
    /// `eigenvalue`.
    pub fn new(eigenvalue: f64) -> Self {
        Self(vec![Point { penalty: eigenvalue, imbalance: 1.0, cut: 0.0 }])
    }

    pub fn with(&self, point: Point) -> Self {
        let mut points = self.0.clone();
        points.insert(points.partition_point(|other| other.penalty > point.penalty), point);
        Self(points)
    }

    /// The mean of the chords over all imbalances, and of the first tangent where there is none.
    pub fn ceiling(&self) -> f64 {
        let below_chord = |pair: &[Point]| {
            let (u, v) = (pair[0].imbalance, pair[1].imbalance);
            let share = (2.0 * u + v) / (3.0 * (u + v)).max(f64::MIN_POSITIVE);
            (v - u) * (pair[0].cut + share * (pair[1].cut - pair[0].cut))
        };
        let Point { penalty, imbalance, cut } = self.0[0];
        let below_tangent = imbalance * (cut + 2.0 / 3.0 * penalty * imbalance.powi(2));
        below_tangent + self.0.windows(2).map(below_chord).sum::<f64>()
    }

    /// The slope of the chord that leaves most room above the tangents, and about that area.
    pub fn widest_gap(&self) -> Option<(f64, f64)> {
        let gap = |pair: &[Point]| {
            let (steep, flat) = (pair[0], pair[1]);
            let width = flat.imbalance.powi(2) - steep.imbalance.powi(2);
            let slope = (steep.cut - flat.cut) / width;
            let (above, below) = (steep.penalty - slope, slope - flat.penalty);
            let height = width * above * below / (above + below);
            let area = height * (flat.imbalance - steep.imbalance) / 2.0;
            (above > 0.0 && below > 0.0).then_some((slope, area))
        };
        self.0.windows(2).filter_map(gap).max_by(|a, b| a.1.total_cmp(&b.1))
    }
}
