#include "verification/input/outputs/vtk.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/tables/table.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

bool heads_flow(const std::string& heading) {
  return is_flow(role_named(heading).value_or(Role::x));
}

// What the component's own name says, or else NAME.x, NAME.y or NAME.z.
std::string component_heading(const VtkArray& array, std::size_t c, const std::string& columns) {
  if (array.components == 1) return array.name;
  const auto found = array.component_names.find(c);
  if (found != array.component_names.end() && columns.find(array.name + '.') == std::string::npos) {
    const std::string& own = found->second;
    const auto role = role_named(own);
    // The parts of a momentum may be called u and v.
    const bool momentum = array.name.size() > 1 && role_named(array.name) == Role::qx;
    if (momentum && (role == Role::u || role == Role::v))
      return array.name + (role == Role::u ? ".x" : ".y");
    if (role && (is_flow(*role) || own.size() > 1 || role == Role::depth)) return own;
    if (heads_flow(array.name + '.' + own) || array.components > 3) return array.name + '.' + own;
  }
  return array.components > 3 ? "" : fmt::format("{}.{}", array.name, "xyz"[c]);
}

// Components yield to scalars that hold the same quantity.
std::vector<NamedValues> scalars_of(const std::vector<VtkArray>& arrays,
                                    const std::string& columns) {
  ByRole<bool> named;
  for (const VtkArray& array : arrays) {
    if (const auto role = role_named(array.name);
        role && array.components == 1 && !may_be_magnitude(array.name))
      named[*role] = true;
  }
  std::vector<NamedValues> scalars;
  for (const VtkArray& array : arrays) {
    for (std::size_t c = 0; c < std::min(array.components, max_table_columns); ++c) {
      const std::string heading = component_heading(array, c, columns);
      if (array.components > 1 && heading.empty()) continue;
      const auto role = array.components > 1 ? role_named(heading) : std::nullopt;
      const bool yields =
          role && named[*role] && (!is_flow(*role) || (named[Role::u] && named[Role::v]));
      if (yields || (role && heading.ends_with(".z"))) continue;
      scalars.push_back({heading});
      for (std::size_t k = c; k < array.values.size(); k += array.components)
        scalars.back().values.push_back(array.values[k]);
    }
  }
  return scalars;
}

// A q or U of three parts may be the whole state, if the first is h or the last is not 0. Beside
// another h it is taken for a vector, with a warning.
void doubt_state_vector(const std::vector<NamedValues>& arrays, const std::string& columns,
                        Samples& samples) {
  const Assignments found = assign_roles(arrays, columns, true);
  const auto &flow = found[Role::u] ? found[Role::u] : found[Role::qx], &depth = found[Role::depth];
  if (!flow || flow->requested || flow->heading.substr(1) != ".x") return;
  const std::string name = flow->heading.substr(0, 1);
  const auto last = std::ranges::find(arrays, name + ".z", &NamedValues::heading);
  const auto is_real = [](double each) { return std::isnormal(each) && !is_fill_value(each); };
  const bool starts_with_h = depth && arrays[depth->column].values == arrays[flow->column].values;
  if (!starts_with_h && (last == arrays.end() || std::ranges::none_of(last->values, is_real)))
    return;
  const std::string doubt =
      fmt::format("{} could be a vector, or h, hu and hv; choose with {} or {}", in_quotes(name),
                  option_with("columns", fmt::format("{}={}.x", found[Role::u] ? "u" : "hu", name)),
                  option_with("columns", fmt::format("hu={0}.y,hv={0}.z", name)));
  if (starts_with_h || !depth) throw Rejection(doubt);
  samples.notes.push_back(
      fmt::format("Warning: {}: {}. The first is taken.", samples.source, doubt));
}

