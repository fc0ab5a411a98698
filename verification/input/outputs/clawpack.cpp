// A frame of Clawpack or GeoClaw. fort.qNNNN describes the patches, and holds their values unless
// fort.bNNNN does. fort.tNNNN has the time and the counts. Any of the three may be named.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/scanner.hpp"
#include "verification/input/tables/table_syntax.hpp"

namespace shoal::verification {
namespace {

constexpr std::size_t max_claw_patches = 50'000, max_claw_equations = 100;

struct ClawPatch {
  double level = 0;
  bool flat = false;  // of one dimension
  std::array<std::size_t, 2> size = {1, 1};
  std::array<double, 2> low = {}, step = {1, 1};
  std::vector<double> values = {};  // x fastest, with the equations of a cell together

  double position(std::size_t axis, std::size_t k, double part = 0) const {
    return low[axis] + (static_cast<double>(k) + part) * step[axis];
  }
};

// The frame's file with this letter, if it is there.
std::optional<std::filesystem::path> frame_file(std::filesystem::path file, char letter) {
  std::string ending = file.extension().string();
  if (ending.size() < 2 || !is_among(ending.substr(1, 1), {"q", "t", "b"}) ||
      !std::all_of(ending.begin() + 2, ending.end(), is_digit))
    return {};
  ending[1] = letter;
  return exists(file.replace_extension(ending)) ? std::optional(file) : std::nullopt;
}

// The name in a first line of "value name"; empty for any other line.
std::string claw_label(std::string_view text) {
  const FieldViews words = fields_of(Scanner(text).line(), ' ');
  return words.size() == 2 && !parse_number(words[1]) ? lower_case(words[1]) : "";
}

bool starts_patch(std::string_view text) {
  return is_among(claw_label(text), {"grid_number", "patch_number"});
}

ClawPatch read_patch_header(Scanner& in) {
  std::map<std::string, double> header;
  do {
    const std::string_view line = in.line();
    if (header.empty() && !starts_patch(line))
      in.refuse("a patch should start here, with its grid_number, not with " + in_quotes(line));
    header[claw_label(line)] = in.number(Scanner(line).word());
  } while (!starts_patch(in.rest()) && !claw_label(in.rest()).empty());
  if (header.contains("mz")) in.refuse("the patch has three dimensions");
  ClawPatch patch{header["amr_level"], !header.contains("my")};
  for (std::size_t axis = 0; axis < (patch.flat ? 1U : 2U); ++axis) {
    const std::string name = axis == 0 ? "x" : "y";
    patch.size[axis] = stated_count(header["m" + name], "cells");
    patch.low[axis] = header.contains(name + "low") ? header[name + "low"] : NAN;
    patch.step[axis] = header["d" + name];
    if (patch.size[axis] == 0 || !(patch.step[axis] > 0) ||
        !std::isfinite(patch.position(axis, patch.size[axis])))
      in.refuse(fmt::format("the patch needs m{0}, {0}low and a positive d{0}", name));
  }
  return patch;
}

// Each patch is stored with its layers of ghost cells. The file's size tells the precision.
void read_binary_patches(const std::filesystem::path& file, std::size_t equations,
                         std::size_t ghosts, std::vector<ClawPatch>& patches) {
  const std::string bytes = whole_bytes(file);
  const auto stored = [&](const ClawPatch& patch) {
    return equations * (patch.size[0] + 2 * ghosts) * (patch.flat ? 1 : patch.size[1] + 2 * ghosts);
  };
  std::size_t count = 0;
  for (const ClawPatch& patch : patches) count += stored(patch);
  if (bytes.size() != 8 * count && bytes.size() != 4 * count)
    refuse(file.string(), "has {} bytes for {} numbers; is it cut short, or of another frame?",
           bytes.size(), count);
  Scanner in(bytes);
  for (ClawPatch& patch : patches)
    patch.values = in.numbers(stored(patch), {'f', bytes.size() / count});
}

// The cells whose centres lie under a finer patch.
std::vector<bool> covered_cells(const ClawPatch& patch, const std::vector<ClawPatch>& patches) {
  std::vector<bool> covered(patch.size[0] * patch.size[1]);
  for (const ClawPatch& finer : patches) {
    if (!(finer.level > patch.level)) continue;
    const auto edge = [&](std::size_t axis, std::size_t k) {
      const double cells =
          std::round((finer.position(axis, k) - patch.low[axis]) / patch.step[axis]);
      return static_cast<std::size_t>(
          std::clamp(cells, 0.0, static_cast<double>(patch.size[axis])));
    };
    const std::size_t first = edge(0, 0), last = edge(0, finer.size[0]),
                      top = edge(1, finer.size[1]);
    for (std::size_t j = edge(1, 0); j < top; ++j) {
      for (std::size_t i = first; i < last; ++i) covered[j * patch.size[0] + i] = true;
    }
  }
  return covered;
}

void take_patches(Samples& samples, const std::vector<ClawPatch>& patches, std::size_t equations,
                  std::size_t ghosts, const std::string& columns) {
  const bool flat = patches[0].flat;
  const bool refined = std::ranges::any_of(
      patches, [&](const ClawPatch& patch) { return patch.level != patches[0].level; });
  std::vector<NamedValues> arrays{{"h"}, {"hu"}, {flat ? "eta" : "hv"}, {flat ? "" : "eta"}};
  arrays.resize(equations);
  PolygonMesh mesh;
  for (const ClawPatch& patch : patches) {
    const auto first = mesh.nodes.size(), across = patch.size[0] + 1;
    for (std::size_t k = 0; refined && k < across * (patch.size[1] + 1); ++k)
      mesh.nodes.push_back({patch.position(0, k % across), patch.position(1, k / across)});
    const std::vector<bool> covered = covered_cells(patch, patches);
    for (std::size_t k = 0; k < covered.size(); ++k) {
      if (covered[k]) continue;
      const std::size_t i = k % patch.size[0], j = k / patch.size[0];
      const std::size_t stored =
          (flat ? 0 : j + ghosts) * (patch.size[0] + 2 * ghosts) + ghosts + i;
      for (std::size_t m = 0; m < equations; ++m)
        arrays[m].values.push_back(patch.values[stored * equations + m]);
      if (refined) {
        const auto south = static_cast<std::uint32_t>(first + j * across + i),
                   north = static_cast<std::uint32_t>(south + across);
        mesh.cells.push_back({south, south + 1, north + 1, north});
      } else {
        samples.values[Role::x].push_back(patch.position(0, i, 0.5));
        if (!flat) samples.values[Role::y].push_back(patch.position(1, j, 0.5));
      }
    }
  }
  take_arrays(samples, std::move(arrays), columns);
  if (refined) place_on_mesh(samples, std::move(mesh));
}

}  // namespace

bool is_clawpack(const std::filesystem::path& file, std::string_view start) {
  const auto patches = frame_file(file, 'q');
  return starts_patch(start) || (patches && starts_patch(start_of(*patches)));
}

Samples read_clawpack_samples(const std::filesystem::path& file, const SampleRequest& request) {
  const std::filesystem::path headers = frame_file(file, 'q').value_or(file);
  const std::string source = headers.string(), text = whole_text(headers);
  Samples samples(file.string(), "Clawpack");
  // The time, the numbers of equations, patches, auxiliary fields and dimensions; then of ghosts.
  std::vector<double> frame;
  if (const auto counts = frame_file(file, 't')) {
    const std::string lines = whole_text(*counts);
    Scanner in(lines, counts->string());
    while (frame.size() < 5) frame.push_back(in.number(Scanner(in.line()).word()));
    if (!in.done()) frame.push_back(parse_number(in.word()).value_or(0));
    samples.offer_time(frame[0], request.time);
  }
  std::size_t equations = frame.empty() ? 0 : stated_count(frame[1], "equations"), cells = 0;
  std::vector<ClawPatch> patches;
  bool binary = false;
  for (Scanner in(text, source); patches.empty() || !in.done();) {
    ClawPatch& patch = patches.emplace_back(read_patch_header(in));
    check_limit(patches.size(), max_claw_patches, "patches");
    check_limit(cells += patch.size[0] * patch.size[1], max_graded_cells, "cells");
    if (patch.flat != patches[0].flat) in.refuse("mixes patches of one and of two dimensions");
    if (patches.size() == 1) binary = in.done() || starts_patch(in.rest());
    if (frame.empty() && equations == 0)
      equations = fields_of(Scanner(in.rest()).line(), ' ').size();
    check_limit(equations, max_claw_equations, "equations");
    if (!binary) patch.values = in.numbers(equations * patch.size[0] * patch.size[1]);
  }
  if (!frame.empty() && (frame[2] != static_cast<double>(patches.size()) || equations == 0))
    refuse(source, "has {} patches, but its frame states {}, with {} equations; is it cut short?",
           patches.size(), frame[2], equations);
  const auto data = frame_file(file, 'b');
  if (binary && (!data || frame.size() < 6 || frame[5] > 100))
    refuse(source, "has no values; a binary frame needs its fort.bNNNN and fort.tNNNN beside it");
  const std::size_t ghosts = binary ? stated_count(frame[5], "ghost layers") : 0;
  if (binary) read_binary_patches(*data, equations, ghosts, patches);
  take_patches(samples, patches, equations, ghosts, request.columns);
  return samples;
}

}  // namespace shoal::verification
