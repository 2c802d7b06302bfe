//! The examples, run as a user runs them. Their flags, columns and exit codes are promised.

mod code;
mod demonstrations;
mod design;
mod joint;
mod manual;
mod one_decider;
mod other_noise;
mod recorded;
mod roc;
mod run;
mod shards;
mod tables;
mod two_sensors;