auto vtk_nodes(const VtkPiece& piece, std::size_t count) {
  std::vector<std::array<double, 2>> nodes;
  const std::size_t nx = piece.lattice[0];
  const bool listed = !piece.points.empty(), on_axes = !piece.coordinates[0].empty();
  if (listed ? piece.points.size() < 3 * count
             : on_axes && (piece.coordinates[0].size() != nx ||
                           piece.coordinates[1].size() != piece.lattice[1]))
    reject("is damaged: its points do not match its dimensions");
  for (std::size_t k = 0; k < count; ++k) {
    const auto along = [&](std::size_t axis) {
      if (listed) return piece.points[3 * k + axis];
      const std::size_t row = k / nx;
      if (on_axes) return piece.coordinates[axis][axis == 0 ? k % nx : row];
      const double x = (piece.first_index[0] + static_cast<double>(k % nx)) * piece.spacing[0],
                   y = (piece.first_index[1] + static_cast<double>(row)) * piece.spacing[1];
      return piece.origin[axis] + piece.direction[3 * axis] * x + piece.direction[3 * axis + 1] * y;
    };
    nodes.push_back({along(0), along(1)});
  }
  return nodes;
}

// Lines and vertices repeat their last corner, as triangles do. A strip becomes several cells.
void add_vtk_cell(PolygonMesh& mesh, const VtkPiece& piece, std::size_t k) {
  if (const std::size_t nx = piece.lattice[0]; nx > 0) {
    const bool line = nx == 1 || piece.lattice[1] == 1;
    const std::size_t row = line ? 0 : k / (nx - 1);
    const auto first = static_cast<double>(k + row), above = first + static_cast<double>(nx);
    if (line) return mesh.add_cell(std::array{first, first + (mesh.nodes.size() > 1 ? 1 : 0)});
    return mesh.add_cell(std::array{first, first + 1, above + 1, above});
  }
  const double from = k == 0 ? 0 : piece.ends[k - 1], type = piece.types[k];
  if (!(from >= 0 && piece.ends[k] >= from + 1 &&
        piece.ends[k] <= static_cast<double>(piece.corners.size())))
    reject("is damaged: cell {} has no valid list of corners", k);
  const std::span list(&piece.corners[static_cast<std::size_t>(from)],
                       static_cast<std::size_t>(piece.ends[k] - from));
  if (type == VtkPiece::strip && (list.size() != 4 || mesh.values_on_nodes)) {
    for (std::size_t m = 2; m < list.size(); ++m) {
      if (list[m] != list[m - 1] && list[m] != list[m - 2] && list[m - 1] != list[m - 2])
        mesh.add_cell(list.subspan(m - 2, 3));
    }
    return;
  }
  // The quadratic, Lagrange and Bézier types list their corners first.
  const auto among = [&](std::initializer_list<double> types) {
    return std::ranges::count(types, type) > 0;
  };
  const bool line = type < VtkPiece::triangle || among({21, 35, 68, 75});
  const std::size_t corners = std::min(list.size(), line                          ? 2
                                                    : among({22, 34, 69, 76})     ? 3
                                                    : among({23, 28, 30, 70, 77}) ? 4
                                                    : type <= VtkPiece::quad      ? list.size()
                                                                                  : 0);
  const bool partial =
      corners < list.size() &&
      (line ? !mesh.values_on_nodes && type < VtkPiece::triangle : mesh.values_on_nodes);
  if (corners == 0 || corners > 4 || partial) {
    reject(
        "cell {} has the type {} and {} points, but only the corners of triangles and "
        "quadrilaterals are graded; write a table of x,y,area,h",
        k, type, list.size());
  }
  mesh.add_cell(list.first(corners));
  if (type == VtkPiece::pixel || type == VtkPiece::strip)
    std::swap(mesh.cells.back()[2], mesh.cells.back()[3]);
}

// Whether entry k has one of these bits of vtkGhostType.
bool has_ghost_bits(const std::vector<VtkArray>& data, std::size_t k, unsigned bits) {
  const auto array = std::ranges::find(data, "vtkGhostType", &VtkArray::name);
  const double flags = array != data.end() && k < array->values.size() ? array->values[k] : 0;
  return flags > 0 && flags < 256 && (static_cast<unsigned>(flags) & bits) != 0;
}

