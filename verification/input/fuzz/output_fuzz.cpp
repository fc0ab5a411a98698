// libFuzzer target: any bytes are either read as another solver's output or refused in one line.
// See scripts/fuzz. NetCDF and TIFF files, which their libraries parse, are left out.
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <stdexcept>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/gauge_series.hpp"
#include "verification/input/outputs/tests/output_files.hpp"
#include "verification/input/text.hpp"

namespace {

using namespace shoal::verification;

std::filesystem::path scratch;

void require(bool holds) {
  if (!holds) std::abort();
}

void write(const std::filesystem::path& file, std::string_view bytes) {
  std::filesystem::remove(file);
  if (!bytes.empty()) std::ofstream(file, std::ios::binary) << bytes;
}

void read_any(const std::filesystem::path& file, const SampleRequest& request) {
  if (const auto series = read_gauge_series(file)) {
    require(std::ranges::is_sorted(series->time));
    for (const auto& column : series->columns) require(column.values.size() == series->time.size());
    return;
  }
  const Samples samples = read_samples(file, request);
  require(samples.has(Role::x) || samples.matrix[0] * samples.matrix[1] == samples.size());
  for (const auto& values : samples.values.values)
    require(values.empty() || values.size() == samples.size());
  for (const Role role : {Role::x, Role::y}) {
    for (const double position : samples.values[role]) require(std::isfinite(position));
  }
  require(mean_rounding(samples.values[Role::depth]) >= 0);
}

}  // namespace

// The first argument is the corpus, which receives a seed in each format.
extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
  scratch = std::filesystem::temp_directory_path() / fmt::format("shoal-fuzz-{}", getpid());
  create_directories(scratch);
  std::atexit([] { remove_all(scratch); });
  if (*count < 2 || !std::filesystem::is_directory((*words)[1])) return 0;
  auto seeds = testing::output_files();
  seeds["matrix"] = "1,2,3,4,5,6,7,8\n1,2,3,4,5,6,7,8\n";
  seeds["blocks"] = "# x y h\n# time : 0 seconds\n0.5 0.5 1\n# time : 3 seconds\n0.5 0.5 2\n";
  seeds["gauge"] = "# gauge_id= 7 location=( 1 2 )\n# level, time, q[ 1], eta\n1 0 9 1\n2 1 9 2\n";
  seeds["tabs"] = "1\t2\t3\t4\t5\t6\t7\t8\t\n1\t2\t3\t4\t5\t6\t7\t8\t\n";
  seeds["flat-gauge"] =
      "# gauge_id= 7 location=( 1 )\n# Columns: level time h eta\n1 0 9 1\n2 1 9 2\n";
  seeds["strips"] =
      "# vtk DataFile\n\nASCII\nPOINTS 5 float\n0 0 0 0 1 0 1 0 0 1 1 0 2 0 0\n"
      "TRIANGLE_STRIPS 1 6\n5 0 1 2 3 4\nPOINT_DATA 5\nSCALARS h int\n1 2 3 4 5\n"
      "SCALARS vtkGhostType char\n0 0 0 0 2\nVECTORS U int\n" +
      testing::spelled(testing::Doubles(15));
  seeds["strings"] =
      "# vtk DataFile\n\nBINARY\nDIMENSIONS 2 2 1\nCELL_DATA 1\nFIELD f 3\n"
      "a 1 1 string\n\xC2no\nb 1 1 bit\n\1\nh 1 1 vtktypeint8\n\1\n";
  seeds["frame"] = testing::claw_patch(1, 1, 1, 0, 1) +
                   "\f3 time\n1 meqn\n1 ngrids\n0 naux\n2 ndim\n1 nghost\n\f" +
                   testing::packed<float>(testing::Doubles(9, 1));
  for (const auto& [name, bytes] : seeds) write(std::filesystem::path((*words)[1]) / name, bytes);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  for (const char* magic : {"CDF", "\x89HDF", "II", "MM"}) {
    if (bytes.starts_with(magic)) return 0;
  }
  // Form feeds part the three files of a frame of Clawpack.
  std::string_view rest = bytes;
  for (const char* name : {"fort.q0001", "fort.t0001", "fort.b0001"}) {
    const std::size_t end =
        bytes.find("grid_number") < 20 ? std::min(rest.find('\f'), rest.size()) : rest.size();
    write(scratch / name, rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  SampleRequest request{3,
                        size % 7 == 0   ? "x,y,h"
                        : size % 7 == 1 ? "h=1,u=2"
                                        : "",
                        {},
                        size % 4 == 0};
  if (size % 5 == 0) request.rows = static_cast<RowOrder>(size % 3);
  try {
    read_any(scratch / "fort.q0001", request);
  } catch (const std::runtime_error& refusal) {
    const std::string message = refusal.what();
    require(message.starts_with(scratch.string()) && message == printable(message));
  }
  return 0;
}
