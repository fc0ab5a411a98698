// The laws about what a side means. Symmetries cannot show a fault that all four sides share.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/studies/explore/laws.hpp"

namespace shoal::verification::exploration {
namespace {

using Kind = Boundary::Kind;

// Water of one depth and velocity, on the plane where gravity balances its friction.
class EvenStream {
 public:
  explicit EvenStream(const Posed& posed)
      : posed_(posed), water_(posed.start[0]), speed_(std::hypot(water_.u, water_.v)) {}

  // Whether the case is that stream, with sides that ask for it at all times.
  bool is_steady() const {
    const Sources& sources = posed_.problem.sources;
    if (water_.h == 0 || speed_ == 0 || sources.rain || !sources.points.empty()) return false;
    for (std::size_t k = 0; k < posed_.cells.size(); ++k) {
      const Posed::Cell& cell = posed_.cells[k];
      const auto [x, y] = posed_.centre(k);
      if (cell.solid || cell.steady_source != 0 || cell.friction != posed_.cells[0].friction ||
          !(miss(posed_.start[k]) < 1e-9) || !is_close(cell.bed - bed(x, y), water_.h))
        return false;
    }
    std::array<double, 2> passable{};
    for (const SideFace& face : posed_.side_faces()) {
      passable[face.axis] += face.length / (2 * posed_.axis(1 - face.axis).length());
      for (int k = 0; k <= 32; ++k) {
        if (!lets_pass(face, posed_.end_time * k / 32)) return false;
      }
    }
    const auto flows_along = [&](std::size_t axis, double velocity, const Boundary& side) {
      return velocity == 0 || passable[axis] > 1 - 1e-9 ||
             (side.kind == Kind::periodic && slope() == 0);
    };
    return flows_along(0, water_.u, posed_.problem.boundaries.west) &&
           flows_along(1, water_.v, posed_.problem.boundaries.south);
  }

  // The change of depth or of discharge, as a share of the depth or of that times a wave's speed.
  double miss(State other) const {
    const double discharge = std::hypot(other.h * other.u - water_.h * water_.u,
                                        other.h * other.v - water_.h * water_.v);
    return std::max(std::abs(other.h - water_.h), discharge / wave_speed()) / water_.h;
  }

 private:
  // Case files have few digits.
  static bool is_close(double difference, double scale) {
    return std::abs(difference) <= 0.005 * scale;
  }
  double wave_speed() const { return std::sqrt(posed_.problem.gravity * water_.h); }
  double slope() const {
    const double g = posed_.problem.gravity;
    return decay_rate(posed_.friction, posed_.cells[0].friction, g, water_.h, speed_) * speed_ / g;
  }
  double bed(double x, double y) const {
    const auto [x0, y0] = posed_.centre(0);
    return posed_.cells[0].bed - slope() * (water_.u * (x - x0) + water_.v * (y - y0)) / speed_;
  }

  bool lets_pass(const SideFace& face, double t) const {
    const Boundary& part = face.part;
    const double inward = (face.high ? -1 : 1) * (face.axis == 0 ? water_.u : water_.v);
    if (part.kind == Kind::open) return true;
    if (part.kind == Kind::far_field) return is_close(miss(part.outside), 1);
    if (part.kind == Kind::given) return is_close(miss(part.state(face.x, face.y, t)), 1);
    if (std::abs(inward) != speed_) return false;  // the other kinds say nothing of a cross flow
    const bool fast = speed_ > wave_speed();
    const auto brings = [&](const Forcing& given, double width) {
      return inward > 0 && is_close(given(face.x, face.y, t) / width - water_.h * inward,
                                    water_.h * wave_speed());
    };
    const auto has_level = [&] {
      return is_close(part.level(face.x, face.y, t) - bed(face.x, face.y) - water_.h, water_.h);
    };
    switch (part.kind) {
      case Kind::discharge:
        return !fast && brings(part.discharge, 1);
      case Kind::flow:
        return !fast && brings(part.flow, posed_.axis(1 - face.axis).length());
      case Kind::inflow:
        return fast && brings(part.discharge, 1) && has_level();
      case Kind::level:  // water that enters may have to pay for its speed
        return inward < 0 && !fast && has_level();
      case Kind::slope:
        return inward < 0 && is_close(part.slope - slope(), slope());
      default:
        return part.kind == Kind::free && inward < 0 && fast;
    }
  }

