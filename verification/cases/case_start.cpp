// A case file's "initial": {"fields": ...}.
#include <fmt/format.h>

#include "verification/cases/case_values.hpp"
#include "verification/input/netcdf/stored_fields.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {

void CaseValues::warm_start(const Node& node) {
  allow_keys(node, {"fields", "time"});
  const std::filesystem::path file = named_file(node["fields"]);
  const std::string name = printable(node["fields"].text());
  if (!is_netcdf(file)) node["fields"].refuse(in_quotes(name) + " is not NetCDF; name a fields.nc");
  const auto time = node.find("time");
  const auto stored = std::make_shared<const StoredFields>(
      file, time ? std::optional(time->number()) : std::nullopt);
  digest_file(file);

  Problem& problem = subject_.problem;
  const Grid& old = stored->grid();
  const Rectangle needed = extent_of(problem.grid), held = extent_of(old);
  const double slack = 1e-6 * std::min(old.x.width(0), old.y.width(0));
  if (needed.x0 < held.x0 - slack || needed.x1 > held.x1 + slack || needed.y0 < held.y0 - slack ||
      needed.y1 > held.y1 + slack) {
    node["fields"].refuse(fmt::format(
        "{} covers x = {:.10g} to {:.10g} and y = {:.10g} to {:.10g}; keep the grid within that",
        in_quotes(name), held.x0, held.x1, held.y0, held.y1));
  }
  std::string coordinates = "none stated";
  if (const std::string mapping = stored->mapping(); !mapping.empty()) {
    const CoordinateSystem own(mapping, file.string());
    coordinates = own.name;
    if (system_ && own.distance_to(*system_, needed) > old.x.width(0) / 2) {
      node["fields"].refuse(fmt::format("{} is in {}, but the case is in {}; use one terrain",
                                        in_quotes(name), in_quotes(own.name),
                                        in_quotes(system_->name)));
    }
    adopt_system(own);
  }

  problem.depth = {
      [stored, bed = problem.bed](double x, double y) { return stored->depth(x, y, bed(x, y)); },
      Sampling::point};
  problem.u = {[stored](double x, double y) { return stored->velocity(0, x, y); }, Sampling::point};
  problem.v = {[stored](double x, double y) { return stored->velocity(1, x, y); }, Sampling::point};
  list_input(node, {name,
                    fmt::format("h, u, v at t = {:.10g} s", stored->time()),
                    "",
                    {},
                    0,
                    std::int64_t{old.x.cells()} * old.y.cells(),
                    coordinates});
  subject_.warm_start = stored;
  subject_.notes.push_back(
      fmt::format("The run starts from t = {:.10g} s of {}, and counts its own time from 0.",
                  stored->time(), name));
}

}  // namespace shoal::verification
