#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <optional>

#include "reports/fields/formats.hpp"
#include "reports/files.hpp"
#include "reports/text.hpp"

namespace shoal::reports {
namespace {

void append_exactly(std::string& line, double value, char separator) {
  std::array<char, 32> digits;
  char* first = digits.data();
  line.append(
      first,
      std::to_chars(first, first + digits.size(), value, std::chars_format::general, 17).ptr);
  line += separator;
}

std::vector<std::string> centre_fields(const std::vector<double>& edges) {
  std::vector<std::string> fields;
  for (const double centre : centres_of(edges)) append_exactly(fields.emplace_back(), centre, ',');
  return fields;
}

class CsvWriter final : public FieldWriter {
 public:
  CsvWriter(std::filesystem::path folder, const FieldLayout& layout)
      : folder_(std::move(folder)),
        x_(centre_fields(layout.x_edges)),
        y_(centre_fields(layout.y_edges)) {
    for (const auto& map : layout.maps) {
      PendingFile& file =
          maps_.try_emplace(map.name, folder_ / (file_stem(map.name) + ".csv")).first->second;
      file.write("x,y," + csv_text(map.name) + "\n");
    }
  }

  void begin(double time) override {
    if (snapshot_) commit_snapshot(fmt::format("fields-{:04}.csv", count_++));
    time_ = time;
    snapshot_.emplace(folder_ / "fields.csv").write("x,y,z,h,u,v\n");
  }

  void write(const Strip& strip) override {
    for (std::size_t k = 0; k < strip.h.size(); ++k) {
      if (!strip.solid.empty() && strip.solid[k] != 0) continue;
      start_line(strip.first_row, k);
      for (const double value : {strip.z[k], strip.h[k], strip.u[k]})
        append_exactly(line_, value, ',');
      append_exactly(line_, strip.v[k], '\n');
      if (snapshot_) snapshot_->write(line_);
    }
  }

  void write_map(const std::string& name, int first_row,
                 const std::vector<double>& values) override {
    PendingFile& file = maps_.at(name);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (std::isnan(values[k])) continue;
      start_line(first_row, k);
      append_exactly(line_, values[k], '\n');
      file.write(line_);
    }
  }

  void finish() override {
    commit_snapshot("fields.csv");
    for (auto& map : maps_) map.second.commit();
    // An earlier run's list would give the new fields.csv a wrong time.
    const auto list = folder_ / "snapshots.csv";
    if (count_ > 0 || std::filesystem::exists(list)) write_file(list, list_);
  }

 private:
  void start_line(int first_row, std::size_t k) {
    line_.assign(x_[k % x_.size()]).append(y_[static_cast<std::size_t>(first_row) + k / x_.size()]);
  }

  void commit_snapshot(const std::string& name) {
    if (snapshot_) snapshot_->commit_as(folder_ / name);
    list_ += fmt::format("{},{}\n", time_, name);
  }

  std::filesystem::path folder_;
  std::vector<std::string> x_, y_;
  std::optional<PendingFile> snapshot_;
  std::map<std::string, PendingFile> maps_;
  std::string line_, list_ = "time,file\n";
  double time_ = 0;
  int count_ = 0;
};

}  // namespace

std::unique_ptr<FieldWriter> csv_writer(const std::filesystem::path& folder,
                                        const FieldLayout& layout) {
  return std::make_unique<CsvWriter>(folder, layout);
}

}  // namespace shoal::reports
