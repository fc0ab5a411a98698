// The energy balance of an Euler step up to its sides, written from docs/method.md. It holds for
// subcritical flow without friction.
#pragma once

#include <algorithm>

#include "verification/measures/balances/balances.hpp"

namespace shoal::verification::lemmas {

template <class T>
class EnergyBalance {
 public:
  explicit EnergyBalance(const StepRecord<T>& step)
      : step_(step), mesh_(step.mesh), stage_(step.stages.front()) {}

  // Sees the kinetic balance of each half cell, and then that of all the energy.
  void see(Worst& worst) {
    mesh_.for_cells([&](Index p) {
      const T &z = mesh_.bed[p], &h = stage_.in.h[p], &h_new = step_.end.h[p];
      const T rate = step_.gravity * mesh_.area(p) / step_.dt;
      total_ += rate * h_new * (h_new / 2 + z);
      total_ -= rate * h * (h / 2 + z);
      total_ += rate * (h_new - h) * (h_new - h) / 2;  // r
    });
    mesh_.for_faces([&](std::size_t a, Index p) { add_face(a, p); });
    for (const SideRecord<T>& side : step_.sides) {
      const T flux = outflow(side);
      if (side.has_momentum()) {
        worst.see(add_half_cell(side, flux), face_name(side.axis), side.face());
      } else {  // the discharge is the given one, and leaves from the level of its cell
        Balance<T> delivered;
        delivered += flux;
        delivered -= side.flow;
        worst.see(delivered.residual(), face_name(side.axis), side.face());
        total_ += mesh_.length(side.axis, side.cell) * step_.gravity * flux * level(side.cell);
      }
    }
    worst.see(total_.residual());
  }

 private:
  T level(Index p) const { return step_.end.h[p] + mesh_.bed[p]; }
  T outflow(const SideRecord<T>& side) const {
    return side.sign * mass_flux(step_, stage_, side.axis, side.face());
  }
  bool is_half_cell(std::size_t axis, Index face) const {
    return std::ranges::any_of(step_.sides, [&](const SideRecord<T>& side) {
      return side.has_momentum() && side.axis == axis && side.face().i == face.i &&
             side.face().j == face.j;
    });
  }

  // Adds the change of the kinetic energy of a dual cell, and the remainder R of its balance.
  void add_kinetic(Balance<T>& balance, const std::array<T, 2>& mass, const std::array<T, 2>& u,
                   const std::array<DualEdge<T>, 4>& edges) const {
    const T change = u[1] - u[0];
    balance += mass[1] * (u[1] * u[1] + change * change) / (2 * step_.dt);
    balance -= mass[0] * u[0] * u[0] / (2 * step_.dt);
    for (const DualEdge<T>& edge : edges) {
      const T jump = edge.value - u[0];
      balance += edge.flow * jump * (change - jump / 2);
      balance += edge.stabilisation * u[1];
    }
  }
  static T carried_energy(const DualEdge<T>& edge) {
    return edge.flow * edge.value * edge.value / 2;
  }

  // What two dual cells hand each other is left out: it must cancel.
  void add_face(std::size_t a, Index p) {
    const Index k = p.moved(a, -1);
    const auto edges = dual_edges(step_, stage_, a, p);
    const T& u_new = step_.end.u[a][p];
    add_kinetic(total_, {mesh_.dual_mass(stage_.in.h, a, p), mesh_.dual_mass(step_.end.h, a, p)},
                {stage_.in.u[a][p], u_new}, edges);
    const std::array beside{k, p.moved(a, 1), p.moved(1 - a, -1), p.moved(1 - a, 1)};
    for (std::size_t n = 0; n < 4; ++n) {
      if (!mesh_.interior(a, beside[n]) && !is_half_cell(a, beside[n]))
        total_ += carried_energy(edges[n]);
    }
    const T weight = mesh_.length(a, p) * step_.gravity * (level(p) - level(k));
    total_ += weight * (step_.end.h[k] + step_.end.h[p]) / 2 * u_new;
    total_ -= weight * mass_flux(step_, stage_, a, p);
  }

  // Velocities point outward here. Returns the residual of the half cell's own balance.
  double add_half_cell(const SideRecord<T>& side, const T& flux) {
    const std::size_t a = side.axis, b = 1 - a;
    const Index cell = side.cell, face = side.face(), inner = face.moved(a, -side.sign);
    const auto out = [&](Index p) { return T(side.sign * stage_.in.u[a][p]); };
    const T u = out(face), u_new = side.sign * step_.end.u[a][face], length = mesh_.length(a, cell);
    const T &g = step_.gravity, &h = stage_.in.h[cell];

    // Z = (c + c_ext) / 2g, with c from the invariant u - 2c of the water outside.
    const T impedance = side.open ? T((2 * side.wave_speed + (u - side.out) / 2) / (2 * g)) : T(0);
    const auto rise = [&](const T& at) {
      return T(side.level + impedance * (at - side.out) - level(cell));
    };
    const T first = rise(u) + step_.end.h[cell] - h, drop = first - side.bed_rise;
    const T d = first * drop <= 0 ? T(0) : drop * drop < first * first ? drop : first;
    const T more = d == 0 ? T(0) : T(d * d / (2 * first));
    const T depth = u < 0 ? T(flux / u - more) : T(side.depth + more);

    const T share = side.flow / h;  // of the inflow through a level side
    const auto along = [&](int sign) -> DualEdge<T> {
      const Index other = cell.moved(b, sign);
      const T flow =
          sign * mesh_.width(a, cell) / 2 * mass_flux(step_, stage_, b, sign > 0 ? other : cell);
      return {flow,
              flow > 0                             ? u
              : mesh_.cover[other] == Cover::water ? out(face.moved(b, sign))
                                                   : side.out,
              T(0)};
    };
    const Edges<T>& centre = stage_.axis[a].normal;
    const std::array<DualEdge<T>, 4> edges{
        {{length * flux, !side.open && u < share ? share : u, T(0)},
         {-side.sign * length * centre.flow[cell.moved(a, 1)],
          side.sign * centre.value[cell.moved(a, 1)], step_.zeta * h * length * (u - out(inner))},
         along(-1),
         along(1)}};

    Balance<T> own;
    const T half = mesh_.area(cell) / 2, head = rise((u + u_new) / 2);
    for (Balance<T>* balance : {&own, &total_}) {
      add_kinetic(*balance, {half * h, half * step_.end.h[cell]}, {u, u_new}, edges);
      *balance += length * g * depth * head * u_new;
      balance->allow(length * g * depth * (h + side.depth) * u_new);  // the levels were rounded
    }
    const std::array cancels{false, mesh_.interior(a, inner), is_half_cell(a, face.moved(b, -1)),
                             is_half_cell(a, face.moved(b, 1))};
    for (std::size_t n = 0; n < 4; ++n) {
      own += carried_energy(edges[n]);
      if (!cancels[n]) total_ += carried_energy(edges[n]);
    }
    total_ -= length * g * flux * head;
    total_ += length * g * flux * (level(cell) + head);  // leaves from the level on the side
    return own.residual();
  }

  const StepRecord<T>& step_;
  const Mesh<T>& mesh_;
  const StageRecord<T>& stage_;
  Balance<T> total_;
};

}  // namespace shoal::verification::lemmas
