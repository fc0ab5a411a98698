#include "verification/simulation/checkpoints/checkpoint.hpp"

#include <fmt/format.h>

#include <array>
#include <fstream>
#include <nlohmann/json.hpp>

#include "reports/files.hpp"
#include "reports/record/document.hpp"
#include "reports/record/json.hpp"
#include "verification/simulation/checkpoints/bytes.hpp"
#include "verification/support/collective.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

constexpr std::string_view checkpoint_signature = "shoal checkpoint ";
constexpr int checksum_bytes = 8;  // as a double, like the cells

[[noreturn]] void refuse_checkpoint(const std::filesystem::path& file, const std::string& fault) {
  throw std::runtime_error(fmt::format("cannot resume: {} {}", file.string(), fault));
}

int extras_per_cell(Block block, std::size_t values) {
  return static_cast<int>(static_cast<std::int64_t>(values) / (block.i1 - block.i0) /
                          (block.j1 - block.j0));
}

std::string checkpoint_header(const Checkpoint& checkpoint) {
  reports::Report runs;
  runs.runs = checkpoint.runs;
  const Totals& totals = checkpoint.totals;
  const JournalMark& mark = checkpoint.journal;
  const reports::Json header{
      {"format", checkpoint_format},
      {"identity", checkpoint.identity},
      {"time", totals.time},
      {"steps", totals.steps},
      {"min_depth", reports::json_number(totals.min_depth)},
      {"max_speed", reports::json_number(totals.max_speed)},
      {"volume", reports::json_number(totals.volume)},
      {"inflow", reports::json_number(totals.inflow)},
      {"floor_volume", reports::json_number(totals.floor_volume)},
      {"outflow", reports::json_number(totals.outflow)},
      {"sources", reports::json_number(totals.sources)},
      {"withdrawn", reports::json_number(totals.withdrawn)},
      {"side_velocities", totals.side_velocities},
      {"journal", {{"name", mark.name}, {"length", mark.length}, {"checksum", mark.checksum}}},
      {"memos", checkpoint.memos},
      {"report", reports::json_of(runs)}};
  return fmt::format("{}{}\n{}\n", checkpoint_signature, checkpoint_format,
                     header.dump(-1, ' ', false, reports::Json::error_handler_t::replace));
}

void verify_checkpoint(const std::filesystem::path& file) {
  std::ifstream in(file, std::ios::binary);
  if (!in || !is_regular_file(file)) refuse_checkpoint(file, "cannot be read");
  std::string signature(checkpoint_signature.size(), ' ');
  int format = 0;
  in.read(signature.data(), std::ssize(signature)) >> format;
  if (signature != checkpoint_signature || format < 1) {
    refuse_checkpoint(file, "is damaged, or is not a checkpoint");
  }
  if (format > checkpoint_format) {
    refuse_checkpoint(
        file, fmt::format("has format {}, but this shoal reads up to {}: use a newer one", format,
                          checkpoint_format));
  }
  const auto checksum =
      checksum_of(in, static_cast<std::int64_t>(file_size(file)) - checksum_bytes);
  double stored = -1;
  if (!checksum || !read_values(in, {&stored, 1}) || stored != *checksum) {
    refuse_checkpoint(file, "is damaged: its checksum does not match");
  }
}

// Leaves `in` at the first cell.
std::string header_line(std::istream& in, const std::filesystem::path& file) {
  std::string line;
  if (!std::getline(std::getline(in, line), line)) {
    refuse_checkpoint(file, "cannot be read by every rank; put " + option_name("out") +
                                " on a shared file system");
  }
  return line;
}

}  // namespace