// Appends the piece's nodes, cells and values, but for the cells that are ghosts or hidden.
void add_vtk_piece(PolygonMesh& mesh, std::vector<NamedValues>& all, const VtkPiece& piece,
                   const std::string& columns) {
  const auto [nx, ny, nz] = piece.lattice;
  if (nz > 2 || (nx > 0 && ny * nz == 0)) reject("is not one layer of cells in the x-y plane");
  if (piece.types.size() != piece.ends.size())
    reject("is damaged: its cells do not match their types");
  const bool on_nodes = mesh.values_on_nodes;
  const auto spans = [](std::size_t points) { return std::max<std::size_t>(points, 2) - 1; };
  const std::size_t nodes = nx > 0 ? nx * ny : piece.points.size() / 3, first = mesh.nodes.size(),
                    cells = nx > 0 ? spans(nx) * spans(ny) : piece.ends.size(),
                    due = on_nodes ? nodes : cells;
  stated_count(static_cast<double>(first + nodes), "points");
  const auto arrays = scalars_of(on_nodes ? piece.point_data : piece.cell_data, columns);
  if (arrays.empty()) reject("has no arrays on its cells or points");
  if (all.empty()) {
    for (const NamedValues& array : arrays) all.push_back({array.heading});
  }
  if (!std::ranges::equal(all, arrays, {}, &NamedValues::heading, &NamedValues::heading))
    reject("has pieces with different variables");
  for (std::size_t m = 0; m < all.size(); ++m) {
    if (arrays[m].values.size() != due) {
      reject("{} has {} values where one layer of the mesh needs {}", in_quotes(all[m].heading),
             arrays[m].values.size(), due);
    }
    if (on_nodes) std::ranges::copy(arrays[m].values, std::back_inserter(all[m].values));
  }
  constexpr unsigned duplicate = 1, hidden_point = 2, refined = 8, hidden = 32;
  const auto hides = [&](auto node) {
    return has_ghost_bits(piece.point_data, node, hidden_point);
  };
  PolygonMesh own{vtk_nodes(piece, nodes), {}, on_nodes};
  for (std::size_t k = 0; k < cells; ++k, own.cells.clear()) {
    if (!has_ghost_bits(piece.cell_data, k, duplicate | refined | hidden))
      add_vtk_cell(own, piece, k);
    for (auto cell : own.cells) {
      if (std::ranges::any_of(cell, hides)) continue;
      for (std::size_t m = 0; !on_nodes && m < all.size(); ++m)
        all[m].values.push_back(arrays[m].values[k]);
      for (auto& node : cell) node += static_cast<std::uint32_t>(first);
      mesh.cells.push_back(cell);
    }
  }
  std::ranges::copy(own.nodes, std::back_inserter(mesh.nodes));
}

template <class Test>
void drop_samples(Samples& samples, const Test& is_dropped) {
  for (auto& all : samples.values.values)
    std::erase_if(all, [&](const double& value) {
      return is_dropped(static_cast<std::size_t>(&value - all.data()));
    });
}

}  // namespace

void VtkPiece::set_extent(const std::vector<double>& extent) {
  for (std::size_t k = 0; k < 3; ++k) {
    first_index[k] = extent[2 * k];
    lattice[k] = stated_count(extent[2 * k + 1] - extent[2 * k] + 1, "points");
  }
}

void VtkPiece::add_cells(const std::vector<double>& more_corners,
                         const std::vector<double>& more_ends, double type) {
  for (const double end : more_ends) ends.push_back(end + static_cast<double>(corners.size()));
  corners.insert(corners.end(), more_corners.begin(), more_corners.end());
  types.resize(ends.size(), type);
}

