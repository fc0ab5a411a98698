// Counts the work of a kernel, by compiling the production formulas once more for a number that
// records how it was made. Equal expressions count once, as they do after optimisation.
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <tuple>
#include <vector>

#include "benchmarks/suite.hpp"
#include "scheme/detail/engine/engine.hpp"

namespace shoal::detail::counting {

// An operation and its operands. A load has its address instead, and a constant its bits.
using Expression = std::tuple<char, std::int64_t, std::int64_t, std::int64_t>;

struct Record {
  std::map<Expression, std::int64_t> known;
  std::vector<Expression> made;
  std::set<std::int64_t> needed;
  int stores = 0;

  std::int64_t id(const Expression& e) {
    const auto [place, is_new] = known.try_emplace(e, std::ssize(made));
    if (is_new) made.push_back(e);
    return place->second;
  }
  char kind(std::int64_t id) const {
    return id < 0 ? 'c' : std::get<0>(made[static_cast<std::size_t>(id)]);
  }
  void need(std::int64_t id) {
    if (kind(id) == 'c' || !needed.insert(id).second || kind(id) == 'l') return;
    const auto [op, a, b, c] = made[static_cast<std::size_t>(id)];
    for (const std::int64_t operand : {a, b, c}) need(operand);
  }
};
static Record record;

// A number or a mask. Masks are 0 or 1.
struct Counted {
  double value = 0;
  std::int64_t id = -1;
  Counted() = default;
  explicit Counted(double constant)
      : value(constant), id(record.id({'c', std::bit_cast<std::int64_t>(constant), 0, 0})) {}
  Counted(double result, char op, std::int64_t a, std::int64_t b = -1, std::int64_t c = -1)
      : Counted(result) {
    if (op == 'l' || record.kind(a) != 'c' || record.kind(b) != 'c' || record.kind(c) != 'c')
      id = record.id({op, a, b, c});
  }
};

constexpr int lanes = 1;
static Counted load(const double* from, int shift = 0) {
  return {from[shift], 'l', reinterpret_cast<std::int64_t>(from + shift)};
}
static void store(double* /*to*/, Counted x) {
  record.need(x.id);
  ++record.stores;
}
static bool any(Counted mask) {
  record.need(mask.id);
  return mask.value != 0;
}
static bool all(Counted mask) { return any(mask); }
static Counted truth(bool holds, char op, Counted a, Counted b) {
  return {holds ? 1.0 : 0.0, op, a.id, b.id};
}
static Counted first_lanes(int /*count*/) { return Counted(1); }
static Counted operator+(Counted a, Counted b) { return {a.value + b.value, '+', a.id, b.id}; }
static Counted operator-(Counted a, Counted b) { return {a.value - b.value, '-', a.id, b.id}; }
static Counted operator*(Counted a, Counted b) { return {a.value * b.value, '*', a.id, b.id}; }
static Counted operator/(Counted a, Counted b) { return {a.value / b.value, '/', a.id, b.id}; }
static Counted operator-(Counted a) { return Counted(0) - a; }
static Counted operator>(Counted a, Counted b) { return truth(a.value > b.value, '>', a, b); }
static Counted operator>=(Counted a, Counted b) { return truth(a.value >= b.value, 'g', a, b); }
static Counted operator&&(Counted a, Counted b) { return truth(a.value * b.value != 0, '&', a, b); }
static Counted operator||(Counted a, Counted b) { return truth(a.value + b.value != 0, '|', a, b); }
static Counted operator!(Counted a) { return Counted(1) - a; }
static Counted smaller(Counted a, Counted b) {
  return {std::min(a.value, b.value), 'm', a.id, b.id};
}
static Counted larger(Counted a, Counted b) {
  return {std::max(a.value, b.value), 'M', a.id, b.id};
}
static Counted flipped(Counted a, Counted b) {
  return {scalar::flipped(a.value, b.value), 'f', a.id, b.id};
}
static Counted root(Counted a) { return {std::sqrt(a.value), 'r', a.id}; }
static Counted rough_inverse_cube_root(Counted a) {
  return {scalar::rough_inverse_cube_root(a.value), '3', a.id};
}
static Counted choose(Counted mask, Counted yes, Counted no) {
  return yes.id == no.id
             ? yes
             : Counted{mask.value != 0 ? yes.value : no.value, '?', mask.id, yes.id, no.id};
}

#include "scheme/detail/formulas/all-inl.hpp"

#include "scheme/detail/engine/passes-inl.hpp"

}  // namespace shoal::detail::counting

namespace shoal::benchmarks {
namespace {

Work work_in(const Kernel& kernel, const Settings& settings, bool uniform, bool guarded) {
  using detail::counting::record;
  constexpr int n = 64;
  Problem problem = vortex_problem(n, !uniform);
  problem.manning = 0.01;
  Solver solver(problem, settings);
  const auto pass = kernel(detail::counting::row_passes<detail::counting::Counted, double>(
      solver.engine().limiter(), uniform));
  record = {};
  solver.engine().tap = [&](std::size_t, const detail::Stage<double>& stage, const detail::Box&,
                            int j) {
    if (j == n / 2 && record.made.empty())
      (guarded ? pass.guarded : pass.plain)(stage, j, n / 2, n / 2 + 1);
  };
  solver.engine().attempt(1e-3);

  Work work{0, sizeof(double) * static_cast<double>(record.stores)};
  for (const std::int64_t id : record.needed) {
    record.kind(id) == 'l' ? work.bytes += sizeof(double) : ++work.operations;
  }
  return work;
}

}  // namespace

Work work_of(const Kernel& kernel, Limiter limiter, bool robust, bool uniform, bool guarded) {
  return work_in(
      kernel,
      {.scheme = robust ? Scheme::robust : Scheme::second_order, .limiter = limiter, .threads = 1},
      uniform, guarded);
}

double operations_of_step(const Settings& settings, bool uniform) {
  using Passes = const detail::Passes<double>&;
  const bool robust = settings.scheme == Scheme::robust;
  double sum = 0;
  const auto count_in = [&](const Kernel& kernel) {
    sum += work_in(kernel, settings, uniform, false).operations;
  };
  for (int k = 0; k < detail::Footprint(settings.scheme, Limiter::upwind).stages; ++k) {
    count_in([](Passes p) { return p.mass_flux; });
    count_in([&](Passes p) { return p.depth[k > 0]; });
    count_in([&](Passes p) { return p.momentum_flux[settings.zeta > 0]; });
    count_in([&](Passes p) { return p.velocity[robust][k > 0]; });
    if (!robust) continue;
    for (const auto extra :
         {&detail::Passes<double>::find_rough, &detail::Passes<double>::allow_outflow,
          &detail::Passes<double>::stress}) {
      count_in([&](Passes p) { return p.*extra; });
    }
  }
  count_in([](Passes p) { return p.measure; });
  if (robust) count_in([](Passes p) { return p.rate; });
  return sum;
}

}  // namespace shoal::benchmarks
