//! Planning through guards and actions.

mod endless;
mod faults;
mod fragments;
mod language;
mod live;
mod order;
mod random;
mod shapes;
mod sketch;
mod verdicts;
