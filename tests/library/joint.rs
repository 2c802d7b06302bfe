//! Any encoders under any laws, against enumeration of all pairs (x, y) and against one another.

#[allow(deprecated)]
mod encoders;
mod enumeration;
mod float_laws;
mod large;
mod optimum;
mod other_laws;
mod refusals;
mod strategies;
mod syndrome_statistics;
mod two_sensors;
