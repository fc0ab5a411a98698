// The contenders' water along a line, overlaid.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/measures/checks.hpp"
#include "verification/studies/compare/entry.hpp"

namespace shoal::verification::comparing {
namespace {

using PlaceValue = std::function<double(const MeshElement&, double depth)>;

// A row or a column of the finest mesh.
struct Cut {
  const Grid& grid;
  bool along_x;
  int index;

  const Axis& along() const { return along_x ? grid.x : grid.y; }
  const Axis& across() const { return along_x ? grid.y : grid.x; }

  // Of the places whose centres it holds, so a solver may have a mesh of its own. Solids are gaps.
  reports::Curve of(const GradedField& field, const PlaceValue& value, std::string label) const {
    std::vector<std::pair<double, double>> points;
    for (std::size_t k = 0; k < field.states.size(); ++k) {
      const MeshElement place = field.element(k);
      if (across().locate(along_x ? place.y : place.x) != index) continue;
      const double depth = field.states[k].h;
      points.emplace_back(along_x ? place.x : place.y,
                          std::isnan(depth) ? depth : value(place, depth));
    }
    std::ranges::sort(points, {}, &std::pair<double, double>::first);
    reports::Curve curve{std::move(label), {}, {}};
    for (const auto& [position, height] : points) {
      curve.x.push_back(position);
      curve.y.push_back(height);
    }
    return curve;
  }

  reports::Figure empty_figure(const std::string& stem, const std::string& title,
                               std::string label) const {
    const char* axis = along_x ? "x" : "y";
    const std::string place =
        across().cells() == 1
            ? ""
            : fmt::format(", at {} = {:.6g} m", along_x ? 'y' : 'x', across().centre(index));
    return {
        stem + axis,
        fmt::format("{} on {} cells{}", title, mesh_name({grid.x.cells(), grid.y.cells()}), place),
        {fmt::format("{} (m)", axis)},
        {std::move(label)}};
  }
};

}  // namespace

std::vector<reports::Figure> profile_figures(const Case& subject, const std::vector<Entry>& entries,
                                             std::array<double, 2> through, Sampling sampling) {
  std::vector<const Entry*> shown;
  for (const Entry& entry : entries) {
    if (!entry.finished.empty() && entry.finished.back() + 1 == entry.runs.size())
      shown.push_back(&entry);
  }
  if (shown.empty()) return {};
  Problem problem = subject.problem;
  problem.grid = grid_with(subject, shown[0]->runs.back().cells);
  problem.sampling = sampling;
  const Exact truth = subject.exact ? subject.exact(subject.end_time) : Exact();
  const bool flat = problem.bed.is_constant();
  const PlaceValue bed = [&](const MeshElement& place, double) {
    return flat ? 0 : problem.bed(place.x, place.y);
  };
  const PlaceValue surface = [&](const MeshElement& place, double depth) {
    return bed(place, 0) + depth;
  };
  const PlaceValue exact = [&](const MeshElement& place, double) {
    return surface(place, exact_depth(problem, truth, place));
  };
  const PlaceValue error = [&](const MeshElement& place, double depth) {
    return depth - exact_depth(problem, truth, place);
  };

  std::vector<reports::Figure> figures;
  const Grid& grid = problem.grid;
  for (const Cut& cut :
       {Cut{grid, true, grid.y.locate(through[1])}, Cut{grid, false, grid.x.locate(through[0])}}) {
    if (cut.along().cells() == 1) continue;
    const auto overlay = [&](const char* stem, const std::string& noun, const PlaceValue& value) {
      figures.push_back(cut.empty_figure(stem, subject.name + ": " + noun, noun + " (m)"));
      for (const Entry* entry : shown)
        figures.back().curves.push_back(
            cut.of(entry->fields.back(), value, entry->contender.label));
    };
    const auto add = [&](const char* label, const PlaceValue& value, reports::Curve::Style style) {
      figures.back().curves.emplace_back(cut.of(shown[0]->fields.back(), value, label)).style =
          style;
    };
    overlay("profile-", flat ? "depth" : "level", surface);
    if (!flat) add("bed", bed, reports::Curve::Style::guide);
    if (!subject.exact) continue;
    add("exact", exact, reports::Curve::Style::reference);
    overlay("profile-error-", "error of the depth", error);
  }
  return figures;
}

}  // namespace shoal::verification::comparing
