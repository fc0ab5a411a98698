// Two states that meet in the middle of a flat channel.
#include "reference/riemann.hpp"
#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

Case riemann_channel(reference::Flow<double> left, reference::Flow<double> right, double length) {
  Case c;
  c.problem.grid = channel(length, 200);
  c.one_dimensional = true;
  follow(c, reference::Riemann<double>(left, right, length / 2));
  return c;
}

// Section 6.2 of the paper: a rarefaction runs left and a shock runs right.
Case riemann() {
  Case c = riemann_channel({.h = 1}, {.h = 0.2}, 1);
  c.name = "riemann";
  c.group = Group::shocks;
  c.promise = moving_jump;
  c.description = "A dam break on a wet bed: a rarefaction and a shock";
  c.end_time = 0.1;
  c.step_divisor = 10;
  c.notes = {"The exact solution holds until t = 0.159 s, when a wave reaches a wall."};
  return c;
}

// Ritter's dam break: one rarefaction, critical at the dam, whose front runs at 2 sqrt(g h).
Case ritter() {
  Case c = riemann_channel({.h = 1}, {}, 1);
  c.name = "ritter";
  c.group = Group::shocks;
  c.promise = dry_front;
  c.description = "A dam break on a dry bed";
  c.end_time = 0.06;
  c.step_divisor = 40;
  c.floor = paper_floor;
  c.dry_land = true;
  c.notes = {"The exact solution holds until t = 0.079 s, when the front reaches a wall."};
  return c;
}

// The streams part faster than 4 sqrt(g h), so the bed between their rarefactions dries.
Case dry_gap() {
  Case c = riemann_channel({.h = 0.1, .u = -3}, {.h = 0.1, .u = 3}, 50);
  c.name = "dry-gap";
  c.group = Group::shocks;
  c.promise = dry_front;
  c.description = "Two rarefactions that open a dry gap";
  c.problem.boundaries.west = c.problem.boundaries.east = Boundary::open();
  c.end_time = 5;
  c.step_divisor = 25;
  c.floor = paper_floor;
  c.dry_land = true;
  return c;
}

}  // namespace shoal::verification::cases
