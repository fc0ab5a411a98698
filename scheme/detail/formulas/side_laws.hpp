// What each kind of side sets on its face; docs/method.md has the equations. All points outward.
#pragma once

#include <algorithm>

#include "scheme/detail/formulas/scalar.hpp"

namespace shoal::detail::scalar {

// The water that a side gives. `flow` is a discharge per unit width, and `shear` the change of
// `out` along the face.
template <class T>
struct Outside {
  T level = T(0), h = T(0), out = T(0), along = T(0), flow = T(0), shear = T(0);
};

// The cell before a face, whose velocity is u. The rises are from the cell's centre to the face.
template <class T>
struct LastCell {
  T h, bed, h_rise, bed_rise, u;
  T face_h() const { return h + h_rise; }
};

// The depth on the face differs from that of the cell's water by at most this share. A rise of
// twice that is no longer a slope but a front, and counts for nothing.
inline constexpr double face_depth_share = 1.0 / 16;

template <class T>
T limited_rise(const T& rise, const T& h) {
  const T size = magnitude(rise), room = 2 * face_depth_share * h - size;
  return flipped(smaller(size, larger(room, T(0))), rise);
}

// The level on the face lies `rise` + Z (u - out) above the last cell's, with Z the impedance.
template <class T>
struct Head {
  T rise, impedance = T(0), out = T(0);
  T at(const T& u) const { return rise + impedance * (u - out); }
};

template <class T>
Head<T> level_head(const LastCell<T>& cell, const Outside<T>& given) {
  return {given.level - (cell.h + cell.bed)};
}

// An open side keeps the invariant u - 2c of the water outside. The cap is that of a strong bore.
template <class T>
Head<T> open_head(const LastCell<T>& cell, const Outside<T>& given, const T& g) {
  const T c_given = root(T(g * given.h)), c = larger(T(c_given + (cell.u - given.out) / 2), T(0));
  const T both = smaller(T(c + c_given), T(std::sqrt(8.0) * c_given));
  return {level_head(cell, given).rise, both / (2 * g), given.out};
}

// A free fall keeps the cell's invariant u + 2c, and is critical unless the water is faster.
template <class T>
Head<T> fall_head(const LastCell<T>& cell, const T& g) {
  const T c = root(T(g * cell.face_h())), critical = larger(T((cell.u + 2 * c) / 3), T(0));
  return {smaller(T(cell.bed_rise + cell.h_rise), T(0)),
          cell.u < c ? T((c + critical) / (3 * g)) : T(0), c};
}

// A simple wave over still water keeps its invariant u + 2c. It is at most critical.
inline Outside<double> incoming_wave(const Outside<double>& still, double level, double g) {
  const double h = std::max(still.h + (level - still.level), 0.0), c = std::sqrt(g * h);
  const double out = still.out - 2 * (c - std::sqrt(g * still.h));
  return {level, h, std::max(out, std::min(-c, still.out)), still.along};
}

// The depth of the water that enters.
template <class T>
T entering_depth(const LastCell<T>& cell, const Outside<T>& given, const Head<T>& head) {
  const T most = (1 + face_depth_share) * (cell.h + larger(head.at(cell.u), T(0)));
  const T h = smaller(T(given.h + head.impedance * (cell.u - given.out)), most);
  return h > thin_film ? h : T(0);
}

// The depth behind a jump in water of discharge q and speed u; 0 unless that is supercritical.
template <class T>
T conjugate_depth(const T& q, const T& u, const T& g) {
  if (!(q > 0 && u * u * u > g * q)) return T(0);
  const T h = q / u;
  return (root(T(h * h + 8 * q * u / g)) - h) / 2;
}

// Water passes an inlet at the depth h inside, unless it is given one. It is at most critical.
template <class T>
Outside<T> inlet_water(const Outside<T>& given, const T& h, const T& g) {
  const T& q = given.flow;
  if (q >= 0) {
    const T flow = smaller(q, T(h * root(T(g * h))));
    return {.h = h, .out = quotient_if(h > 0, flow, h), .flow = flow};
  }
  T depth = given.h > 0 ? given.h : h;
  if (!(given.h > 0) && q * q > g * h * h * h) depth = std::cbrt(static_cast<double>(q * q / g));
  return {.h = depth, .out = quotient_if(depth > 0, q, depth), .flow = q};
}

// The force acts on the depth that the flux carries, so that its work is the energy that the flux
// releases. A change d of the depth adds d^2 / 2 against the flow: that conserves momentum on a
// flat bed, as a bore needs, and can only take energy away.
template <class T>
T force_depth(const LastCell<T>& cell, const T& carried, const T& rise) {
  const T d = minmod(rise, T(rise - cell.bed_rise)), more = quotient_if(d != 0, T(d * d / 2), rise);
  return larger(cell.u < 0 ? T(carried - more) : T(carried + more), T(0));
}

}  // namespace shoal::detail::scalar
