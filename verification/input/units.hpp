// Units, and their factors to SI. udunits2 parses them. Any thread may call these functions.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace shoal::verification {

// A discharge is per unit width, a flow is through a whole section, and rain is a depth per time.
enum class Dimension { length, time, speed, discharge, flow, rain };
inline constexpr std::array all_dimensions{Dimension::length,    Dimension::time, Dimension::speed,
                                           Dimension::discharge, Dimension::flow, Dimension::rain};

std::string_view si_unit(Dimension dimension);

// The factor to SI of "cm", "m s-1", "hours since 2020-01-01" or "m above datum".
std::optional<double> unit_factor(std::string_view unit, Dimension dimension);
bool is_unit(std::string_view text);          // of any dimension
bool is_strange_unit(std::string_view text);  // surely a unit, but not one that we convert
inline bool is_any_unit(std::string_view text) { return is_unit(text) || is_strange_unit(text); }

// With the signs of word processors, Asian keyboards and Latin-1 in their ASCII forms.
std::string plain_signs(std::string_view text);
std::string run_together(std::span<const std::string> words);

}  // namespace shoal::verification
