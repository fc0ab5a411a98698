// What the monitor has read over a run, in bounded memory.
#pragma once

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <vector>

#include "reports/record/document.hpp"

namespace shoal::verification::lemmas {

// Of one step, or of several: the state after the last, and the extremes of all.
struct Reading {
  double time = 0, volume = 0, energy = 0, least_depth = 0;
  double cfl = NAN, kinetic = NAN, potential = NAN;  // NaN before the first step

  void absorb(const Reading& later) {
    *this = {later.time,
             later.volume,
             later.energy,
             std::min(least_depth, later.least_depth),
             std::fmax(cfl, later.cfl),
             std::fmax(kinetic, later.kinetic),
             std::fmax(potential, later.potential)};
  }
};

// Keeps the first reading and at most 2,000 more, by letting each stand for ever more steps.
class Readings {
 public:
  void add(const Reading& reading) {
    if (all_.size() > 1 && filled_ < stride_) {
      all_.back().absorb(reading);
      ++filled_;
      return;
    }
    if (all_.size() > capacity) {
      for (std::size_t k = 1; 2 * k <= capacity; ++k) {
        all_[k] = all_[2 * k - 1];
        all_[k].absorb(all_[2 * k]);
      }
      all_.resize(capacity / 2 + 1);
      stride_ *= 2;
    }
    all_.push_back(reading);
    filled_ = 1;
  }
  const std::vector<Reading>& all() const { return all_; }
  std::int64_t stride() const { return stride_; }

  reports::Json saved() const {
    reports::Json rows = reports::Json::array();
    for (const Reading& r : all_) {
      reports::Json row = reports::Json::array();
      for (const double value :
           {r.time, r.volume, r.energy, r.least_depth, r.cfl, r.kinetic, r.potential})
        row.push_back(reports::json_number(value));
      rows.push_back(row);
    }
    return {{"rows", rows}, {"stride", stride_}, {"filled", filled_}};
  }
  void restore(const reports::Node& node) {
    for (const reports::Node& row : node["rows"].items()) {
      const std::vector<double> r = row.numbers();
      all_.push_back({r.at(0), r.at(1), r.at(2), r.at(3), r.at(4), r.at(5), r.at(6)});
    }
    stride_ = node["stride"].count();
    filled_ = node["filled"].count();
  }

 private:
  static constexpr std::size_t capacity = 2000;
  std::vector<Reading> all_;
  std::int64_t stride_ = 1, filled_ = 0;
};

}  // namespace shoal::verification::lemmas
