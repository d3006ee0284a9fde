//! The linear relaxation of the betweenness model: its variables, cuts and first-order method.

pub mod cuts;
pub mod enumeration;
pub mod model;
pub mod paths;
pub mod relaxation;
