//! Reading and writing matrix files.

mod alist;
mod brackets;
mod console;
mod damage;
mod disk;
mod encodings;
mod headings;
mod limits;
mod market;
mod misreads;
mod printouts;
mod round_trip;
mod support;
mod tables;
mod tex;
