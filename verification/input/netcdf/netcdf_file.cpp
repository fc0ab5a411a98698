#include "verification/input/netcdf/netcdf_file.hpp"

#include <fmt/format.h>
#include <netcdf.h>

#include <algorithm>
#include <array>
#include <limits>
#include <map>

#include "verification/input/tables/table_syntax.hpp"

namespace shoal::verification {

bool is_netcdf(const std::filesystem::path& file) {
  std::string start(4, ' ');
  open_input(file, std::numeric_limits<std::uintmax_t>::max()).read(start.data(), 4);
  return start == "\x89HDF" || (start.starts_with("CDF") && start[3] >= 1 && start[3] <= 5);
}

bool NetcdfFile::Variable::has(const std::string& dimension) const {
  return std::ranges::count(dimensions, dimension) > 0;
}

NetcdfFile::NetcdfFile(const std::filesystem::path& file) : source_(file.string()) {
  if (!is_netcdf(file)) refuse(source_, "is not a NetCDF file");
  const std::scoped_lock alone(library_);
  // The library would fetch a name that looks like a URL. A canonical path never does.
  check(nc_open(std::filesystem::canonical(file).c_str(), NC_NOWRITE, &id_));
  try {
    list_variables(file);
  } catch (...) {
    nc_close(id_);
    throw;
  }
}

NetcdfFile::~NetcdfFile() {
  const std::scoped_lock alone(library_);
  nc_close(id_);
}

void NetcdfFile::check(int status) const {
  if (status != NC_NOERR) refuse(source_, fmt::format("cannot be read: {}", nc_strerror(status)));
}

void NetcdfFile::list_variables(const std::filesystem::path& file) {
  int format = 0;
  check(nc_inq_format(id_, &format));
  double data_bytes = 0;
  std::array<char, NC_MAX_NAME + 1> name{};
  std::map<std::string, int> uses, dimension_ids;
  groups_ = {id_};
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    const int group = groups_[g];
    int count = 0;
    check(nc_inq_grps(group, &count, nullptr));
    std::vector<int> inner(static_cast<std::size_t>(count));
    check(nc_inq_grps(group, nullptr, inner.data()));
    groups_.insert(groups_.end(), inner.begin(), inner.end());
    check(nc_inq_nvars(group, &count));
    for (int id = 0; id < count; ++id) {
      nc_type type = NC_NAT;
      int rank = 0;
      check(nc_inq_var(group, id, name.data(), &type, &rank, nullptr, nullptr));
      if (type == NC_CHAR || type >= NC_STRING) continue;
      Variable variable{id, name.data(), {}, {}, type, g == 0 ? -1 : group};
      std::vector<int> dimensions(static_cast<std::size_t>(rank));
      check(nc_inq_vardimid(group, id, dimensions.data()));
      std::size_t size = 0;
      check(nc_inq_type(group, type, nullptr, &size));
      auto bytes = static_cast<double>(size);
      for (const int dimension : dimensions) {
        check(nc_inq_dim(group, dimension, name.data(), &size));
        // Two groups may each have a dimension of one name.
        const bool first = dimension_ids.emplace(name.data(), dimension).first->second == dimension;
        variable.dimensions.push_back(first ? name.data()
                                            : fmt::format("{}/{}", name.data(), dimension));
        variable.shape.push_back(size);
        bytes *= static_cast<double>(size);
      }
      data_bytes += bytes;
      ++uses[variable.name];
      variables_.push_back(std::move(variable));
    }
  }
  for (Variable& variable : variables_) {
    if (variable.group < 0 || uses[variable.name] == 1) continue;
    check(nc_inq_grpname(variable.group, name.data()));
    variable.name = fmt::format("{}.{}", name.data(), variable.name);
  }
  // The library reads zeros past the end of a classic file.
  const bool classic = format != NC_FORMAT_NETCDF4 && format != NC_FORMAT_NETCDF4_CLASSIC;
  if (classic && data_bytes > static_cast<double>(std::filesystem::file_size(file))) {
    refuse(source_, "is cut short: it is smaller than its variables");
  }
}

const NetcdfFile::Variable* NetcdfFile::find(const std::string& name) const {
  const auto found = std::find_if(variables_.begin(), variables_.end(),
                                  [&](const Variable& each) { return each.name == name; });
  return found == variables_.end() ? nullptr : &*found;
}

