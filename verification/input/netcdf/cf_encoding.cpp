// What a variable's attributes say about its stored numbers.
#include <netcdf.h>

#include <algorithm>
#include <cmath>

#include "verification/input/netcdf/netcdf_file.hpp"
#include "verification/input/plausible.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {

bool NetcdfVariable::is_single() const { return type == NC_FLOAT; }

double NetcdfFile::Encoding::with_sign(double stored) const {
  if (count == 0 || stored < -count / 2 || stored >= count) return stored;
  return stored < first ? stored + count : stored >= first + count ? stored - count : stored;
}

bool NetcdfFile::Encoding::is_missing(double stored) const {
  return stored < low || stored > high || std::ranges::any_of(fills, [&](double fill) {
           return stored == fill || (std::isnan(stored) && std::isnan(fill));
         });
}

NetcdfFile::Encoding NetcdfFile::encoding(const Variable& variable) const {
  // Bytes have too few values to spare one.
  static const std::map<nc_type, double> default_fills{
      {NC_SHORT, NC_FILL_SHORT}, {NC_USHORT, NC_FILL_USHORT}, {NC_INT, NC_FILL_INT},
      {NC_UINT, NC_FILL_UINT},   {NC_INT64, NC_FILL_INT64},   {NC_UINT64, NC_FILL_UINT64},
      {NC_FLOAT, NC_FILL_FLOAT}, {NC_DOUBLE, NC_FILL_DOUBLE}};
  const nc_type type = variable.type;
  const bool whole = type != NC_FLOAT && type != NC_DOUBLE;
  Encoding found;
  for (const double scale : variable.numbers("scale_factor")) found.scale = scale;
  for (const double offset : variable.numbers("add_offset")) found.offset = offset;
  if (!std::isnormal(found.scale) || !std::isfinite(found.offset))
    refuse(source_, in_quotes(variable.name) + " has no valid scale_factor and add_offset");

  // Before _Unsigned, a valid range past 127 marked unsigned bytes.
  const std::string sign = lower_case(variable.text("_Unsigned"));
  const auto range = variable.numbers("valid_range");
  const bool wide_bytes = type == NC_BYTE && range.size() == 2 && range[0] >= 0 && range[1] > 127 &&
                          range[1] < 256 && found.scale == 1 && found.offset == 0;
  const bool stored_signed = type < NC_UBYTE || type == NC_INT64;
  const bool is_signed = sign == "false" || (sign != "true" && stored_signed && !wide_bytes);
  if (whole && is_signed != stored_signed) {
    found.count = std::ldexp(1.0, 8 * nctypelen(type));
    found.first = is_signed ? -found.count / 2 : 0;
  }

  // These attributes should have the variable's type. Floats beside packed integers are values.
  const auto are_unpacked = [&](const char* attribute) {
    return whole && variable.attribute(attribute).real && (found.scale != 1 || found.offset != 0);
  };
  const auto packed = [&](double value) { return (value - found.offset) / found.scale; };
  const auto as_stored = [&](double value) {
    return variable.is_single() && fits_single(value) ? static_cast<float>(value)
                                                      : found.with_sign(value);
  };
  constexpr double rounding = 0.01;  // of a stored 1, for attributes in single precision
  for (const char* attribute : {"_FillValue", "missing_value"}) {
    for (const double fill : variable.numbers(attribute)) {
      found.fills.push_back(as_stored(fill));
      const double nearest = std::round(packed(fill));
      if (are_unpacked(attribute) && std::abs(packed(fill) - nearest) < rounding)
        found.fills.push_back(nearest);
    }
  }
  found.declares_fill = !found.fills.empty();
  if (default_fills.contains(type) && variable.numbers("_FillValue").empty())
    found.fills.push_back(found.with_sign(default_fills.at(type)));

  const auto bound = [&](const char* attribute, double value, bool upper) {
    const bool unpacked = are_unpacked(attribute);
    if (unpacked && found.scale < 0) upper = !upper;
    (upper ? found.high : found.low) =
        unpacked ? packed(value) + (upper ? rounding : -rounding) : as_stored(value);
  };
  if (variable.is_coordinate()) return found;  // which may not have missing values
  for (const double low : variable.numbers("valid_min")) bound("valid_min", low, false);
  for (const double high : variable.numbers("valid_max")) bound("valid_max", high, true);
  for (std::size_t k = 0; range.size() == 2 && k < 2; ++k) bound("valid_range", range[k], k == 1);
  if (found.low > found.high) std::swap(found.low, found.high);
  return found;
}

}  // namespace shoal::verification
