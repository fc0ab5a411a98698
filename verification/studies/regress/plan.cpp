#include "verification/studies/regress/plan.hpp"

#include <map>

namespace shoal::verification {
namespace {

struct TierMeshes {
  std::vector<int> quick, nightly;
};

// The nightly tier ends on the paper's meshes.
TierMeshes tier_meshes(const Case& subject) {
  static const std::map<std::string, TierMeshes> special = {
      {"vortex", {{32, 64, 128}, {32, 64, 128, 256, 512}}},
      {"circular-dam-break", {{50, 100}, {200, 400, 800}}},
      {"partial-dam-break", {{120}, {200, 1000}}},
      {"paraboloid", {{25, 50}, {100, 200, 400}}},
      {"dry-gap", {{100, 200}, {50, 100, 200}}},  // finer, the paper's schemes amplify round-off
      {"diagonal-channel", {{30}, {30, 70, 150}}},
      {"oblique-jump", {{25, 50}, {50, 100, 200}}},
      {"manufactured-periodic", {{16, 32}, {32, 64, 128}}},
      {"manufactured-friction", {{16, 32}, {32, 64, 128}}},
      {"bump-immersed", {{25}, {50, 100}}},
      {"bump-emerged", {{25}, {50, 100}}},
      {"lake-at-rest", {{25}, {50, 100}}},
      {"island", {{25}, {50, 100}}},
  };
  if (const auto found = special.find(subject.name); found != special.end()) return found->second;
  if (subject.steady) return {{50, 100}, {100, 200, 400}};
  if (subject.one_dimensional) return {{100, 200}, {200, 400, 800, 1600}};
  return {{25, 50}, {50, 100, 200}};
}

}  // namespace

// The oscillations of `segregated` grow with refinement, until here they empty a cell at the shock.
bool applies(const Case& subject, Scheme scheme, Cells cells) {
  return subject.name != "circular-dam-break" || scheme != Scheme::segregated || cells[0] < 800;
}

CasePlan built_in_plan(const Case& subject, const std::string& tier) {
  CasePlan plan{{Scheme::first_order, Scheme::segregated, Scheme::second_order, Scheme::robust},
                {}};
  plan.promised = tier == "nightly";
  if (subject.robust_only) plan.schemes = {Scheme::robust};
  const TierMeshes meshes = tier_meshes(subject);
  for (const int n : tier == "quick" ? meshes.quick : meshes.nightly) {
    plan.meshes.push_back({n, subject.one_dimensional ? 1 : n});
  }
  return plan;
}

// Its own mesh; and first one half as fine, if an exact solution can then give an order.
CasePlan case_file_plan(const Case& subject) {
  const Cells own = {subject.problem.grid.x.cells(), subject.problem.grid.y.cells()};
  const Cells half = {(own[0] + 1) / 2, (own[1] + 1) / 2};
  if (subject.exact && half != own) return {{Scheme::robust}, {half, own}};
  return {{Scheme::robust}, {own}};
}

}  // namespace shoal::verification
