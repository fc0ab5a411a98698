// The balances of sections 2 and 3 of the paper, written from its statements. Each is multiplied by
// the measure of its cell. They share no code with the stepper.
#pragma once

#include <array>
#include <vector>

#include "verification/measures/balances/residual.hpp"

namespace shoal::verification::lemmas {

// F = h_sigma u_sigma. `robust` scales it down where a cell would run dry.
template <class T>
T mass_flux(const StepRecord<T>& step, const StageRecord<T>& stage, std::size_t axis, Index p) {
  if (step.mesh.wall(axis, p)) return T(0);
  const Edges<T>& face = stage.axis[axis].face;
  // `robust` limits its fluxes, and a side sets its own.
  return step.scheme == Scheme::robust || !step.mesh.interior(axis, p)
             ? face.flow[p]
             : T(face.value[p] * stage.in.u[axis][p]);
}

// Calls visit(stage, dt times its weight) for the stages that lead to step.after(last).
template <class T, class F>
void for_stages(const StepRecord<T>& step, std::size_t last, const F& visit) {
  // Each stage of `robust` goes from the start a third, half or all of the way.
  if (step.scheme == Scheme::robust)
    return visit(step.stages[last], T(step.dt / static_cast<int>(3 - last)));
  for (std::size_t k = 0; k <= last; ++k)
    visit(step.stages[k], T(step.dt / static_cast<int>(last + 1)));  // Euler, or Heun
}

template <class T>
struct DualEdge {
  T flow;           // |eps| F_eps . n, outward
  T value;          // u_eps
  T stabilisation;  // zeta h_eps |eps| (u_sigma - u_sigma'), outward
};

// The four edges of the dual cell of face p.
template <class T>
std::array<DualEdge<T>, 4> dual_edges(const StepRecord<T>& step, const StageRecord<T>& stage,
                                      std::size_t a, Index p) {
  const Mesh<T>& mesh = step.mesh;
  const std::size_t b = 1 - a;
  const Array<T>&h = stage.in.h, &u = stage.in.u[a];
  const auto normal = [&](int sign) -> DualEdge<T> {
    const Index edge = p.moved(a, sign > 0 ? 1 : 0);
    const Edges<T>& edges = stage.axis[a].normal;
    const T& length = mesh.length(a, p);
    return {sign * length * edges.flow[edge], edges.value[edge],
            step.zeta * h[edge.moved(a, -1)] * length * (u[p] - u[p.moved(a, sign)])};
  };
  const auto tangential = [&](int sign) -> DualEdge<T> {
    const Index edge = p.moved(b, sign > 0 ? 1 : 0), other = p.moved(b, sign);
    const Edges<T>& edges = stage.axis[b].tangential;
    const T length = mesh.gap(a, p);
    const T depth = mesh.wall(a, other)
                        ? T(0)
                        : T((h[p] + h[p.moved(a, -1)] + h[other] + h[other.moved(a, -1)]) / 4);
    return {sign * length * edges.flow[edge], edges.value[edge],
            step.zeta * depth * length * (u[p] - u[other])};
  };
  return {normal(-1), normal(1), tangential(-1), tangential(1)};
}

// Adds factor |D| (d p + g h_c d z), with p = g h^2 / 2 and h_c = (h_K + h_L) / 2.
template <class T>
void add_force(Balance<T>& balance, const T& factor, const StepRecord<T>& step, const Array<T>& h,
               std::size_t axis, Index l) {
  const Index k = l.moved(axis, -1);
  const T scale = factor * step.mesh.length(axis, l) * step.gravity / 2;
  balance += scale * h[l] * h[l];
  balance -= scale * h[k] * h[k];
  balance += scale * (h[k] + h[l]) * step.mesh.bed[l];
  balance -= scale * (h[k] + h[l]) * step.mesh.bed[k];
}

// d_t h + div(h u) = 0.
template <class T>
double mass_residual(const StepRecord<T>& step, std::size_t last, Index p) {
  Balance<T> balance;
  balance += step.mesh.area(p) * step.after(last).h[p];
  balance -= step.mesh.area(p) * step.start().h[p];
  for_stages(step, last, [&](const StageRecord<T>& stage, const T& dt) {
    step.mesh.for_faces_of(p, [&](std::size_t axis, Index face, const T& outward) {
      balance += dt * outward * mass_flux(step, stage, axis, face);
    });
  });
  return balance.residual();
}

// |D| d_t h_D + sum |eps| F_eps . n = 0.
template <class T>
double dual_mass_residual(const StepRecord<T>& step, std::size_t last, std::size_t axis, Index p) {
  Balance<T> balance;
  balance += step.mesh.dual_mass(step.after(last).h, axis, p);
  balance -= step.mesh.dual_mass(step.start().h, axis, p);
  for_stages(step, last, [&](const StageRecord<T>& stage, const T& dt) {
    for (const DualEdge<T>& edge : dual_edges(step, stage, axis, p)) balance += dt * edge.flow;
    for (const Index cell : {p.moved(axis, -1), p})
      balance.allow(step.mesh.area(cell) * stage.in.h[cell]);
  });
  return balance.residual();
}

// F_eps is the mean of the two opposite faces' fluxes, or that of the two half faces that it lies
// on.
template <class T>
void see_dual_fluxes(Worst& worst, const StepRecord<T>& step, const StageRecord<T>& stage,
                     std::size_t a, Index p) {
  const std::size_t b = 1 - a;
  const Mesh<T>& mesh = step.mesh;
  for (const int side : {0, 1}) {
    const Index middle = p.moved(a, side), corner = p.moved(b, side);
    Balance<T> normal, tangential;
    normal += 2 * stage.axis[a].normal.flow[middle];
    tangential += 2 * mesh.gap(a, p) * stage.axis[b].tangential.flow[corner];
    for (const int back : {-1, 0}) {
      const Index half = corner.moved(a, back);
      normal -= mass_flux(step, stage, a, middle.moved(a, back));
      tangential -= mesh.length(b, half) * mass_flux(step, stage, b, half);
    }
    worst.see(normal.residual(), "dual edge", middle);
    worst.see(tangential.residual(), "dual edge", corner);
  }
}

// d_t(h u) + div(h u u) + d p + g h_c d z = 0. The Euler schemes take the force from the new depth.
template <class T>
double momentum_residual(const StepRecord<T>& step, std::size_t last, std::size_t axis, Index p) {
  const Water<T>&from = step.start(), &to = step.after(last);
  Balance<T> balance;
  balance += step.mesh.dual_mass(to.h, axis, p) * to.u[axis][p];
  balance -= step.mesh.dual_mass(from.h, axis, p) * from.u[axis][p];
  for_stages(step, last, [&](const StageRecord<T>& stage, const T& dt) {
    for (const DualEdge<T>& edge : dual_edges(step, stage, axis, p)) {
      balance += dt * edge.flow * edge.value;
      balance += dt * edge.stabilisation;
    }
    add_force(balance, dt, step, is_euler(step.scheme) ? to.h : stage.in.h, axis, p);
  });
  return balance.residual();
}

// The kinetic energy balance of an Euler step, with its remainder R. The lemma has no
// stabilisation; that adds its own work, u^{n+1} times the net stabilising flux.
template <class T>
double kinetic_residual(const StepRecord<T>& step, std::size_t axis, Index p) {
  const T &u = step.start().u[axis][p], &u_new = step.end.u[axis][p];
  const T mass_new = step.mesh.dual_mass(step.end.h, axis, p), change = u_new - u;
  Balance<T> balance;
  balance += mass_new * u_new * u_new / (2 * step.dt);
  balance -= step.mesh.dual_mass(step.start().h, axis, p) * u * u / (2 * step.dt);
  add_force(balance, u_new, step, step.end.h, axis, p);
  balance += mass_new * change * change / (2 * step.dt);  // R
  for (const DualEdge<T>& edge : dual_edges(step, step.stages.front(), axis, p)) {
    const T jump = edge.value - u;
    balance += edge.flow * edge.value * edge.value / 2;
    balance -= edge.flow * jump * jump / 2;  // R
    balance += edge.flow * jump * change;    // R
    balance += edge.stabilisation * u_new;
  }
  return balance.residual();
}

// The potential energy balance of an Euler step, with its remainder r.
template <class T>
double potential_residual(const StepRecord<T>& step, Index p) {
  const StageRecord<T>& stage = step.stages.front();
  const T &g = step.gravity, &z = step.mesh.bed[p], &h = stage.in.h[p], &h_new = step.end.h[p];
  const T rate = g * step.mesh.area(p) / step.dt, change = h_new - h;
  Balance<T> balance;
  balance += rate * h_new * h_new / 2;
  balance += rate * h_new * z;
  balance -= rate * h * h / 2;
  balance -= rate * h * z;
  balance += rate * change * change / 2;  // r
  step.mesh.for_faces_of(p, [&](std::size_t axis, Index face, const T& outward) {
    if (!step.mesh.interior(axis, face)) {  // the terms below add up to this, for any face depth
      balance += g * outward * mass_flux(step, stage, axis, face) * (h_new + z);
      return;
    }
    const T& h_face = stage.axis[axis].face.value[face];
    const T out = g * outward * stage.in.u[axis][face], jump = h_face - h;
    balance += out * h_face * h_face / 2;
    balance += out * z * h_face;
    balance += out * h * h / 2;        // p div u
    balance -= out * jump * jump / 2;  // r
    balance += out * change * h_face;  // r
  });
  return balance.residual();
}

// 2 dt sum |sigma| |u . n| / |K| in the worst cell. The positivity lemma wants at most 1.
template <class T>
T positivity_number(const Mesh<T>& mesh, const Water<T>& water, const T& dt) {
  T most(0);
  mesh.for_cells([&](Index p) {
    T sum(0);
    mesh.for_faces_of(p, [&](std::size_t axis, Index face, const T& outward) {
      const T flow = outward * water.u[axis][face];
      sum += flow < 0 ? T(-flow) : flow;
    });
    if (const T number = 2 * dt * sum / mesh.area(p); !(number <= most)) most = number;
  });
  return most;
}

}  // namespace shoal::verification::lemmas
