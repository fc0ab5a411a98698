#include "reports/fields/fields.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "reports/fields/formats.hpp"

namespace shoal::reports {
namespace {

void require_of_strips(bool holds, const char* rule) {
  if (!holds) throw std::logic_error(std::string("field file: ") + rule);
}

// Lets through only a whole, ordered sequence of strips, so that the formats need not check.
class CheckedWriter final : public FieldWriter {
 public:
  CheckedWriter(std::unique_ptr<FieldWriter> format, const FieldLayout& layout)
      : format_(std::move(format)),
        nx_(std::ssize(layout.x_edges) - 1),
        ny_(std::ssize(layout.y_edges) - 1),
        staggered_(layout.staggered) {
    for (const auto& map : layout.maps) next_map_row_[map.name] = 0;
  }

  void begin(double time) override {
    require_of_strips(!begun_ || next_row_ == ny_, "a snapshot lacks rows");
    require_of_strips(!begun_ || time > time_, "times must increase");
    begun_ = true;
    time_ = time;
    next_row_ = 0;
    format_->begin(time);
  }

  void write(const Strip& strip) override {
    const auto cells = nx_ * strip.rows;
    require_of_strips(
        begun_ && strip.first_row == next_row_ && strip.rows > 0 && next_row_ + strip.rows <= ny_,
        "a strip is out of order");
    for (const auto* values : {&strip.z, &strip.h, &strip.u, &strip.v}) {
      require_of_strips(std::ssize(*values) == cells, "a strip needs a value for each cell");
    }
    require_of_strips(strip.solid.empty() || std::ssize(strip.solid) == cells,
                      "a strip's solid cells have the wrong size");
    require_of_strips(!staggered_ || (std::ssize(strip.u_face) == cells + strip.rows &&
                                      std::ssize(strip.v_face) == cells + nx_),
                      "a strip needs a value for each face");
    next_row_ += strip.rows;
    format_->write(strip);
  }

  void write_map(const std::string& name, int first_row,
                 const std::vector<double>& values) override {
    require_of_strips(next_map_row_.contains(name), "a map is not in the layout");
    auto& next = next_map_row_[name];
    const auto rows = std::ssize(values) / nx_;
    require_of_strips(first_row == next && rows * nx_ == std::ssize(values) && next + rows <= ny_,
                      "a map's rows are out of order or not whole");
    next += rows;
    format_->write_map(name, first_row, values);
  }

  void finish() override {
    require_of_strips(begun_ && next_row_ == ny_, "a snapshot lacks rows");
    for (const auto& map : next_map_row_) require_of_strips(map.second == ny_, "a map lacks rows");
    begun_ = false;
    format_->finish();
  }

 private:
  std::unique_ptr<FieldWriter> format_;
  std::ptrdiff_t nx_, ny_, next_row_ = 0;
  bool staggered_, begun_ = false;
  double time_ = 0;
  std::map<std::string, std::ptrdiff_t> next_map_row_;
};

}  // namespace

std::vector<double> centres_of(const std::vector<double>& edges) {
  std::vector<double> centres(edges.size() - 1);
  std::transform(edges.begin() + 1, edges.end(), edges.begin(), centres.begin(),
                 [](double after, double before) { return (before + after) / 2; });
  return centres;
}

std::unique_ptr<FieldWriter> field_writer(FieldFormat format, const std::filesystem::path& folder,
                                          const FieldLayout& layout) {
  require_of_strips(layout.x_edges.size() > 1 && layout.y_edges.size() > 1, "the grid is empty");
  const auto make = format == FieldFormat::netcdf ? netcdf_writer : csv_writer;
  return std::make_unique<CheckedWriter>(make(folder, layout), layout);
}

}  // namespace shoal::reports
