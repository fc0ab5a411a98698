// What the tests of reports/ share.
#pragma once

#include <sys/resource.h>

#include <catch2/catch.hpp>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>

#include "reports/fields/fields.hpp"
#include "reports/files.hpp"
#include "reports/record/convergence.hpp"

namespace shoal::reports::testing {

struct Folder {
  std::filesystem::path path;
  Folder() {
    std::string name = std::filesystem::temp_directory_path() / "shoal-reports-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("no temporary folder");
    path = name;
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() { std::filesystem::remove_all(path); }

  std::string read(const std::string& name) const { return read_file(path / name); }
  auto entries() const { return std::distance(std::filesystem::directory_iterator(path), {}); }
  void check_in_python(const std::string& script) const {
    write_file(path / "check.py", script);
    const auto command = "cd '" + path.string() + "' && " SHOAL_PYTHON " check.py 2> check.err";
    const int status = std::system(command.c_str());
    INFO(read("check.err"));
    CHECK(status == 0);
  }
};

// Writes past `bytes` fail as they do on a full disk.
class FullDisk {
 public:
  explicit FullDisk(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &earlier_);
    const rlimit limit = {bytes, earlier_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FullDisk() {
    setrlimit(RLIMIT_FSIZE, &earlier_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  rlimit earlier_ = {};
  void (*handler_)(int);
};

template <class Action>
bool fails_on_full_disk(rlim_t bytes, const Action& action) {
  const FullDisk disk(bytes);
  try {
    action();
  } catch (const std::runtime_error&) {
    return true;
  }
  return false;
}

// 2 x 3 cells, of which (1, 1) is solid. A value's digits are its time, row and column.
inline void write_sample_fields(FieldFormat format, const Folder& folder) {
  const auto writer = field_writer(format, folder.path,
                                   {{0, 1, 4},
                                    {0, 2, 4, 6},
                                    "wave",
                                    "robust",
                                    "shoal",
                                    "shoal run",
                                    true,
                                    {{"max_depth", "most", "m"}}});
  for (const int time : {0, 1}) {
    writer->begin(time);
    for (const auto& [first, rows] : {std::pair(0, 2), std::pair(2, 1)}) {
      const auto block = [time, first = first](int count, int columns, double plus) {
        std::vector<double> values;
        for (int j = first; j < first + count; ++j) {
          for (int i = 0; i < columns; ++i) values.push_back(100 * time + 10 * j + i + plus);
        }
        return values;
      };
      writer->write({first, rows, block(rows, 2, -100 * time), block(rows, 2, 0.1),
                     block(rows, 2, 0.25), block(rows, 2, 0.5),
                     first == 0 ? std::vector<char>{0, 0, 0, 1} : std::vector<char>(),
                     block(rows, 3, 0), block(rows + 1, 2, 0)});
    }
  }
  writer->write_map("max_depth", 0, {1, 2, 3, std::nan("")});
  writer->write_map("max_depth", 2, {5, 6});
  writer->finish();
}

// Sets PATH for as long as it lives.
class SearchPath {
 public:
  explicit SearchPath(const std::string& path) {
    if (const char* earlier = std::getenv("PATH")) earlier_ = earlier;
    setenv("PATH", path.c_str(), 1);
  }
  ~SearchPath() { setenv("PATH", earlier_.c_str(), 1); }

 private:
  std::string earlier_ = "/usr/bin:/bin";
};

// 0 in the south-west, `top` in the north-east, and a solid pixel in the south-east.
inline Figure sample_map(float top = 4) {
  Figure map;
  map.name = map.title = "map";
  map.image = Image{3, 2, {0, 3}, {0, 2}, {0, top / 4, NAN, top / 2, top / 2, top}};
  return map;
}

// Has every kind of member.
inline Report sample_report() {
  Report report;
  report.title = "Sample";
  report.provenance = {"1.2.3", "abc", "GNU", "AVX2", 2, 3, "shoal run 'a b'", "2030-01-01"};
  report.notes = {"A note."};
  for (const int n : {10, 20}) {
    report.runs.push_back({"wave",
                           "robust",
                           {n, 1},
                           0.1,
                           7,
                           0.5,
                           0.25,
                           3,
                           {1, 1.5, 0.25, 0.25},
                           {{"h", {1.0 / (n * n), 0.2, 0.3}}},
                           {{"h", 2}},
                           {{"energy", 1.0 / 3}},
                           {{"limiter", "paper"}},
                           ""});
  }
  report.checks = {at_most("wave/volume", 1, 2, "It is kept."),
                   known_within("misprint", 3, 2, 4, "It agrees.", "A digit is wrong.")};
  report.checks[0].expected = 1.5;
  report.checks[0].samples = 12;
  report.checks[0].where = "cell (1, 2)";
  report.checks[0].arithmetic = "rational";
  add_convergence(report);
  report.figures.push_back(sample_map());
  report.figures.back().relief = Image{3, 2, {0, 3}, {0, 2}, {1, 2, 4, 1, 2, 3}};
  report.figures.back().places = {{"quay", 1, 1}};
  return report;
}

}  // namespace shoal::reports::testing
