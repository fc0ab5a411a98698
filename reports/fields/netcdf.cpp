// fields.nc, after the CF conventions 1.8. The classic format needs no HDF5 in the reader, and
// takes strips in any size without a chunk cache.
#include <fmt/format.h>
#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <stdexcept>
#include <utility>

#include "reports/fields/formats.hpp"
#include "reports/files.hpp"
#include "reports/text.hpp"

namespace shoal::reports {
namespace {

constexpr double netcdf_fill = NC_FILL_DOUBLE;
constexpr std::size_t strips_per_saving = 16;  // some 50 MB

// Closes the dataset on the way out, also when a constructor throws.
struct OpenDataset {
  int id = -1;
  OpenDataset() = default;
  OpenDataset(const OpenDataset&) = delete;
  OpenDataset& operator=(const OpenDataset&) = delete;
  ~OpenDataset() {
    if (id >= 0) nc_abort(id);
  }
};

class NetcdfWriter final : public FieldWriter {
 public:
  NetcdfWriter(const std::filesystem::path& folder, const FieldLayout& layout)
      : target_(folder / "fields.nc"),
        pending_(target_),
        nx_(layout.x_edges.size() - 1),
        staggered_(layout.staggered),
        mapped_(!layout.mapping.wkt.empty()) {
    // Format CDF-2 holds 4 GiB of a variable at one time. CDF-5, which fewer tools read, holds
    // more.
    const bool huge = 8 * layout.x_edges.size() * layout.y_edges.size() >= 0xFFFFFFFCU;
    std::size_t buffer_bytes = 65536;
    const auto path = std::filesystem::canonical(pending_.path());  // never taken for a URL
    int id = -1;
    succeed(
        nc__create(path.c_str(), huge ? NC_64BIT_DATA : NC_64BIT_OFFSET, 0, &buffer_bytes, &id));
    file_.id = id;
    succeed(nc_set_fill(id, NC_NOFILL, nullptr));
    define(layout);
    succeed(nc_enddef(id));
    put_axis("x", layout.x_edges);
    put_axis("y", layout.y_edges);
    if (const int nothing = 0; mapped_) succeed(nc_put_var_int(id, variables_.at("crs"), &nothing));
  }

  void begin(double time) override {
    snapshot_ = snapshots_++;
    succeed(nc_put_var1_double(file_.id, variables_.at("time"), &snapshot_, &time));
  }

  void write(const Strip& strip) override {
    const auto masked = [&](const std::vector<double>& values) -> const std::vector<double>& {
      if (strip.solid.empty()) return values;
      masked_.resize(values.size());
      std::ranges::transform(values, strip.solid, masked_.begin(), [](double value, char solid) {
        return solid != 0 ? netcdf_fill : value;
      });
      return masked_;
    };
    if (snapshot_ == 0) put_rows("z", false, strip.first_row, nx_, masked(strip.z));
    put_rows("h", true, strip.first_row, nx_, masked(strip.h));
    put_rows("u", true, strip.first_row, nx_, masked(strip.u));
    put_rows("v", true, strip.first_row, nx_, masked(strip.v));
    if (++strips_ % strips_per_saving == 0) pending_.start_saving();
    if (!staggered_) return;
    put_rows("u_face", true, strip.first_row, nx_ + 1, strip.u_face);
    put_rows("v_face", true, strip.first_row, nx_, strip.v_face);
  }

  void write_map(const std::string& name, int first_row,
                 const std::vector<double>& values) override {
    std::vector<double> filled = values;
    for (double& value : filled) value = std::isnan(value) ? netcdf_fill : value;
    put_rows(name, false, first_row, nx_, filled);
  }

  void finish() override {
    succeed(nc_sync(file_.id));
    succeed(nc_close(std::exchange(file_.id, -1)));
    pending_.commit();
  }

 private:
  using Attributes = std::vector<std::pair<const char*, std::string>>;

  void succeed(int status) const {
    if (status == NC_NOERR) return;
    throw std::runtime_error(
        fmt::format("cannot write '{}': {}", target_.string(), nc_strerror(status)));
  }

  int dimension(const std::string& name, std::size_t length) const {
    int id = 0;
    succeed(nc_def_dim(file_.id, name.c_str(), length, &id));
    return id;
  }

  void describe(int variable, const Attributes& attributes) const {
    for (const auto& [name, given] : attributes) {
      const std::string text = printable(given);
      if (!text.empty())
        succeed(nc_put_att_text(file_.id, variable, name, text.size(), text.data()));
    }
  }

  void variable(const std::string& name, const std::vector<int>& dimensions,
                const Attributes& attributes, bool masked = false) {
    int& id = variables_[name];
    succeed(nc_def_var(file_.id, name.c_str(), NC_DOUBLE, static_cast<int>(dimensions.size()),
                       dimensions.data(), &id));
    describe(id, attributes);
    if (mapped_ && dimensions.size() > 1 && !attributes.empty())
      describe(id, {{"grid_mapping", "crs"}});
    if (masked) succeed(nc_put_att_double(file_.id, id, "_FillValue", NC_DOUBLE, 1, &netcdf_fill));
  }