std::optional<NumberType> vtk_number_type(std::string_view name, bool big_endian) {
  constexpr std::array<std::string_view, 4> of_size{
      "char signed_char unsigned_char int8 uint8", "short unsigned_short int16 uint16",
      "float float32 int unsigned_int int32 uint32 vtkidtype",
      "double float64 long unsigned_long int64 uint64"};  // 1, 2, 4 and 8 bytes
  const std::string word = replaced(lower_case(name), "vtktype", "");
  for (std::size_t k = 0; k < of_size.size(); ++k) {
    if (!is_listed(word, of_size[k])) continue;
    const bool real = word.starts_with("float") || word == "double";
    return NumberType{real ? 'f' : word[0] == 'u' ? 'u' : 'i', 1U << k, big_endian};
  }
  return {};
}

// Takes the cells' values or, if those have no depth or level, the points'.
Samples read_vtk_samples(const std::filesystem::path& file, bool xml,
                         const SampleRequest& request) {
  Samples samples(file.string(), xml ? "VTK XML" : "VTK");
  const std::vector<VtkPiece> pieces = xml ? read_xml_vtk(file) : read_legacy_vtk(file);
  const std::string& columns = request.columns;
  if (pieces.empty()) reject("has no data set");
  for (const VtkArray& array : pieces[0].field_data) {
    if (is_listed(lower_case(array.name), "time timevalue t") && array.values.size() == 1)
      samples.offer_time(array.values[0], request.time);
  }
  const auto suits = [&](const std::vector<VtkArray>& data) {
    try {
      assign_roles(scalars_of(data, columns), columns, true);
    } catch (const std::runtime_error&) {
      return false;
    }
    return true;
  };
  PolygonMesh mesh;
  mesh.values_on_nodes =
      pieces[0].cell_data.empty() || (!suits(pieces[0].cell_data) && suits(pieces[0].point_data));
  std::vector<NamedValues> arrays;
  for (const VtkPiece& piece : pieces) add_vtk_piece(mesh, arrays, piece, columns);
  doubt_state_vector(arrays, columns, samples);
  take_arrays(samples, std::move(arrays), columns);
  const auto& elsewhere = mesh.values_on_nodes ? pieces[0].cell_data : pieces[0].point_data;
  if (columns.empty() && !samples.has(Role::u) && !samples.has(Role::qx) &&
      std::ranges::any_of(scalars_of(elsewhere, columns), heads_flow, &NamedValues::heading)) {
    reject(
        "has the depth on its cells and the flow on its points, or the reverse; write them in "
        "one place, or grade the depth alone with {}",
        option_with("columns", "u=-"));
  }

  const auto is_line = [](const auto& cell) { return cell[1] == cell[2] && cell[2] == cell[3]; };
  if (std::ranges::all_of(mesh.cells, is_line)) {
    for (std::size_t k = 0; k < samples.size(); ++k) {
      const auto &a = mesh.nodes[mesh.values_on_nodes ? k : mesh.cells[k][0]],
                 &b = mesh.nodes[mesh.values_on_nodes ? k : mesh.cells[k][1]];
      if (!std::isfinite(std::abs(a[0] + b[0]) + std::abs(a[1] + b[1])))
        reject("has a point whose position is not finite");
      samples.values[Role::x].push_back((a[0] + b[0]) / 2);
      samples.values[Role::y].push_back((a[1] + b[1]) / 2);
    }
    return samples;
  }
  // Beside polygons, lines mark the boundary.
  if (!mesh.values_on_nodes)
    drop_samples(samples, [&](std::size_t k) { return is_line(mesh.cells[k]); });
  std::erase_if(mesh.cells, is_line);
  place_on_mesh(samples, std::move(mesh));
  // The nodes that only ghost cells have.
  drop_samples(samples,
               [areas = samples.values[Role::area]](std::size_t k) { return areas[k] == 0; });
  return samples;
}

}  // namespace shoal::verification
