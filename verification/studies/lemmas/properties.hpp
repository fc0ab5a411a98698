// Measures each Property on a stepper. Compiled once for each number type.
#pragma once

#include "scheme/detail/random.hpp"
#include "verification/measures/balances/side_balances.hpp"
#include "verification/studies/lemmas/arithmetic.hpp"

namespace shoal::verification::lemmas {

using shoal::detail::Random;

template <class T>
class Measure {
 public:
  Measure(const Stepper<T>& stepper, const Sample& sample)
      : stepper_(stepper), sample_(sample), step_(stepper(sample)), mesh_(step_.mesh) {}

  Worst of(Property property) {
    take(property);
    return worst_;
  }

 private:
  void take(Property property) {
    switch (property) {
      case Property::mass:
        mass();
        return volume(T(0));
      case Property::volume:
        return mass_through_sides();
      case Property::sources:
        return volume_with_sources();
      case Property::duality:
        return duality();
      case Property::dual_mass:
        return dual_mass();
      case Property::steady_stream:
        return unchanged(false);
      case Property::convexity:
        return face_values(1);
      case Property::entropy_weights:
        return face_values(2);
      case Property::momentum_balance:
        return momentum_balance();
      case Property::momentum:
        return momentum();
      case Property::kinetic:
        return on_faces([&](std::size_t a, Index p) { return kinetic_residual(step_, a, p); });
      case Property::potential:
        return on_cells([&](Index p) { return potential_residual(step_, p); });
      case Property::side_energy:
        return EnergyBalance(step_).see(worst_);
      case Property::pressure_velocity:
        return pressure_velocity();
      case Property::lake:
        return unchanged(true);
      case Property::positivity:
        return positivity();
      case Property::counter_example:
        return worst_.see(step_.end.h[{1, 0}] < 0 ? 0 : 1, "cell", {1, 0});
      case Property::friction:
        return friction();
      case Property::thin_friction:
        return slower(step_.end, step_.start());
    }
  }

  template <class F>
  void on_cells(const F& residual) {
    mesh_.for_cells([&](Index p) { worst_.see(residual(p), "cell", p); });
  }
  template <class F>
  void on_faces(const F& residual) {
    mesh_.for_faces([&](std::size_t a, Index p) { worst_.see(residual(a, p), face_name(a), p); });
  }
  std::size_t stages() const { return step_.stages.size(); }

  void mass() {
    for (std::size_t k = 0; k < stages(); ++k)
      on_cells([&](Index p) { return mass_residual(step_, k, p); });
  }

  void volume(const T& added) {
    Balance<T> balance;
    mesh_.for_cells([&](Index p) {
      balance += mesh_.area(p) * (step_.end.h[p] - step_.start().h[p]);
      balance.allow(mesh_.area(p) * (step_.end.h[p] + step_.start().h[p]));
    });
    balance -= added;
    worst_.see(balance.residual());
  }

  void mass_through_sides() {
    if (sample_.settings.floor == 0) mass();
    volume(step_.inflow + step_.floor);
  }

  // While no cell runs dry, that is also all that was asked for.
  void volume_with_sources() {
    volume(step_.inflow + step_.floor + step_.sources);
    if (sample_.sources.steady(0, 0) < 0) return;
    Balance<T> balance;
    const double rate = sample_.sources.steady(0, 0),
                 rain = sample_.sources.rain(0, 0, sample_.dt / 2);
    mesh_.for_cells([&](Index p) {
      balance += mesh_.area(p) * step_.dt * (T(rate) + T(rain));
      balance.allow(mesh_.area(p) * step_.end.h[p]);
    });
    balance -= step_.sources;
    worst_.see(balance.residual());
  }

  void dual_mass() {
    for (std::size_t k = 0; k < stages(); ++k) {
      on_faces([&](std::size_t a, Index p) { return dual_mass_residual(step_, k, a, p); });
      mesh_.for_faces(
          [&](std::size_t a, Index p) { see_dual_fluxes(worst_, step_, step_.stages[k], a, p); });
    }
  }

