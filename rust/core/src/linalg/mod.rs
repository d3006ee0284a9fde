//! Dense linear algebra that the relaxations share: products, a Cholesky factorisation, Lanczos's
//! method, and L-BFGS on a product of spheres.

pub mod block;
pub mod cholesky;
pub mod kernels;
pub mod lanczos;
pub mod lbfgs;
pub mod mixing;
pub mod stacked;