  void define_mapping(const GridMapping& mapping) {
    int& id = variables_["crs"];
    succeed(nc_def_var(file_.id, "crs", NC_INT, 0, nullptr, &id));
    describe(id, {{"grid_mapping_name", mapping.name},
                  {"crs_wkt", mapping.wkt},
                  {"spatial_ref", mapping.wkt}});
    for (const auto& [name, values] : mapping.parameters)
      succeed(
          nc_put_att_double(file_.id, id, name.c_str(), NC_DOUBLE, values.size(), values.data()));
  }

  // Returns the dimensions of the centres and of the faces. They have no `axis`: VTK would take X
  // and Y for longitude and latitude.
  std::array<int, 2> define_axis(const std::string& name, std::size_t edges, int ends) {
    const std::string standard_name = "projection_" + name + "_coordinate";
    const int centres = dimension(name, edges - 1);
    variable(name, {centres},
             {{"long_name", name + " of the cell's centre"},
              {"units", "m"},
              {"standard_name", standard_name},
              {"bounds", name + "_bounds"}});
    variable(name + "_bounds", {centres, ends}, {});
    if (!staggered_) return {centres, -1};
    const int faces = dimension(name + "_face", edges);
    variable(
        name + "_face", {faces},
        {{"long_name", name + " of the face"}, {"units", "m"}, {"standard_name", standard_name}});
    return {centres, faces};
  }

  void define(const FieldLayout& layout) {
    describe(NC_GLOBAL, {{"Conventions", "CF-1.8"},
                         {"title", "Shallow water fields: " + layout.case_name},
                         {"source", layout.source},
                         {"history", layout.command},
                         {"case", layout.case_name},
                         {"scheme", layout.scheme}});
    succeed(nc_put_att_int(file_.id, NC_GLOBAL, "shoal_format", NC_INT, 1, &field_format));

    const int time = dimension("time", NC_UNLIMITED), ends = dimension("ends", 2);
    // What CF calls a time needs a date. Without one, readers leave it in seconds.
    const bool dated = !layout.start.empty();
    variable("time", {time},
             {{"long_name", "time since the start"},
              {"standard_name", dated ? "time" : ""},
              {"units", dated ? "seconds since " + layout.start : "s"},
              {"calendar", dated ? "proleptic_gregorian" : ""},
              {"axis", "T"}});
    const auto [y, y_face] = define_axis("y", layout.y_edges.size(), ends);
    const auto [x, x_face] = define_axis("x", layout.x_edges.size(), ends);
    const auto velocity = [](const std::string& along, const std::string& place) -> Attributes {
      return {{"long_name", "velocity along " + along + " at the " + place},
              {"units", "m s-1"},
              {"standard_name", "barotropic_sea_water_" + along + "_velocity"}};
    };
    variable("z", {y, x}, {{"long_name", "bed elevation"}, {"units", "m"}}, true);
    variable("h", {time, y, x},
             {{"long_name", "water depth"},
              {"units", "m"},
              {"standard_name", "sea_floor_depth_below_sea_surface"}},
             true);
    variable("u", {time, y, x}, velocity("x", "cell's centre"), true);
    variable("v", {time, y, x}, velocity("y", "cell's centre"), true);
    if (staggered_) {
      variable("u_face", {time, y, x_face}, velocity("x", "face"));
      variable("v_face", {time, y_face, x}, velocity("y", "face"));
    }
    for (const auto& map : layout.maps) {
      variable(map.name, {y, x}, {{"long_name", map.long_name}, {"units", map.units}}, true);
    }
    if (mapped_) define_mapping(layout.mapping);
  }

  void put_axis(const std::string& name, const std::vector<double>& edges) const {
    std::vector<double> bounds;
    for (std::size_t k = 1; k < edges.size(); ++k)
      bounds.insert(bounds.end(), {edges[k - 1], edges[k]});
    succeed(nc_put_var_double(file_.id, variables_.at(name), centres_of(edges).data()));
    succeed(nc_put_var_double(file_.id, variables_.at(name + "_bounds"), bounds.data()));
    if (staggered_)
      succeed(nc_put_var_double(file_.id, variables_.at(name + "_face"), edges.data()));
  }

  void put_rows(const std::string& name, bool timed, int first_row, std::size_t columns,
                const std::vector<double>& values) const {
    const std::array<std::size_t, 3> start = {snapshot_, static_cast<std::size_t>(first_row), 0};
    const std::array<std::size_t, 3> count = {1, values.size() / columns, columns};
    const std::size_t first = timed ? 0 : 1;
    succeed(nc_put_vara_double(file_.id, variables_.at(name), &start[first], &count[first],
                               values.data()));
  }

  std::scoped_lock<std::recursive_mutex> alone_{netcdf_library};
  std::filesystem::path target_;
  PendingFile pending_;
  OpenDataset file_;
  std::size_t nx_, snapshot_ = 0, snapshots_ = 0, strips_ = 0;
  bool staggered_, mapped_;
  std::map<std::string, int> variables_;
  std::vector<double> masked_;
};

}  // namespace

std::unique_ptr<FieldWriter> netcdf_writer(const std::filesystem::path& folder,
                                           const FieldLayout& layout) {
  return std::make_unique<NetcdfWriter>(folder, layout);
}

}  // namespace shoal::reports
