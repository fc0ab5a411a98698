#include "verification/input/outputs/roles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "verification/input/headings.hpp"
#include "verification/input/tables/table_syntax.hpp"
#include "verification/input/text.hpp"
#include "verification/support/nearest_name.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// Each role's own name, and then its others, as read_heading() gives them.
constexpr ByRole<std::string_view> role_words{{
    "x xc xcell xcenter xcentre xcoord xcoordinate easting points0 xcaa projectionxcoordinate",
    "y yc ycell ycenter ycentre ycoord ycoordinate northing points1 yaca projectionycoordinate",
    "t time",
    "h depth waterdepth flowdepth height waterheight dep seafloordepthbelowseasurface "
    "floodwaterthickness hauteurdeau",
    "level eta \u03B7 zeta stage wse wsl wl zs ssh surface waterlevel watersurface freesurface "
    "surfaceelevation watersurfaceelevation hz zh topoh htopo surfacelibre "
    "seasurfaceelevation watersurfaceheightabovereferencedatum",
    "z zb b bed bedlevel bedelevation bottom topo topography elevation fond",
    "u ux vx velocity vel velx xvel velocityx xvelocity uvelocity velocity0 velocityu v1 "
    "vitesseu seawaterxvelocity eastwardseawatervelocity",
    "v uy vy vely yvel velocityy yvelocity vvelocity velocity1 velocityv v2 vitessev "
    "seawateryvelocity northwardseawatervelocity",
    "hu uh q qx discharge dischargex xdischarge momentum momentumx xmomentum xmom hux hv1 "
    "flowratealongx debitsuivantx",
    "hv vh qy dischargey ydischarge momentumy ymomentum ymom huy hv2 flowratealongy debitsuivanty",
    "area cellarea aream2 cellaream2",
}};

bool means_skip(std::string_view item) { return is_among(item, {"", "-", "_", "skip", "ignore"}); }

Role requested_role(const std::string& item) {
  if (const auto role = role_named(item)) return *role;
  std::vector<std::string> names(all_roles.size());
  std::ranges::transform(all_roles, names.begin(), name_of);
  refuse(option_name("columns"), unknown_name("quantity", item, names) + " (\"-\" skips a column)");
}

// By its heading, by its name in the file, by its heading without the unit, or by its number.
std::optional<std::size_t> column_called(const std::vector<NamedValues>& arrays,
                                         const std::string& name, Role role) {
  const auto bare = [&](const auto& text) { return read_heading(text, dimension_of(role)).name; };
  for (std::size_t way = 0; way < 4; ++way) {
    for (std::size_t k = 0; k < arrays.size(); ++k) {
      const std::array fits{arrays[k].heading == name, arrays[k].name == name,
                            !bare(name).empty() && bare(arrays[k].heading) == bare(name),
                            parse_number(name) == k + 1};
      if (fits[way]) return k;
    }
  }
  return {};
}

// Returns the roles that the headings may not fill any more.
ByRole<bool> assign_requested(const std::vector<NamedValues>& arrays, const std::string& columns,
                              const std::string& listed, Assignments& found) {
  FieldViews items;
  split_fields(columns, ',', items);
  const bool pairs = columns.find('=') != std::string::npos;
  // A short list of the file's own headings picks them, wherever they stand.
  const bool picks = items.size() < arrays.size() && std::ranges::all_of(items, [&](auto item) {
                       const auto role = role_named(std::string(item));
                       return role && column_called(arrays, std::string(item), *role);
                     });
  ByRole<bool> settled;
  for (std::size_t k = 0; k < items.size(); ++k) {
    if (means_skip(items[k])) continue;
    const auto equals = items[k].find('=');
    const std::string quantity(trimmed(items[k].substr(0, equals)));
    const std::string name(trimmed(items[k].substr(equals + 1)));  // the whole item without '='
    const Role role = requested_role(quantity);
    if (settled[role]) refuse(option_name("columns"), "names " + name_of(role) + " twice");
    settled[role] = true;
    if (means_skip(name)) continue;
    const auto column = pairs || picks ? column_called(arrays, name, role) : k;
    if (!column || *column >= arrays.size())
      reject("has no column {} for {}; {}", in_quotes(pairs ? name : std::to_string(k + 1)),
             option_name("columns"), listed);
    const bool own_unit = !read_heading(quantity, dimension_of(role)).unit.empty();
    found[role] = {*column, own_unit ? quantity : arrays[*column].heading, true};
  }
  if (!pairs) settled.values.fill(true);
  return settled;
}