void write_checkpoint(const std::filesystem::path& file, const Checkpoint& checkpoint,
                      const Solver& solver, std::span<const double> extra, Communicator* comm) {
  std::optional<reports::PendingFile> out;
  std::uint32_t checksum = 0;
  const auto write = [&](std::string_view bytes) {
    out->write(bytes);
    checksum = extend_checksum(checksum, bytes);
  };
  if (is_root(comm)) {
    out.emplace(file);
    write(checkpoint_header(checkpoint));
  }
  const int extras = extras_per_cell(solver.block(), extra.size());
  const Block block = solver.block();
  gather_rows(
      solver.grid(), comm, 3 + extras,
      [&](int j, double* values) {
        const Row row = solver.row(j);
        for (int i = block.i0; i < block.i1; ++i) {
          const auto k = static_cast<std::size_t>(i - block.i0);
          values =
              std::ranges::copy(std::array{row.depth[k], row.u[k], row.v_south[k]}, values).out;
          for (int n = 0; n < extras; ++n) *values++ = extra[extra_index(block, n, i, j)];
        }
      },
      [&](int, std::span<const double> row) { write(bytes_of(row)); });
  if (!out) return;
  out->write(bytes_of(std::array<double, 1>{static_cast<double>(checksum)}));
  out->commit();
}

Checkpoint read_checkpoint(const std::filesystem::path& file, Communicator* comm) {
  if (is_root(comm)) verify_checkpoint(file);
  wait_for_all(comm);
  std::ifstream in(file, std::ios::binary);
  const reports::Node header =
      reports::parse_document(header_line(in, file), file, "checkpoint", checkpoint_format);
  const reports::Node mark = header["journal"];
  Checkpoint checkpoint;
  for (const auto& [name, value] : header.members("identity"))
    checkpoint.identity[name] = value.text();
  for (const auto& [name, value] : header.members("memos")) checkpoint.memos[name] = value.text();
  checkpoint.format = header["format"].integer();
  checkpoint.runs = reports::parse_report(header["report"].text(), file).runs;
  if (checkpoint.runs.empty()) refuse_checkpoint(file, "is damaged: it holds no run");
  checkpoint.totals = {.time = header["time"].any_number(),
                       .steps = header["steps"].count(),
                       .min_depth = header["min_depth"].any_number(),
                       .max_speed = header["max_speed"].any_number(),
                       .volume = header["volume"].any_number(),
                       .inflow = header["inflow"].any_number(),
                       .floor_volume = header["floor_volume"].any_number()};
  for (const auto& [key, total] : {std::pair("outflow", &Totals::outflow),
                                   {"sources", &Totals::sources},
                                   {"withdrawn", &Totals::withdrawn}}) {
    if (const auto value = header.find(key)) checkpoint.totals.*total = value->any_number();
  }
  for (const reports::Node& value : header.items("side_velocities"))
    checkpoint.totals.side_velocities.push_back(value.any_number());
  checkpoint.journal = {mark["name"].text(), mark["length"].count(),
                        static_cast<std::uint32_t>(mark["checksum"].count(0, UINT32_MAX))};
  return checkpoint;
}

void restore_cells(const std::filesystem::path& file, const Checkpoint& checkpoint, Solver& solver,
                   std::span<double> extra) {
  std::ifstream in(file, std::ios::binary);
  header_line(in, file);
  const Block block = solver.block();
  const bool of_run =
      checkpoint.identity.contains("command") && checkpoint.identity.at("command") == "run";
  const int extras = extras_per_cell(block, extra.size());
  const int most = checkpoint.format > 2 ? extras : !of_run ? 0 : checkpoint.format == 1 ? 2 : 5;
  const int stored = std::min(extras, most), width = 3 + stored;
  const std::streamoff start = in.tellg(), cell_bytes = 8 * width, nx = solver.grid().x.cells();
  const std::streamoff length = start + nx * solver.grid().y.cells() * cell_bytes + checksum_bytes;
  if (static_cast<std::streamoff>(file_size(file)) != length) {
    refuse_checkpoint(file, "is damaged: its length does not fit the mesh");
  }
  std::vector<double> row(static_cast<std::size_t>((block.i1 - block.i0) * width));
  solver.restore(checkpoint.totals, [&](int i, int j) {
    if (i == block.i0 && !read_values(in.seekg(start + (j * nx + i) * cell_bytes), row)) {
      refuse_checkpoint(file, "cannot be read");
    }
    const double* cell = row.data() + (i - block.i0) * width;
    for (int n = 0; n < stored; ++n) extra[extra_index(block, n, i, j)] = cell[3 + n];
    return State{cell[0], cell[1], cell[2]};
  });
}

}  // namespace shoal::verification