  void momentum_balance() {
    for (std::size_t k = 0; k < stages(); ++k)
      on_faces([&](std::size_t a, Index p) { return momentum_residual(step_, k, a, p); });
  }

  void momentum() {
    std::array<Balance<T>, 2> total;
    mesh_.for_faces([&](std::size_t a, Index p) {
      total[a] += mesh_.dual_mass(step_.end.h, a, p) * step_.end.u[a][p];
      total[a] -= mesh_.dual_mass(step_.start().h, a, p) * step_.start().u[a][p];
    });
    for (const Balance<T>& balance : total) worst_.see(balance.residual());
  }

  void unchanged(bool depth_too) {
    const auto change = [](const T& from, const T& to, double scale) {
      Balance<T> balance;
      balance += to;
      balance -= from;
      balance.allow(T(scale));
      return balance.residual();
    };
    const Water<T>&from = step_.start(), &to = step_.end;
    on_faces([&](std::size_t a, Index p) { return change(from.u[a][p], to.u[a][p], 1); });
    if (depth_too) on_cells([&](Index p) { return change(from.h[p], to.h[p], 0); });
  }

  // The stepper's own gradient of xi: still water of unit depth on the bed xi gains -dt g d xi.
  // Adds |D| d xi times `factor` for each face.
  template <class F>
  void add_gradient(Balance<T>& balance, const Array<double>& xi, const F& factor) const {
    Sample probe = sample_;
    probe.bed = xi;
    probe.water = Water<double>(mesh_.cells);
    for_block(mesh_.cells, 0, [&](Index p) { probe.water.h[p] = 1; });
    const StepRecord<T> step = stepper_(probe);
    mesh_.for_faces([&](std::size_t a, Index p) {
      const T gradient = -step.after(0).u[a][p] / (step.dt * step.gravity);
      balance += mesh_.length(a, p) * mesh_.gap(a, p) * gradient * factor(a, p);
    });
  }

  // The stepper's own divergence: adds |K| div(h u) = |K| (h - h') / dt times `factor`.
  template <class F>
  void add_divergence(Balance<T>& balance, const StepRecord<T>& step, const F& factor) const {
    mesh_.for_cells([&](Index p) {
      const T scale = mesh_.area(p) * factor(p) / step.dt;
      balance += scale * (step.start().h[p] - step.after(0).h[p]);
      balance.allow(scale * step.start().h[p]);
    });
  }

  void duality() {
    Balance<T> balance;
    add_divergence(balance, step_, [&](Index p) { return mesh_.bed[p]; });
    add_gradient(balance, sample_.bed,
                 [&](std::size_t a, Index p) { return mass_flux(step_, step_.stages[0], a, p); });
    worst_.see(balance.residual());
  }

  // The lemma holds for any p and phi. The sample's depths serve as p, and its bed seeds phi.
  void pressure_velocity() {
    Random random(static_cast<std::uint64_t>(std::ldexp(sample_.bed[{0, 0}] + 1, 44)));
    Water<double> phi(mesh_.cells);
    Sample probe = sample_;
    for_block(mesh_.cells, 0, [&](Index p) {
      probe.water.h[p] = 1;
      for (Array<double>* values : {&phi.h, &phi.u[X], &phi.u[Y]})
        (*values)[p] = random.between(-1, 1);
    });
    const Water<T>& water = step_.start();
    Balance<T> balance;
    add_gradient(balance, sample_.water.h,
                 [&](std::size_t a, Index p) { return T(water.u[a][p] * T(phi.u[a][p])); });
    add_divergence(balance, stepper_(probe), [&](Index p) { return T(water.h[p] * T(phi.h[p])); });
    mesh_.for_cells([&](Index p) {
      mesh_.for_faces_of(p, [&](std::size_t a, Index face, const T& outward) {
        const T difference = T(phi.h[p]) - T(phi.u[a][sample_.inside(face)]);
        balance -= outward * water.h[p] * water.u[a][face] * difference;
      });
    });
    worst_.see(balance.residual());
  }