// Keeps a depth rather than a level, and both velocities or else both discharges.
void drop_unused(Assignments& found) {
  if (found[Role::depth]) found[Role::level] = found[Role::bed] = std::nullopt;
  const bool discharges = found[Role::qx] && found[Role::qy] && !(found[Role::u] && found[Role::v]);
  for (const auto& [velocity, discharge] : {std::pair(Role::u, Role::qx), {Role::v, Role::qy}}) {
    if (found[velocity])
      found[discharges && !found[velocity]->requested ? velocity : discharge].reset();
  }
}

}  // namespace

std::string name_of(Role role) { return std::string(word_spans(role_words[role])[0]); }

Dimension dimension_of(Role role) {
  if (is_flow(role)) return role <= Role::v ? Dimension::speed : Dimension::discharge;
  return role == Role::time ? Dimension::time : Dimension::length;
}

std::optional<Role> role_named(const std::string& heading) {
  for (const Role role : all_roles) {
    if (is_listed(read_heading(heading, dimension_of(role)).name, role_words[role])) return role;
  }
  return {};
}

bool may_be_magnitude(const std::string& heading) {
  const auto role = role_named(heading);
  return role && is_among(read_heading(heading, dimension_of(*role)).name,
                          {"velocity", "vel", "q", "discharge", "momentum"});
}

std::string advice_on_unit(Role role, const std::string& column) {
  const auto pair =
      fmt::format("\"{}({})={}\"", name_of(role), si_unit(dimension_of(role)), column);
  return "state it with " + option_with("columns", pair);
}

double factor_of(Role role, const std::string& heading, const std::string& label,
                 const std::string& column) {
  const Heading stated = read_heading(heading, dimension_of(role));
  if (stated.factor || role == Role::area) return stated.factor.value_or(1);
  reject("the unit {} of {} cannot be converted; {}", in_quotes(stated.unit), in_quotes(label),
         advice_on_unit(role, column));
}

Assignments assign_roles(const std::vector<NamedValues>& arrays, const std::string& columns,
                         bool placed, std::string listed) {
  if (listed.empty()) {
    for (const NamedValues& array : arrays) {
      if (!array.label().empty() && listed.size() < 200) listed += ' ' + in_quotes(array.label());
    }
    listed = listed.empty() ? fmt::format("it has {} variables and no names", arrays.size())
                            : "its variables are" + listed;
  }
  Assignments found;
  const ByRole<bool> settled =
      columns.empty() ? ByRole<bool>{} : assign_requested(arrays, columns, listed, found);
  ByRole<std::string> rival;
  // What may be a magnitude is the flow along x only if nothing else is, and none is along y.
  for (const bool magnitudes : {false, true}) {
    if (magnitudes && (found[Role::u] || found[Role::qx])) break;
    for (std::size_t k = 0; k < arrays.size(); ++k) {
      const auto role = role_named(arrays[k].heading);
      const bool taken = std::ranges::any_of(
          found.values, [&](const auto& each) { return each && each->column == k; });
      if (!role || settled[*role] || taken || (placed && is_coordinate(*role)) ||
          may_be_magnitude(arrays[k].heading) != magnitudes)
        continue;
      if (magnitudes && (found[Role::v] || found[Role::qy])) {
        reject("{} could be a magnitude or the part along x; choose with {} or {}",
               in_quotes(arrays[k].label()), option_with("columns", name_of(*role) + "=-"),
               option_with("columns", name_of(*role) + "=NAME"));
      }
      if (found[*role]) {
        rival[*role] = arrays[k].label();
      } else {
        found[*role] = {k, arrays[k].heading};
      }
    }
  }
  drop_unused(found);
  for (const Role role : all_roles) {
    if (!found[role] || rival[role].empty()) continue;
    reject("both {} and {} could be {}; choose with {}",
           in_quotes(arrays[found[role]->column].label()), in_quotes(rival[role]), name_of(role),
           option_with("columns", name_of(role) + "=NAME"));
  }
  const bool located = placed || found[Role::x];
  if (!located || !(found[Role::depth] || found[Role::level])) {
    reject("found no {}; {}. Name them with {}, as in {} or h=NAME",
           located ? "depth h or level" : "coordinate x", listed, option_name("columns"),
           placed ? "h,u,v" : "x,y,h");
  }
  return found;
}

}  // namespace shoal::verification
