#include "verification/input/outputs/vtk.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "verification/input/outputs/scanner.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

// Vectors become NAME.x, NAME.y and NAME.z, but yield to scalars that hold the same quantity.
std::vector<NamedValues> scalars_of(const std::vector<VtkArray>& arrays) {
  ByRole<bool> named;
  for (const VtkArray& array : arrays) {
    if (const auto role = role_named(array.name); role && array.components == 1)
      named[*role] = true;
  }
  std::vector<NamedValues> scalars;
  for (const VtkArray& array : arrays) {
    for (std::size_t c = 0; c < array.components && array.components <= 3; ++c) {
      const std::string heading =
          array.components == 1 ? array.name : fmt::format("{}.{}", array.name, "xyz"[c]);
      const auto role = role_named(heading);
      if (array.components > 1 && role &&
          (c == 2 || (named[Role::u] && named[Role::v] && named[*role])))
        continue;
      scalars.push_back({heading});
      for (std::size_t k = c; k < array.values.size(); k += array.components)
        scalars.back().values.push_back(array.values[k]);
    }
  }
  return scalars;
}

void add_vtk_nodes(PolygonMesh& mesh, const VtkPiece& piece, std::size_t count,
                   const std::string& source) {
  const std::size_t nx = piece.lattice[0];
  const bool listed = !piece.points.empty(), on_axes = !piece.coordinates[0].empty();
  if (listed ? piece.points.size() < 3 * count
             : on_axes && (piece.coordinates[0].size() != nx ||
                           piece.coordinates[1].size() != piece.lattice[1]))
    refuse(source, "is damaged: its points do not match its dimensions");
  for (std::size_t k = 0; k < count; ++k) {
    const auto along = [&](std::size_t axis) {
      if (listed) return piece.points[3 * k + axis];
      const std::size_t index = axis == 0 ? k % nx : k / nx;
      return on_axes ? piece.coordinates[axis][index]
                     : piece.origin[axis] + static_cast<double>(index) * piece.spacing[axis];
    };
    mesh.nodes.push_back({along(0), along(1)});
  }
}

// Lines and vertices repeat their last corner, as triangles do.
std::array<std::size_t, 4> vtk_cell(const VtkPiece& piece, std::size_t k,
                                    const std::string& source) {
  if (const std::size_t nx = piece.lattice[0]; nx > 0) {
    if (nx == 1 || piece.lattice[1] == 1) {
      const std::size_t next = std::min(k + 1, nx * piece.lattice[1] - 1);
      return {k, next, next, next};
    }
    const std::size_t first = k / (nx - 1) * nx + k % (nx - 1);
    return {first, first + 1, first + nx + 1, first + nx};
  }
  const double from = k == 0 ? 0 : piece.ends[k - 1], sides = piece.ends[k] - from,
               type = piece.types[k];
  if (!(from >= 0 && sides >= 1 && piece.ends[k] <= static_cast<double>(piece.corners.size())))
    refuse(source, fmt::format("is damaged: cell {} has no valid list of corners", k));
  if (sides > 4 || type > VtkPiece::quad || (type < VtkPiece::triangle && sides > 2) ||
      type == VtkPiece::strip) {
    refuse(source, fmt::format("cell {} has the type {} and {} corners, but only triangles and "
                               "quadrilaterals are graded; write a table of x,y,area,h",
                               k, type, sides));
  }
  std::array<std::size_t, 4> cell{};
  for (std::size_t m = 0; m < 4; ++m) {
    const double at = from + std::min(static_cast<double>(m), sides - 1);
    cell[m] =
        node_index(piece.corners[static_cast<std::size_t>(at)], piece.points.size() / 3, source);
  }
  if (type == VtkPiece::pixel) std::swap(cell[2], cell[3]);
  return cell;
}

