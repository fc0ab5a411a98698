// Which of a file's columns or variables holds which quantity.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "verification/input/units.hpp"

namespace shoal::verification {

enum class Role { x, y, time, depth, level, bed, u, v, qx, qy, area };
inline constexpr std::array all_roles{Role::x,     Role::y,   Role::time, Role::depth,
                                      Role::level, Role::bed, Role::u,    Role::v,
                                      Role::qx,    Role::qy,  Role::area};

template <class T>
struct ByRole {
  std::array<T, all_roles.size()> values = {};
  T& operator[](Role role) { return values[static_cast<std::size_t>(role)]; }
  const T& operator[](Role role) const { return values[static_cast<std::size_t>(role)]; }
};

inline bool is_coordinate(Role role) { return role <= Role::time || role == Role::area; }
inline bool is_flow(Role role) { return role >= Role::u && role <= Role::qy; }
std::string name_of(Role role);
Dimension dimension_of(Role role);
std::optional<Role> role_named(const std::string& heading);  // by any of its common names
bool may_be_magnitude(const std::string& heading);           // "velocity" and "q" name no axis
// The advice to give a column, known by this name or number, the role in SI units.
std::string advice_on_unit(Role role, const std::string& column);
// To SI, as the heading of an array with this label states it. Rejects an unknown unit.
double factor_of(Role role, const std::string& heading, const std::string& label,
                 const std::string& column);

struct NamedValues {
  std::string heading;  // may state a unit
  std::vector<double> values = {};
  std::string name = {};  // in the file, if that is not the heading

  const std::string& label() const { return name.empty() ? heading : name; }
};

struct Assignment {
  std::size_t column = 0;
  std::string heading;  // states the unit: that of `columns` if it has one, else the file's
  bool requested = false;
};
using Assignments = ByRole<std::optional<Assignment>>;

// `columns` is the text of that option: empty, a list such as "x,y,-,h", or pairs such as
// "h=wd,u=3". Keeps only what grading uses, and refuses a file without x and a depth or level.
// If the format has `placed` the values in space and time, no heading is taken for that. `listed`
// describes the arrays in a message; by default it gives their names.
Assignments assign_roles(const std::vector<NamedValues>& arrays, const std::string& columns,
                         bool placed, std::string listed = {});

}  // namespace shoal::verification
