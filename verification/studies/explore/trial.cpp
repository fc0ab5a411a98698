#include "verification/studies/explore/trial.hpp"

#include <algorithm>
#include <cmath>

namespace shoal::verification::exploration {

double Result::least_depth() const {
  double least = HUGE_VAL;
  posed.for_water([&](std::size_t k, double) {
    least = std::min({least, posed.start[k].h, end[k].h});
  });
  return least;
}

double Result::crossing_time(bool of_longer_axis) const {
  ValueRange lengths;
  for (const Axis* axis : {&posed.problem.grid.x, &posed.problem.grid.y}) {
    if (axis->cells() > 1 || posed.cells.size() == 1) lengths.add(axis->length());
  }
  return (of_longer_axis ? lengths.greatest : lengths.least) / wave_speed();
}

Result Trial::result_of(Posed posed, int split) const {
  Result result{.posed = std::move(posed), .answer = {}, .end = {}};
  const Cells cells = result.posed.size();
  result.answer = runners_(std::pow(split, 3))->run(result.posed.as_case(), {cells, true, folder_});
  if (!result.answer.done() || !result.answer.fields) return result;
  const GradedField& fields = *result.answer.fields;
  double elevation = 0;
  result.posed.for_water([&](std::size_t k, double) {
    result.depth = std::max(result.depth, result.posed.start[k].h);
    elevation = std::max(elevation, std::abs(result.posed.cells[k].bed));
  });
  fields.for_water(
      [&](const MeshElement&, State water) { result.depth = std::max(result.depth, water.h); });
  if (result.depth == 0) result.depth = 1;  // there never is any water to measure
  // Depths that happen to be short numbers say little about the digits of the file.
  constexpr double finest = 1e-15, coarsest = 1e-5;
  result.noise =
      std::clamp(fields.rounding / result.depth, finest, coarsest) * (1 + elevation / result.depth);
  if (fields.not_finite > 0 || !fields.on_grid() || fields.on_nodes || fields.cells() != cells)
    return result;
  result.end.resize(fields.states.size());
  result.posed.for_water([&](std::size_t k, double) { result.end[k] = fields.states[k]; });
  return result;
}

const Posed& Trial::posed_on(int split) {
  if (!posed_.contains(split)) posed_.emplace(split, posed(subject_, split));
  return posed_.at(split);
}

const Result& Trial::run(int split, double time) {
  return twin("", split, time, [](const Posed& same) { return same; });
}

const Result& Trial::twin(const std::string& name, int split, double time,
                          const std::function<Posed(const Posed&)>& changed) {
  const std::tuple key(name, split, std::min(time, subject_.end_time));
  if (!results_.contains(key)) {
    Posed shorter = posed_on(split);
    shorter.end_time = std::get<double>(key);
    results_.emplace(key, result_of(changed(shorter), split));
  }
  return results_.at(key);
}

const Drive& Trial::drive(int split) {
  if (!drives_.contains(split)) drives_.emplace(split, drive_of(posed_on(split)));
  return drives_.at(split);
}

}  // namespace shoal::verification::exploration
