// Reads a local NetCDF file, with its values as the CF conventions mean them.
#pragma once

#include <algorithm>
#include <filesystem>
#include <limits>
#include <map>
#include <mutex>
#include <numeric>
#include <string>
#include <vector>

#include "reports/fields/fields.hpp"

namespace shoal::verification {

bool is_netcdf(const std::filesystem::path& file);  // by its first bytes

class NetcdfFile {
 public:
  static constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

  struct Attribute {
    std::string text;
    std::vector<double> numbers;  // also of a text that is one
    bool real = false;            // of floating point
  };
  struct Variable {
    int group = 0, id = 0, type = 0;  // the library's
    std::string name = {};
    std::vector<std::string> dimensions = {};
    std::vector<std::size_t> shape = {};
    std::map<std::string, Attribute> attributes = {};
    bool in_root = true;
    bool prefilled = false;  // unwritten parts hold the fill value

    Attribute attribute(const std::string& key) const {  // empty if it is absent
      return attributes.contains(key) ? attributes.at(key) : Attribute();
    }
    std::string text(const std::string& key) const { return attribute(key).text; }
    std::vector<double> numbers(const std::string& key) const { return attribute(key).numbers; }
    std::vector<std::string> names(const std::string& key) const;  // that blanks separate
    bool has(const std::string& dimension) const {
      return std::ranges::count(dimensions, dimension) > 0;
    }
    double size() const {
      return std::accumulate(shape.begin(), shape.end(), 1.0, std::multiplies());
    }
    bool is_coordinate() const { return dimensions.size() == 1 && dimensions[0] == name; }
    bool is_single() const;  // of single precision
  };

  // How stored numbers become values: CF 2.5.1 and 8.1.
  struct Encoding {
    double scale = 1, offset = 0;
    // An integer type that the attributes give another sign holds [first, first + count).
    double first = 0, count = 0;
    std::vector<double> fills;  // _FillValue, missing_value, then the type's default
    bool declares_fill = false;
    double low = -std::numeric_limits<double>::infinity(), high = -low;  // the valid range

    double with_sign(double stored) const;
    bool is_missing(double stored) const;
  };

  explicit NetcdfFile(const std::filesystem::path& file);
  NetcdfFile(const NetcdfFile&) = delete;
  NetcdfFile& operator=(const NetcdfFile&) = delete;
  ~NetcdfFile();

  const std::string& source() const { return source_; }
  // The numeric ones, of all groups. Where a name repeats, those in groups are GROUP.NAME.
  const std::vector<Variable>& variables() const { return variables_; }
  const Variable* find(const std::string& name, bool any_type = false) const;
  const Variable& root() const { return root_; }  // holds the file's own attributes
  Encoding encoding(const Variable& variable) const;

  // A block of the variable, unpacked, with `missing` for every kind of missing value. An encoding
  // may be given in place of its own.
  std::vector<double> read(const Variable& variable, const std::vector<std::size_t>& start,
                           const std::vector<std::size_t>& count, double missing = no_value,
                           const Encoding* given = nullptr) const;
  // Keeps the chunks that a sweep along a dimension meets, so that each is inflated once.
  void expect_sweeps(const Variable& variable, std::size_t dimension) const;

 private:
  NetcdfFile() = default;  // once this has run, a refusal closes the file
  void check(int status) const;
  Variable describe(int group, int id);

  static inline std::recursive_mutex& library_ = reports::netcdf_library;
  std::string source_;
  int id_ = -1;
  Variable root_;
  std::vector<Variable> variables_, texts_;
  std::map<std::string, int> dimension_ids_;
};

using NetcdfVariable = NetcdfFile::Variable;

}  // namespace shoal::verification
