#include "verification/input/outputs/roles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <string_view>

#include "verification/input/headings.hpp"
#include "verification/input/tables/table_syntax.hpp"
#include "verification/input/text.hpp"
#include "verification/support/nearest_name.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

struct RoleWords {
  const char* name;
  Dimension dimension;
  std::string_view others;  // as read_heading() gives them, each between spaces
};

constexpr ByRole<RoleWords> role_words{{{
    {"x", Dimension::length,
     " xc xcell xcenter xcentre xcoord xcoordinate easting points0 xcaa"
     " projectionxcoordinate "},
    {"y", Dimension::length,
     " yc ycell ycenter ycentre ycoord ycoordinate northing points1 yaca"
     " projectionycoordinate "},
    {"t", Dimension::time, " time "},
    {"h", Dimension::length,
     " depth waterdepth flowdepth height waterheight dep seafloordepthbelowseasurface"
     " floodwaterthickness hauteurdeau "},
    {"level", Dimension::length,
     " eta \u03B7 zeta stage wse wsl wl zs ssh surface waterlevel watersurface freesurface"
     " surfaceelevation watersurfaceelevation hz zh topoh htopo surfacelibre"
     " seasurfaceelevation watersurfaceheightabovereferencedatum "},
    {"z", Dimension::length,
     " zb b bed bedlevel bedelevation bottom topo topography elevation fond "},
    {"u", Dimension::speed,
     " ux vx velocity vel velx xvel velocityx xvelocity uvelocity velocity0 velocityu v1"
     " vitesseu seawaterxvelocity eastwardseawatervelocity "},
    {"v", Dimension::speed,
     " uy vy vely yvel velocityy yvelocity vvelocity velocity1 velocityv v2 vitessev"
     " seawateryvelocity northwardseawatervelocity "},
    {"hu", Dimension::discharge,
     " uh q qx discharge dischargex xdischarge momentum momentumx xmomentum xmom hux hv1"
     " flowratealongx debitsuivantx "},
    {"hv", Dimension::discharge,
     " vh qy dischargey ydischarge momentumy ymomentum ymom huy hv2"
     " flowratealongy debitsuivanty "},
    {"area", Dimension::length, " cellarea aream2 cellaream2 "},
}}};

bool means_skip(std::string_view item) {
  return item.empty() || item == "-" || item == "_" || item == "skip" || item == "ignore";
}

Role requested_role(const std::string& item) {
  if (const auto role = role_named(item)) return *role;
  std::vector<std::string> names;
  names.reserve(all_roles.size());
  for (const Role role : all_roles) names.push_back(name_of(role));
  refuse(option_name("columns"), unknown_name("quantity", item, names) + " (\"-\" skips a column)");
}

// By its heading, with or without the unit, by its name in the file, or by its number.
std::optional<std::size_t> column_called(const std::vector<NamedValues>& arrays,
                                         const std::string& name, Dimension dimension) {
  auto found = std::ranges::find(arrays, name, &NamedValues::heading);
  if (found == arrays.end()) found = std::ranges::find(arrays, name, &NamedValues::name);
  const std::string wanted = read_heading(name, dimension).name;
  if (found == arrays.end() && !wanted.empty()) {
    found = std::ranges::find_if(arrays, [&](const NamedValues& array) {
      return read_heading(array.heading, dimension).name == wanted;
    });
  }
  if (found != arrays.end()) return found - arrays.begin();
  std::size_t number = 0;
  const char* const end = name.data() + name.size();
  const bool whole = std::from_chars(name.data(), end, number).ptr == end;
  return whole && number >= 1 && number <= arrays.size() ? std::optional(number - 1) : std::nullopt;
}

// Returns the roles that the headings may not fill any more.
ByRole<bool> assign_requested(const std::vector<NamedValues>& arrays, const std::string& columns,
                              const std::string& source, const std::string& listed,
                              Assignments& found) {
  std::vector<std::string_view> items;
  split_fields(columns, ',', items);
  const bool pairs = columns.find('=') != std::string::npos;
  // A short list of the file's own headings picks them, wherever they stand.
  const bool picks = !pairs && items.size() < arrays.size() &&
                     std::all_of(items.begin(), items.end(), [&](auto item) {
                       const auto role = role_named(std::string(item));
                       return role && column_called(arrays, std::string(item), dimension_of(*role));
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
    const std::string wanted = pairs || picks ? name : std::to_string(k + 1);
    const auto column = pairs || picks ? column_called(arrays, name, dimension_of(role)) : k;
    if (!column || *column >= arrays.size()) {
      refuse(source, "has no column {} for {}; {}", in_quotes(wanted), option_name("columns"),
             listed);
    }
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

std::string name_of(Role role) { return role_words[role].name; }
Dimension dimension_of(Role role) { return role_words[role].dimension; }

std::optional<Role> role_named(const std::string& heading) {
  for (const Role role : all_roles) {
    const std::string name = read_heading(heading, dimension_of(role)).name;
    const bool listed = role_words[role].others.find(' ' + name + ' ') != std::string_view::npos;
    if (name == role_words[role].name || listed) return role;
  }
  return {};
}

bool may_be_magnitude(const std::string& heading) {
  const auto role = role_named(heading);
  return role && is_among(read_heading(heading, dimension_of(*role)).name,
                          {"velocity", "vel", "q", "discharge", "momentum"});
}

std::string column_in_si(Role role, std::size_t column) {
  return option_with("columns", fmt::format("\"{}({})={}\"", name_of(role),
                                            si_unit(dimension_of(role)), column + 1));
}

Assignments assign_roles(const std::vector<NamedValues>& arrays, const std::string& columns,
                         const std::string& source, bool placed, std::string listed) {
  if (listed.empty()) {
    for (const NamedValues& array : arrays) {
      if (!array.label().empty() && listed.size() < 200) listed += ' ' + in_quotes(array.label());
    }
    listed = listed.empty() ? fmt::format("it has {} variables and no names", arrays.size())
                            : "its variables are" + listed;
  }
  Assignments found;
  const ByRole<bool> settled =
      columns.empty() ? ByRole<bool>{} : assign_requested(arrays, columns, source, listed, found);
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
        refuse(source, "{} could be a magnitude or the part along x; choose with {} or {}",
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
    refuse(source, "both {} and {} could be {}; choose with {}",
           in_quotes(arrays[found[role]->column].label()), in_quotes(rival[role]), name_of(role),
           option_with("columns", name_of(role) + "=NAME"));
  }
  const bool located = placed || found[Role::x];
  if (!located || !(found[Role::depth] || found[Role::level])) {
    refuse(source, "found no {}; {}. Name them with {}, as in {} or h=NAME",
           located ? "depth h or level" : "coordinate x", listed, option_name("columns"),
           placed ? "h,u,v" : "x,y,h");
  }
  return found;
}

}  // namespace shoal::verification
