#include "verification/support/nearest_name.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace shoal::verification {
namespace {

constexpr std::size_t longest_name = 80;  // the rest is neither compared nor shown

// Insertions, deletions, changes and swaps of neighbours.
std::size_t edits_between(std::string_view a, std::string_view b) {
  const auto same = [](char p, char q) {
    return std::tolower(static_cast<unsigned char>(p)) ==
           std::tolower(static_cast<unsigned char>(q));
  };
  std::vector<std::size_t> older(b.size() + 1), old(older), row(older);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + !same(a[i - 1], b[j - 1])});
      if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

// A sizeable part of a name, such as "circular", counts as one edit.
std::size_t name_distance(std::string_view typed, std::string_view known) {
  const std::size_t edits = edits_between(typed.substr(0, longest_name), known);
  const bool part = typed.size() >= 4 && known.find(typed) != std::string_view::npos;
  return part ? std::min<std::size_t>(edits, 1) : edits;
}

}  // namespace

std::string nearest_name(std::string_view name, const std::vector<std::string>& known) {
  const auto best = std::min_element(known.begin(), known.end(), [&](auto& a, auto& b) {
    return name_distance(name, a) < name_distance(name, b);
  });
  return best == known.end() ? std::string() : *best;
}

std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& known) {
  name = name.substr(0, longest_name);
  const std::string nearest = nearest_name(name, known);
  if (!known.empty() && name_distance(name, nearest) <= (name.size() + 2) / 3) {
    return fmt::format("unknown {} '{}'; did you mean '{}'?", kind, name, nearest);
  }
  return fmt::format("unknown {} '{}'; choose from {}", kind, name, fmt::join(known, ", "));
}

}  // namespace shoal::verification
