#include "verification/studies/explore/drive.hpp"

#include <algorithm>
#include <cmath>

#include "scheme/detail/mean.hpp"

namespace shoal::verification::exploration {
namespace {

using Kind = Boundary::Kind;
using InTime = std::function<double(double)>;

// A value over the run.
struct Course {
  ValueRange range;
  double gained = 0, lost = 0;  // the integrals of its positive and negative parts

  Course(const InTime& value, std::vector<double> times, double end) {
    constexpr int pieces = 32;
    for (int k = 0; k <= pieces; ++k) times.push_back(end * k / pieces);
    std::erase_if(times, [&](double time) { return time < 0 || time > end; });
    std::ranges::sort(times);
    const InTime seen = [&](double time) {
      const double now = value(time);
      range.add(now);
      return now;
    };
    for (std::size_t k = 1; k < times.size(); ++k) {
      if (times[k] == times[k - 1]) continue;
      const double part =
          (times[k] - times[k - 1]) * detail::mean_along(seen, times[k - 1], times[k]);
      (part > 0 ? gained : lost) += std::abs(part);
    }
  }
  double greatest() const { return std::max(range.greatest, -range.least); }
};

class Surveyor {
 public:
  explicit Surveyor(const Posed& posed) : posed_(posed) {
    for (const Axis* axis : {&posed.axis(0), &posed.axis(1)}) {
      for (int k = 0; k < axis->cells(); ++k) narrowest_ = std::min(narrowest_, axis->width(k));
    }
    for (const SideFace& face : posed.side_faces()) {
      // A flow is a total, however many faces share it.
      if (face.part.kind != Kind::flow || face.first) survey_face(face);
    }
    survey_sources();
    // The edge of a mask may be anywhere.
    if (posed.problem.mask.sides_behind || posed.problem.mask.edge != Kind::wall) {
      posed.for_water([&](std::size_t k, double) { look_out_on(k); });
      drive.drains = true;
      drive.lowest_outlet = std::ranges::min(posed.cells, {}, &Posed::Cell::bed).bed;
    }
  }

  Drive drive;

 private:
  Course course(const Forcing& value, const std::vector<double>& times, double x, double y) const {
    return {[&](double t) { return value(x, y, t); }, times, posed_.end_time};
  }
  void supply(const Course& course, double size) {
    drive.added += size * course.gained;
    drive.taken += size * course.lost;
    if (course.range.least != course.range.greatest) drive.exact_volumes = false;
  }
  void look_out_on(std::size_t cell, State water) {
    drive.exchanges = true;
    if (water.h <= 0) {
      drive.lowest_outlet = std::min(drive.lowest_outlet, posed_.cells[cell].bed);
      return;
    }
    drive.levels.add(posed_.cells[cell].bed + water.h);
    drive.outside_speed = std::max(drive.outside_speed, std::hypot(water.u, water.v));
  }
  void look_out_on(std::size_t cell) { look_out_on(cell, posed_.start[cell]); }

  // A solver may take a given depth over the cell's bed, or over that bed continued to the face.
  void look_out_on(const SideFace& face, State water) {
    look_out_on(face.cell, water);
    const Posed::Cell &cell = posed_.cells[face.cell], &inner = posed_.cells[face.inner];
    if (water.h > 0 && !inner.solid) drive.levels.add(1.5 * cell.bed - 0.5 * inner.bed + water.h);
  }

  void survey_face(const SideFace& face) {
    const Boundary& part = face.part;
    const std::size_t cell = face.cell;
    const double x = face.x, y = face.y, bed = posed_.cells[cell].bed;
    if (part.kind == Kind::slope || part.kind == Kind::free) {
      drive.drains = true;
      drive.lowest_outlet = std::min(drive.lowest_outlet, bed);
    }
    if (part.kind == Kind::open || part.kind == Kind::wave) look_out_on(cell);
    if (part.kind == Kind::far_field) look_out_on(face, part.outside);
    for (int k = 0; k <= 32 && part.kind == Kind::given; ++k)
      look_out_on(face, part.state(x, y, posed_.end_time * k / 32));
    if (part.still) drive.levels.add(*part.still);
    ValueRange levels;
    if (part.level) {
      levels = course(part.level, part.times, x, y).range;
      drive.levels.add(levels.least);
      drive.levels.add(levels.greatest);
      drive.exchanges = true;  // a stream of given depth may drown
    }
    if (!part.discharge && !part.flow) return;
    const Course inflow = course(part.flow ? part.flow : part.discharge, part.times, x, y);
    supply(inflow, part.flow ? 1 : face.length);
    drive.exact_volumes = false;
    drive.discharge = std::max(drive.discharge, inflow.greatest() / (part.flow ? narrowest_ : 1));
    if (part.level && levels.least > bed)
      drive.outside_speed = std::max(drive.outside_speed, inflow.greatest() / (levels.least - bed));
  }

  void survey_sources() {
    const Sources& sources = posed_.problem.sources;
    for (const PointSource& point : sources.points) {
      const Course flow = course(point.flow, sources.times, point.x, point.y);
      supply(flow, 1);
      drive.discharge = std::max(drive.discharge, flow.greatest() / narrowest_);
      drive.rains = drive.rains || flow.gained > 0;
    }
    std::optional<Course> rain;
    posed_.for_water([&](std::size_t k, double area) {
      const double steady = posed_.cells[k].steady_source;
      (steady > 0 ? drive.added : drive.taken) += std::abs(steady) * area * posed_.end_time;
      drive.rains = drive.rains || steady > 0 || sources.rain;
      if (!sources.rain) return;
      const auto [x, y] = posed_.centre(k);
      if (!rain || !sources.uniform) rain = course(sources.rain, sources.times, x, y);
      supply(*rain, area);
    });
  }

  const Posed& posed_;
  double narrowest_ = HUGE_VAL;
};

}  // namespace

Drive drive_of(const Posed& posed) { return Surveyor(posed).drive; }

}  // namespace shoal::verification::exploration
