#include "verification/input/netcdf/netcdf_file.hpp"

#include <fmt/format.h>
#include <netcdf.h>

#include <array>

#include "verification/input/tables/table_syntax.hpp"

namespace shoal::verification {

bool is_netcdf(const std::filesystem::path& file) {
  const std::string start = first_bytes(file, 4) + "   ";
  return start.starts_with("\x89HDF") ||
         (start.starts_with("CDF") && start[3] >= 1 && start[3] <= 5);
}

NetcdfFile::~NetcdfFile() {
  const std::scoped_lock alone(library_);
  nc_close(id_);
}

void NetcdfFile::check(int status) const {
  if (status != NC_NOERR) refuse(source_, "cannot be read: {}", nc_strerror(status));
}

NetcdfVariable NetcdfFile::describe(int group, int id) {
  Variable variable{.group = group, .id = id, .in_root = group == id_};
  std::array<char, NC_MAX_NAME + 1> name{};
  std::size_t length = 0;
  nc_type type = NC_NAT;
  for (int k = 0; nc_inq_attname(group, id, k, name.data()) == NC_NOERR; ++k) {
    if (nc_inq_att(group, id, name.data(), &type, &length) != NC_NOERR) continue;
    auto& [text, numbers, real] = variable.attributes[name.data()];
    real = type == NC_FLOAT || type == NC_DOUBLE;
    if (type == NC_CHAR) {
      text.resize(length);
      check(nc_get_att_text(group, id, name.data(), text.data()));
    } else if (char* held = nullptr; type == NC_STRING && length == 1) {
      check(nc_get_att_string(group, id, name.data(), &held));
      text = held == nullptr ? "" : held;
      nc_free_string(1, &held);
    } else if (type < NC_STRING) {
      numbers.resize(length);
      check(nc_get_att_double(group, id, name.data(), numbers.data()));
    }
    text = trimmed(printable(text));
    if (const auto written = parse_number(text)) numbers = {*written};
  }
  if (id == NC_GLOBAL) return variable;

  int rank = 0, no_fill = 0;
  check(nc_inq_var(group, id, name.data(), &variable.type, &rank, nullptr, nullptr));
  variable.name = name.data();
  variable.prefilled = nc_inq_var_fill(group, id, &no_fill, nullptr) == NC_NOERR && no_fill == 0;
  std::vector<int> dimensions(static_cast<std::size_t>(rank));
  check(nc_inq_vardimid(group, id, dimensions.data()));
  for (const int dimension : dimensions) {
    check(nc_inq_dim(group, dimension, name.data(), &variable.shape.emplace_back()));
    // Two groups may each have a dimension of one name.
    const bool first = dimension_ids_.emplace(name.data(), dimension).first->second == dimension;
    variable.dimensions.push_back(first ? name.data()
                                        : fmt::format("{}/{}", name.data(), dimension));
  }
  return variable;
}

NetcdfFile::NetcdfFile(const std::filesystem::path& file) : NetcdfFile() {
  source_ = file.string();
  if (!is_netcdf(file)) refuse(source_, "is not a NetCDF file");
  const std::scoped_lock alone(library_);
  // The library would fetch a name that looks like a URL. A canonical path never does.
  check(nc_open(std::filesystem::canonical(file).c_str(), NC_NOWRITE, &id_));
  root_ = describe(id_, NC_GLOBAL);
  std::vector groups{id_};
  std::map<std::string, int> uses;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    int count = 0;
    check(nc_inq_grps(groups[g], &count, nullptr));
    groups.resize(groups.size() + static_cast<std::size_t>(count));
    check(nc_inq_grps(groups[g], nullptr, groups.data() + groups.size() - count));
    check(nc_inq_nvars(groups[g], &count));
    for (int id = 0; id < count; ++id) {
      const Variable variable = describe(groups[g], id);
      const bool numeric = variable.type != NC_CHAR && variable.type < NC_STRING;
      (numeric ? variables_ : texts_).push_back(variable);
      if (numeric) ++uses[variable.name];
    }
  }
  double data_bytes = 0;
  for (Variable& variable : variables_) {
    data_bytes += variable.size() * nctypelen(variable.type);
    std::array<char, NC_MAX_NAME + 1> group{};
    check(nc_inq_grpname(variable.group, group.data()));
    if (!variable.in_root && uses[variable.name] > 1)
      variable.name = fmt::format("{}.{}", group.data(), variable.name);
  }
  int format = 0;
  check(nc_inq_format(id_, &format));
  // The library reads zeros past the end of a classic file.
  const bool classic = format != NC_FORMAT_NETCDF4 && format != NC_FORMAT_NETCDF4_CLASSIC;
  if (classic && data_bytes > static_cast<double>(std::filesystem::file_size(file)))
    refuse(source_, "is cut short: it is smaller than its variables");
}

const NetcdfVariable* NetcdfFile::find(const std::string& name, bool any_type) const {
  const auto number = std::ranges::find(variables_, name, &Variable::name),
             text = std::ranges::find(texts_, name, &Variable::name);
  return number != variables_.end()         ? &*number
         : any_type && text != texts_.end() ? &*text
                                            : nullptr;
}

std::vector<std::string> NetcdfVariable::names(const std::string& key) const {
  const std::string list = text(key);
  const FieldViews words = fields_of(list, ' ');
  return {words.begin(), words.end()};
}

std::vector<double> NetcdfFile::read(const Variable& variable,
                                     const std::vector<std::size_t>& start,
                                     const std::vector<std::size_t>& count, double missing,
                                     const Encoding* given) const {
  const Encoding code = given != nullptr ? *given : encoding(variable);
  std::vector<double> values(std::accumulate(count.begin(), count.end(), 1UL, std::multiplies()));
  const std::scoped_lock alone(library_);
  check(nc_get_vara_double(variable.group, variable.id, start.data(), count.data(), values.data()));
  for (double& value : values) {
    value = code.with_sign(value);
    value = code.is_missing(value) ? missing : value * code.scale + code.offset;
  }
  return values;
}

void NetcdfFile::expect_sweeps(const Variable& variable, std::size_t dimension) const {
  const std::scoped_lock alone(library_);
  int storage = NC_CONTIGUOUS;
  std::vector<std::size_t> chunk(variable.shape.size());
  if (nc_inq_var_chunking(variable.group, variable.id, &storage, chunk.data()) != NC_NOERR ||
      storage != NC_CHUNKED)
    return;
  std::size_t bytes = 0;
  check(nc_inq_type(id_, variable.type, nullptr, &bytes));
  for (const std::size_t length : chunk) bytes *= length;
  constexpr std::size_t most_bytes = std::size_t{256} << 20;  // but one chunk is read whole anyway
  const std::size_t chunks = 2 * (variable.shape[dimension] / chunk[dimension] + 1);
  check(nc_set_var_chunk_cache(variable.group, variable.id,
                               std::max(bytes, std::min(chunks * bytes, most_bytes)),
                               10 * chunks + 1, 0));
}

}  // namespace shoal::verification
