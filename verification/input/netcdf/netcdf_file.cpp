#include "verification/input/netcdf/netcdf_file.hpp"

#include <fmt/format.h>
#include <netcdf.h>

#include <algorithm>
#include <array>
#include <limits>

#include "verification/input/tables/table_syntax.hpp"

namespace shoal::verification {

bool is_netcdf(const std::filesystem::path& file) {
  std::string start(4, ' ');
  open_input(file, std::numeric_limits<std::uintmax_t>::max()).read(start.data(), 4);
  return start == "\x89HDF" || (start.starts_with("CDF") && start[3] >= 1 && start[3] <= 5);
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
  int count = 0, format = 0;
  check(nc_inq_nvars(id_, &count));
  check(nc_inq_format(id_, &format));
  double data_bytes = 0;
  for (int id = 0; id < count; ++id) {
    std::array<char, NC_MAX_NAME + 1> name{};
    nc_type type = NC_NAT;
    int rank = 0;
    check(nc_inq_var(id_, id, name.data(), &type, &rank, nullptr, nullptr));
    if (type == NC_CHAR || type >= NC_STRING) continue;
    Variable variable{id, name.data(), {}, {}, type};
    std::vector<int> dimensions(static_cast<std::size_t>(rank));
    check(nc_inq_vardimid(id_, id, dimensions.data()));
    std::size_t size = 0;
    check(nc_inq_type(id_, type, nullptr, &size));
    auto bytes = static_cast<double>(size);
    for (const int dimension : dimensions) {
      check(nc_inq_dim(id_, dimension, name.data(), &size));
      variable.dimensions.emplace_back(name.data());
      variable.shape.push_back(size);
      bytes *= static_cast<double>(size);
    }
    data_bytes += bytes;
    variables_.push_back(std::move(variable));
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
  Variable holder;
  if (nc_inq_varid(id_, name.c_str(), &holder.id) != NC_NOERR) holder.id = NC_GLOBAL;
  return holder;
}

std::string NetcdfFile::text(const Variable& variable, const char* attribute) const {
  const std::scoped_lock alone(library_);
  nc_type type = NC_NAT;
  std::size_t length = 0;
  if (nc_inq_att(id_, variable.id, attribute, &type, &length) != NC_NOERR) return {};
  std::string value;
  if (type == NC_CHAR) {
    value.resize(length);
    check(nc_get_att_text(id_, variable.id, attribute, value.data()));
  } else if (type == NC_STRING && length == 1) {
    char* held = nullptr;
    check(nc_get_att_string(id_, variable.id, attribute, &held));
    value = held == nullptr ? "" : held;
    nc_free_string(1, &held);
  }
  return std::string(trimmed(printable(value)));
}

std::vector<double> NetcdfFile::numbers(const Variable& variable, const char* attribute) const {
  const std::scoped_lock alone(library_);
  nc_type type = NC_NAT;
  std::size_t length = 0;
  if (nc_inq_att(id_, variable.id, attribute, &type, &length) != NC_NOERR) return {};
  if (type == NC_CHAR || type >= NC_STRING) {
    const auto written = parse_number(text(variable, attribute));
    return written ? std::vector{*written} : std::vector<double>();
  }
  std::vector<double> values(length);
  check(nc_get_att_double(id_, variable.id, attribute, values.data()));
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
  check(nc_inq_var_fill(id_, variable.id, &no_fill, nullptr));
  return no_fill == 0;
}

std::vector<double> NetcdfFile::stored(const Variable& variable, const Encoding& encoding,
                                       const std::vector<std::size_t>& start,
                                       const std::vector<std::size_t>& count) const {
  std::size_t size = 1;
  for (const std::size_t length : count) size *= length;
  std::vector<double> values(size);
  const std::scoped_lock alone(library_);
  check(nc_get_vara_double(id_, variable.id, start.data(), count.data(), values.data()));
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
  if (nc_inq_var_chunking(id_, variable.id, &storage, chunk.data()) != NC_NOERR ||
      storage != NC_CHUNKED)
    return;
  std::size_t bytes = 0;
  check(nc_inq_type(id_, variable.type, nullptr, &bytes));
  for (const std::size_t length : chunk) bytes *= length;
  constexpr std::size_t most_bytes = std::size_t{256} << 20;  // but one chunk is read whole anyway
  const std::size_t chunks = 2 * (variable.shape[dimension] / chunk[dimension] + 1);
  check(nc_set_var_chunk_cache(
      id_, variable.id, std::max(bytes, std::min(chunks * bytes, most_bytes)), 10 * chunks + 1, 0));
}

}  // namespace shoal::verification