  // How far `value` lies outside the interval between a and b.
  static double outside(const T& value, const T& a, const T& b) {
    const T &low = a < b ? a : b, &high = a < b ? b : a;
    if (low <= value && value <= high) return 0;
    Balance<T> balance;
    balance += value;
    balance -= value < low ? low : high;
    balance.allow(high - low);
    return balance.residual();
  }

  // With K upwind of the edge, L downwind and J behind K, the value lies between K and
  // K + (L - K) / parts, and between K and K + (K - J). Without flow either side may be upwind.
  void face_values(int parts) {
    const auto see = [&](const Edges<T>& edges, const Array<T>& values, const T& flow,
                         std::size_t a, Index edge, bool depth) {
      const auto from = [&](int sign) {
        const Index k = edge.moved(a, sign > 0 ? -1 : 0), j = k.moved(a, -sign);
        const T &value = edges.value[edge], &at_k = values[k], &at_l = values[k.moved(a, sign)];
        const bool walled = depth && mesh_.solid(j);
        const double ahead = outside(value, at_k, at_k + (at_l - at_k) / parts);
        const double behind = outside(value, at_k, walled ? at_k : T(2 * at_k - values[j]));
        return behind <= ahead ? ahead : behind;
      };
      worst_.see(flow == 0 ? std::min(from(1), from(-1)) : from(flow > 0 ? 1 : -1),
                 depth ? face_name(a) : "dual edge", edge);
    };
    for (const StageRecord<T>& stage : step_.stages) {
      mesh_.for_faces([&](std::size_t a, Index p) {
        const Array<T>& u = stage.in.u[a];
        const Edges<T>&normal = stage.axis[a].normal, &tangential = stage.axis[1 - a].tangential;
        see(stage.axis[a].face, stage.in.h, u[p], a, p, true);
        for (const int side : {0, 1}) {
          const Index middle = p.moved(a, side), corner = p.moved(1 - a, side);
          see(normal, u, normal.flow[middle], a, middle, false);
          see(tangential, u, tangential.flow[corner], 1 - a, corner, false);
        }
      });
    }
  }

  // 1 for each depth that is not positive, or under `robust` is negative. A stage of the paper's
  // schemes counts only if it and those before it meet the CFL condition.
  void positivity() {
    const bool robust = step_.scheme == Scheme::robust;
    for (std::size_t k = 0; k < stages(); ++k) {
      if (!robust && positivity_number(mesh_, step_.stages[k].in, step_.dt) > 1) return;
      const Array<T>& h = step_.after(k).h;
      on_cells([&](Index p) { return h[p] > 0 || (robust && h[p] == 0) ? 0 : 1; });
    }
  }

  // 1 for each velocity that is not slower than in `free`, or has changed its sign. One that
  // carries no water may stay as it is.
  void slower(const Water<T>& braked, const Water<T>& free) {
    on_faces([&](std::size_t a, Index p) {
      const T &u = braked.u[a][p], &u_free = free.u[a][p];
      if (u == u_free && step_.stages[0].axis[a].face.flow[p] == 0) return 0;
      return u == 0 || (u_free > 0 ? 0 < u && u < u_free : u_free < u && u < 0) ? 0 : 1;
    });
  }

  void friction() {
    Sample smooth = sample_;
    smooth.brakes = false;
    slower(step_.after(0), stepper_(smooth).after(0));
  }

  const Stepper<T>& stepper_;
  const Sample& sample_;
  StepRecord<T> step_;
  const Mesh<T>& mesh_;
  Worst worst_;
};

}  // namespace shoal::verification::lemmas
