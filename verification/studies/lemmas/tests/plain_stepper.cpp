#include "verification/studies/lemmas/tests/plain_stepper.hpp"

namespace shoal::verification::lemmas {
namespace {

class PlainStepper {
 public:
  using Q = Number;
  PlainStepper(const Sample& sample, Fault fault)
      : sample_(sample), fault_(fault), step_(blank_record<Q>(sample)), mesh_(step_.mesh) {}

  StepRecord<Q> run() {
    Water<Q> start(mesh_.cells);
    mesh_.for_cells([&](Index p) { start.h[p] = sample_.water.h[p]; });
    mesh_.for_faces([&](std::size_t a, Index p) { start.u[a][p] = sample_.water.u[a][p]; });
    wrap(start);
    step_.end = stage(start);
    if (step_.scheme != Scheme::second_order) return step_;

    const Water<Q> twice = stage(step_.end);
    Water<Q>& end = step_.end;
    mesh_.for_cells([&](Index p) { end.h[p] = (start.h[p] + twice.h[p]) / 2; });
    wrap(end.h);
    mesh_.for_faces([&](std::size_t a, Index p) {
      const Q before = mass(start.h, a, p), after = mass(twice.h, a, p);
      end.u[a][p] = fault_ == Fault::heun_averages_velocity
                        ? (start.u[a][p] + twice.u[a][p]) / 2
                        : (before * start.u[a][p] + after * twice.u[a][p]) / (before + after);
    });
    wrap(end);
    return step_;
  }

 private:
  void wrap(Array<Q>& values) const {
    for_block(mesh_.cells, rim, [&](Index p) {
      if (!mesh_.solid(p)) values[p] = values[sample_.inside(p)];
    });
  }
  void wrap(Water<Q>& water) const {
    for (Array<Q>* values : {&water.h, &water.u[X], &water.u[Y]}) wrap(*values);
  }

  Q mass(const Array<Q>& h, std::size_t a, Index p) const {
    if (fault_ != Fault::mean_dual_depth) return mesh_.dual_mass(h, a, p);
    return mesh_.gap(a, p) * mesh_.length(a, p) * (h[p.moved(a, -1)] + h[p]) / 2;
  }

  // The value between points p - 1 and p. `linked(j, k)` says whether water joins j to k, and
  // `share(k)` how far towards the next point the edge lies.
  template <class Linked, class Share>
  Q carried(const Array<Q>& values, const Q& flow, std::size_t a, Index p, const Linked& linked,
            const Share& share) const {
    const int sign = flow > 0 ? 1 : -1;
    const Index k = p.moved(a, flow > 0 ? -1 : 0), j = k.moved(a, -sign);
    if (sample_.settings.limiter == Limiter::upwind) return values[k];
    const Q ahead = share(k) * (values[k.moved(a, sign)] - values[k]);
    if (fault_ == Fault::unlimited_slope) return values[k] + ahead;
    const Q behind = linked(j, k) ? values[k] - values[j] : Q(0);
    if (ahead * behind <= 0) return values[k];
    return values[k] + (abs(ahead) < abs(behind) ? ahead : behind);
  }

  void transport(StageRecord<Q>& s) const {
    const auto from_cell = [&](std::size_t a, Index p) {
      return [=, this](Index k) { return mesh_.width(a, k) / (2 * mesh_.gap(a, p)); };
    };
    mesh_.for_faces([&](std::size_t a, Index p) {
      Edges<Q>& face = s.axis[a].face;
      const auto linked = [&](Index j, Index) { return !mesh_.solid(j); };
      face.value[p] = carried(s.in.h, s.in.u[a][p], a, p, linked, from_cell(a, p));
      face.flow[p] = face.value[p] * s.in.u[a][p];
    });
    for (const std::size_t a : axes) {
      wrap(s.axis[a].face.value);
      wrap(s.axis[a].face.flow);
    }
    for_block({mesh_.cells.i + 1, mesh_.cells.j + 1}, 0, [&](Index p) {
      for (const std::size_t a : axes) {
        const std::size_t b = 1 - a;
        const Array<Q>& flux = s.axis[a].face.flow;
        Edges<Q>&normal = s.axis[a].normal, &tangential = s.axis[a].tangential;
        normal.flow[p] = (flux[p.moved(a, -1)] + flux[p]) / 2;
        normal.value[p] = carried(
            s.in.u[a], normal.flow[p], a, p,
            [&](Index j, Index k) { return !mesh_.solid(j.along(a) < k.along(a) ? j : k); },
            [](Index) { return Q(1) / 2; });
        const Q share = fault_ == Fault::dual_flux_weight ? Q(1) / 2 : from_cell(b, p)(p);
        tangential.flow[p] = (1 - share) * flux[p.moved(b, -1)] + share * flux[p];
        tangential.value[p] = carried(
            s.in.u[b], tangential.flow[p], a, p,
            [&](Index j, Index) { return !mesh_.solid(j) || !mesh_.solid(j.moved(b, -1)); },
            from_cell(a, p));
      }
    });
  }