  const Posed& posed_;
  State water_;
  double speed_;
};

Measured stream(Trial& trial, int split) {
  const Result& result = trial.run(split);
  const EvenStream even(result.posed);
  if (result.end.empty() || !result.answer.fields->has_velocity || !even.is_steady()) return {};
  const auto worst =
      std::ranges::max_element(result.end, {}, [&](State water) { return even.miss(water); });
  const State first = result.posed.start[0];
  return Reading{
      even.miss(*worst), 0.05,
      fmt::format("A steady stream, {:.3g} m deep at {:.3g} m/s, becomes {:.3g} m deep at {:.3g} "
                  "m/s at {}.",
                  first.h, std::hypot(first.u, first.v), worst->h, std::hypot(worst->u, worst->v),
                  place_of(result.posed, static_cast<std::size_t>(worst - result.end.begin()))),
      true};
}

double cell_length(const Posed& posed, const SideFace& face) {
  const Axis& normal = posed.axis(face.axis);
  return normal.width(face.high ? normal.cells() - 1 : 0);
}

// How far the level in the cell behind a face is from the given one, beyond what its speed, its
// distance from the face and the surface's slope explain. None in thin or fast water.
std::optional<double> level_miss(const Result& result, const SideFace& face) {
  const Posed& posed = result.posed;
  // Water speeds up towards the end of a part, over a distance that the cell may not resolve.
  const double width = cell_length(posed, face), along = face.axis == 0 ? face.y : face.x;
  if (posed.size()[face.axis] < 3 || std::min(along - face.part.from, face.part.to - along) < width)
    return {};
  const std::size_t inner = face.inner;
  const State water = result.end[face.cell];
  const double g = posed.problem.gravity, squared = water.u * water.u + water.v * water.v;
  if (std::min(water.h, result.end[inner].h) < 0.2 * result.depth || squared > 0.25 * g * water.h)
    return {};
  const double lag = 3 * width / std::sqrt(g * water.h);
  if (posed.end_time < 2 * lag) return {};
  ValueRange given;
  for (int k = 0; k <= 8; ++k)
    given.add(face.part.level(face.x, face.y, posed.end_time - lag * k / 8));
  const double level = posed.cells[face.cell].bed + water.h,
               rise = std::abs(posed.cells[inner].bed + result.end[inner].h - level);
  return std::max(std::max(level - given.greatest, given.least - level) - squared / g - rise, 0.0);
}

Measured level_at(Trial& trial, int split, double time) {
  const Result& result = trial.run(split, time);
  const Posed& posed = result.posed;
  if (result.end.empty() || !result.answer.fields->has_velocity ||
      is_lake(posed, trial.drive(split)))
    return {};
  double missed = 0, length = 0;
  for (const SideFace& face : posed.side_faces()) {
    const auto miss = face.part.kind == Kind::level ? level_miss(result, face) : std::nullopt;
    if (!miss) continue;
    missed += *miss * face.length;
    length += face.length;
  }
  if (length == 0) return {};
  // The height of the waves: the range of all levels, or the surge of a current that is stopped.
  ValueRange levels = trial.drive(split).levels;
  double surge = 0;
  posed.for_water([&](std::size_t k, double) {
    for (const State water : {posed.start[k], result.end[k]}) {
      if (water.h < 0.2 * result.depth) continue;
      levels.add(posed.cells[k].bed + water.h);
      surge = std::max(surge,
                       std::hypot(water.u, water.v) * std::sqrt(water.h / posed.problem.gravity));
    }
  });
  return Reading{missed / length,
                 0.15 * std::max(levels.greatest - levels.least, surge) +
                     (1e-6 + 100 * result.noise) * result.depth,
                 fmt::format("The water beside a level side is {:.3g} m from the given level.",
                             missed / length),
                 true};
}

// A bore that has just reached the side has not yet felt it. So a miss counts only if it was there
// before a wave had crossed three cells.
Measured level(Trial& trial, int split) {
  Measured last = level_at(trial, split, HUGE_VAL);
  if (!last || last->holds()) return last;
  const Result& result = trial.run(split);
  double lag = 0;
  for (const SideFace& face : result.posed.side_faces()) {
    if (face.part.kind == Kind::level)
      lag = std::max(lag, 3 * cell_length(result.posed, face) / result.wave_speed());
  }
  Measured before =
      level_at(trial, split, std::max(result.posed.end_time - lag, result.posed.end_time / 2));
  return before && !before->holds() ? last : before;
}

}  // namespace

std::vector<Law> side_laws() {
  return {{"stream", "A stream whose friction balances its slope stays as it is.",
           Law::Kind::direct, stream},
          {"level", "The water beside a level side has that level.", Law::Kind::direct, level}};
}

}  // namespace shoal::verification::exploration