NetcdfFile::Variable NetcdfFile::attribute_holder(const std::string& name) const {
  const std::scoped_lock alone(library_);
  for (const int group : groups_) {
    if (int id = 0; nc_inq_varid(group, name.c_str(), &id) == NC_NOERR)
      return {id, name, {}, {}, 0, group};
  }
  return {};
}

std::string NetcdfFile::text(const Variable& variable, const char* attribute) const {
  const std::scoped_lock alone(library_);
  nc_type type = NC_NAT;
  std::size_t length = 0;
  if (nc_inq_att(home(variable), variable.id, attribute, &type, &length) != NC_NOERR) return {};
  std::string value;
  if (type == NC_CHAR) {
    value.resize(length);
    check(nc_get_att_text(home(variable), variable.id, attribute, value.data()));
  } else if (type == NC_STRING && length == 1) {
    char* held = nullptr;
    check(nc_get_att_string(home(variable), variable.id, attribute, &held));
    value = held == nullptr ? "" : held;
    nc_free_string(1, &held);
  }
  return std::string(trimmed(printable(value)));
}

std::vector<double> NetcdfFile::numbers(const Variable& variable, const char* attribute) const {
  const std::scoped_lock alone(library_);
  nc_type type = NC_NAT;
  std::size_t length = 0;
  if (nc_inq_att(home(variable), variable.id, attribute, &type, &length) != NC_NOERR) return {};
  if (type == NC_CHAR || type >= NC_STRING) {
    const auto written = parse_number(text(variable, attribute));
    return written ? std::vector{*written} : std::vector<double>();
  }
  std::vector<double> values(length);
  check(nc_get_att_double(home(variable), variable.id, attribute, values.data()));
  return values;
}

std::vector<std::string> NetcdfFile::names(const Variable& variable, const char* attribute) const {
  const std::string list = text(variable, attribute);
  const FieldViews words = fields_of(list, ' ');
  return {words.begin(), words.end()};
}

bool NetcdfFile::is_prefilled(const Variable& variable) const {
  const std::scoped_lock alone(library_);
  int no_fill = 0;
  check(nc_inq_var_fill(home(variable), variable.id, &no_fill, nullptr));
  return no_fill == 0;
}

std::vector<double> NetcdfFile::stored(const Variable& variable, const Encoding& encoding,
                                       const std::vector<std::size_t>& start,
                                       const std::vector<std::size_t>& count) const {
  std::size_t size = 1;
  for (const std::size_t length : count) size *= length;
  std::vector<double> values(size);
  const std::scoped_lock alone(library_);
  check(nc_get_vara_double(home(variable), variable.id, start.data(), count.data(), values.data()));
  for (double& value : values) value = encoding.with_sign(value);
  return values;
}

std::vector<double> NetcdfFile::read(const Variable& variable,
                                     const std::vector<std::size_t>& start,
                                     const std::vector<std::size_t>& count, double missing) const {
  const Encoding code = encoding(variable);
  std::vector<double> values = stored(variable, code, start, count);
  for (double& value : values)
    value = code.is_missing(value) ? missing : value * code.scale + code.offset;
  return values;
}

void NetcdfFile::expect_sweeps(const Variable& variable, std::size_t dimension) const {
  const std::scoped_lock alone(library_);
  int storage = NC_CONTIGUOUS;
  std::vector<std::size_t> chunk(variable.shape.size());
  if (nc_inq_var_chunking(home(variable), variable.id, &storage, chunk.data()) != NC_NOERR ||
      storage != NC_CHUNKED)
    return;
  std::size_t bytes = 0;
  check(nc_inq_type(id_, variable.type, nullptr, &bytes));
  for (const std::size_t length : chunk) bytes *= length;
  constexpr std::size_t most_bytes = std::size_t{256} << 20;  // but one chunk is read whole anyway
  const std::size_t chunks = 2 * (variable.shape[dimension] / chunk[dimension] + 1);
  check(nc_set_var_chunk_cache(home(variable), variable.id,
                               std::max(bytes, std::min(chunks * bytes, most_bytes)),
                               10 * chunks + 1, 0));
}

}  // namespace shoal::verification