  // The momentum that leaves the dual cell each second.
  Q convection(const StageRecord<Q>& s, std::size_t a, Index p) const {
    const std::size_t b = 1 - a;
    const Array<Q>&h = s.in.h, &u = s.in.u[a];
    Q sum = 0;
    for (const int side : {0, 1}) {
      const int sign = 2 * side - 1;
      const Index middle = p.moved(a, side), corner = p.moved(b, side), next = p.moved(b, sign);
      const auto out = [&](const Edges<Q>& edges, Index at) {
        return sign * edges.flow[at] *
               (edges.value[at] - (fault_ == Fault::advective_momentum ? u[p] : 0));
      };
      const Q around = h[p] + h[p.moved(a, -1)] + h[next] + h[next.moved(a, -1)];
      sum +=
          mesh_.length(a, p) * (out(s.axis[a].normal, middle) +
                                step_.zeta * h[middle.moved(a, -1)] * (u[p] - u[p.moved(a, sign)]));
      sum += mesh_.gap(a, p) *
             (out(s.axis[b].tangential, corner) +
              (mesh_.wall(a, next) ? 0 : step_.zeta * around / 4 * (u[p] - u[next])));
    }
    return sum;
  }

  Q force(const Array<Q>& h, std::size_t a, Index l) const {
    const Index k = l.moved(a, -1);
    const Q centred = fault_ == Fault::upwind_bed_depth ? h[k] : (h[k] + h[l]) / 2;
    const Q scale = fault_ == Fault::cell_width_gradient ? mesh_.gap(a, l) / mesh_.width(a, l) : 1;
    return scale * step_.gravity * mesh_.length(a, l) *
           ((h[l] * h[l] - h[k] * h[k]) / 2 + centred * (mesh_.bed[l] - mesh_.bed[k]));
  }

  Water<Q> stage(const Water<Q>& in) {
    StageRecord<Q>& s = step_.stages.emplace_back(mesh_.cells);
    s.in = in;
    transport(s);
    Water<Q> out(mesh_.cells);
    mesh_.for_cells([&](Index p) {
      out.h[p] = in.h[p];
      mesh_.for_faces_of(p, [&](std::size_t a, Index face, const Q& outward) {
        const Q flux = fault_ == Fault::own_depth_outflow ? in.h[p] * in.u[a][face]
                                                          : s.axis[a].face.flow[face];
        out.h[p] -= step_.dt * outward * flux / mesh_.area(p);
      });
    });
    wrap(out.h);
    const Array<Q>& pressed =
        is_euler(step_.scheme) && fault_ != Fault::old_pressure ? out.h : in.h;
    mesh_.for_faces([&](std::size_t a, Index p) {
      const Q before = mass(fault_ == Fault::advective_momentum ? pressed : in.h, a, p);
      const Q after = fault_ == Fault::advective_momentum ? before : mass(out.h, a, p);
      out.u[a][p] =
          (before * in.u[a][p] - step_.dt * (convection(s, a, p) + force(pressed, a, p))) / after;
    });
    wrap(out);
    return out;
  }

  const Sample& sample_;
  Fault fault_;
  StepRecord<Q> step_;
  const Mesh<Q>& mesh_;
};

}  // namespace

StepRecord<Number> plain_step(const Sample& sample, Fault fault) {
  return PlainStepper(sample, fault).run();
}

}  // namespace shoal::verification::lemmas