// Appends the piece's nodes, cells and values.
void add_vtk_piece(PolygonMesh& mesh, std::vector<NamedValues>& all, const VtkPiece& piece,
                   const std::string& source) {
  const auto [nx, ny, nz] = piece.lattice;
  if (nz > 2 || (nx > 0 && ny * nz == 0))
    refuse(source, "is not one layer of cells in the x-y plane");
  if (piece.types.size() != piece.ends.size())
    refuse(source, "is damaged: its cells do not match their types");
  const auto spans = [](std::size_t points) { return std::max<std::size_t>(points, 2) - 1; };
  const std::size_t nodes = stated_count(
                        static_cast<double>(nx > 0 ? nx * ny : piece.points.size() / 3), source,
                        "points"),
                    cells = nx > 0 ? spans(nx) * spans(ny) : piece.ends.size(),
                    due = mesh.values_on_nodes ? nodes : cells;
  const auto arrays = scalars_of(mesh.values_on_nodes ? piece.point_data : piece.cell_data);
  if (all.empty()) {
    for (const NamedValues& array : arrays) all.push_back({array.heading});
  }
  if (!std::ranges::equal(all, arrays, {}, &NamedValues::heading, &NamedValues::heading) ||
      all.empty())
    refuse(source, "has pieces with different variables, or none");
  for (std::size_t m = 0; m < all.size(); ++m) {
    if (arrays[m].values.size() != due) {
      refuse(source, fmt::format("{} has {} values where one layer of the mesh needs {}",
                                 in_quotes(all[m].heading), arrays[m].values.size(), due));
    }
    all[m].values.insert(all[m].values.end(), arrays[m].values.begin(), arrays[m].values.end());
  }
  const std::size_t first = mesh.nodes.size();
  stated_count(static_cast<double>(first + nodes), source, "points");
  add_vtk_nodes(mesh, piece, nodes, source);
  for (std::size_t k = 0; k < cells; ++k) {
    std::ranges::transform(
        vtk_cell(piece, k, source), mesh.cells.emplace_back().begin(),
        [&](std::size_t node) { return static_cast<std::uint32_t>(first + node); });
  }
}

}  // namespace

void VtkPiece::add_cells(const std::vector<double>& more_corners,
                         const std::vector<double>& more_ends, double type) {
  for (const double end : more_ends) ends.push_back(end + static_cast<double>(corners.size()));
  corners.insert(corners.end(), more_corners.begin(), more_corners.end());
  types.resize(ends.size(), type);
}

void take_vtk_field(Samples& samples, const VtkArray& array, double wanted_time) {
  if (is_among(lower_case(array.name), {"time", "timevalue", "t"}) && array.values.size() == 1)
    samples.offer_time(array.values[0], wanted_time);
}

void take_vtk_pieces(Samples& samples, const std::vector<VtkPiece>& pieces,
                     const std::string& columns) {
  const std::string& source = samples.source;
  if (pieces.empty()) refuse(source, "has no data set");
  PolygonMesh mesh;
  const auto suits = [&](const std::vector<VtkArray>& data) {
    std::vector<VtkArray> names;
    names.reserve(data.size());
    for (const VtkArray& array : data) names.push_back({array.name, array.components, {}});
    try {
      roles_of(scalars_of(names), columns, source);
    } catch (const std::runtime_error&) {
      return false;
    }
    return true;
  };
  mesh.values_on_nodes =
      pieces[0].cell_data.empty() || (!suits(pieces[0].cell_data) && suits(pieces[0].point_data));
  std::vector<NamedValues> arrays;
  for (const VtkPiece& piece : pieces) add_vtk_piece(mesh, arrays, piece, source);
  take_arrays(samples, std::move(arrays), columns);

  const auto is_line = [](const auto& cell) { return cell[1] == cell[2] && cell[2] == cell[3]; };
  if (std::ranges::all_of(mesh.cells, is_line)) {
    for (std::size_t k = 0; k < samples.size(); ++k) {
      const auto &a = mesh.nodes[mesh.values_on_nodes ? k : mesh.cells[k][0]],
                 &b = mesh.nodes[mesh.values_on_nodes ? k : mesh.cells[k][1]];
      if (!std::isfinite(std::abs(a[0] + b[0]) + std::abs(a[1] + b[1])))
        refuse(source, "has a point whose position is not finite");
      samples.values[Role::x].push_back((a[0] + b[0]) / 2);
      samples.values[Role::y].push_back((a[1] + b[1]) / 2);
    }
    return;
  }
  // Beside polygons, lines mark the boundary.
  for (auto& values : samples.values.values) {
    if (mesh.values_on_nodes || values.empty()) continue;
    std::size_t kept = 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (!is_line(mesh.cells[k])) values[kept++] = values[k];
    }
    values.resize(kept);
  }
  std::erase_if(mesh.cells, is_line);
  place_on_mesh(samples, std::move(mesh));
}

}  // namespace shoal::verification
