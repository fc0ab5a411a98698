#include "verification/runners/exact_files.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <cmath>

#include "reports/files.hpp"
#include "verification/input/outputs/face_table.hpp"
#include "verification/input/text.hpp"
#include "verification/measures/norms.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

void write_numbers(reports::PendingFile& file, std::initializer_list<double> numbers) {
  std::array<char, 256> line;  // a double takes 24 characters at most
  char* end = line.data();
  for (const double number : numbers) end = fmt::format_to(end, FMT_COMPILE("{},"), number);
  end[-1] = '\n';
  file.write({line.data(), end});
}

}  // namespace

reports::Strip exact_row(const Problem& problem, const Exact& exact, int j) {
  const Grid& grid = problem.grid;
  reports::Strip row;
  row.first_row = j;
  row.rows = 1;
  for (int i = 0; i < grid.x.cells(); ++i) {
    const double x = grid.x.centre(i), y = grid.y.centre(j);
    const bool solid = problem.solid(x, y) != 0;
    const double h = solid ? 0 : exact_depth(problem, exact, i, j);
    if (!(h >= 0 && std::isfinite(h)))
      refuse(fmt::format("x = {:g}, y = {:g}", x, y),
             fmt::format("the case gives a depth of {:g}", h));
    row.solid.push_back(solid ? 1 : 0);
    row.z.push_back(solid ? 0 : problem.bed(x, y));
    row.h.push_back(h);
    row.u.push_back(h > 0 ? exact.u.on_cell(grid, i, j, problem.sampling) : 0);
    row.v.push_back(h > 0 ? exact.v.on_cell(grid, i, j, problem.sampling) : 0);
  }
  return row;
}

void add_exact_faces(reports::Strip& row, const Problem& problem, const Exact& exact) {
  const int nx = problem.grid.x.cells(), first = row.first_row;
  for (int i = 0; i <= nx; ++i) row.u_face.push_back(exact_on_face(problem, exact, true, i, first));
  for_cells({0, nx, first, first + 2}, [&](int i, int j) {
    row.v_face.push_back(exact_on_face(problem, exact, false, i, j));
  });
}

void write_face_tables(const std::filesystem::path& fields, const Problem& problem,
                       const Exact& exact) {
  const Axis &x = problem.grid.x, &y = problem.grid.y;
  for (const bool along_x : {true, false}) {
    reports::PendingFile file(face_table_of(fields, along_x));
    file.write(along_x ? "x,y,u\n" : "x,y,v\n");
    for_cells(
        {0, x.cells() + (along_x ? 1 : 0), 0, y.cells() + (along_x ? 0 : 1)}, [&](int i, int j) {
          write_numbers(file, {along_x ? x.edge(i) : x.centre(i), along_x ? y.centre(j) : y.edge(j),
                               exact_on_face(problem, exact, along_x, i, j)});
        });
    file.commit();
  }
}

void write_node_table(const std::filesystem::path& file, const Problem& problem,
                      const Exact& exact) {
  const Axis &xs = problem.grid.x, &ys = problem.grid.y;
  reports::PendingFile table(file);
  table.write("x,y,z,h,u,v\n");
  for_cells({0, xs.cells() + 1, 0, ys.cells() + 1}, [&](int i, int j) {
    const Block around{std::max(i - 1, 0), std::min(i + 1, xs.cells()), std::max(j - 1, 0),
                       std::min(j + 1, ys.cells())};
    double count = 0, z = 0, surface = 0, u = 0, v = 0;
    for_cells(around, [&](int k, int m) {
      if (problem.solid(xs.centre(k), ys.centre(m)) != 0) return;
      constexpr double inward = 1e-9;  // of the way to the cell's centre
      const double x = std::lerp(xs.edge(i), xs.centre(k), inward),
                   y = std::lerp(ys.edge(j), ys.centre(m), inward);
      ++count;
      z += (problem.bed(x, y) - z) / count;
      surface += ((exact.level ? *exact.level : exact.depth)(x, y) - surface) / count;
      u += (exact.u(x, y) - u) / count;
      v += (exact.v(x, y) - v) / count;
    });
    const double h = std::max(exact.level ? surface - z : surface, 0.0);
    if (count > 0)
      write_numbers(table, {xs.edge(i), ys.edge(j), z, h, h > 0 ? u : 0, h > 0 ? v : 0});
  });
  table.commit();
}

void write_source_table(const std::filesystem::path& file, const Problem& problem,
                        const std::vector<double>& times) {
  const Grid& grid = problem.grid;
  const Sources& sources = problem.sources;
  reports::PendingFile table(file);
  table.write("t,x,y,h,hu,hv\n");
  for (const double t : times) {
    for_cells({0, grid.x.cells(), 0, grid.y.cells()}, [&](int i, int j) {
      const double x = grid.x.centre(i), y = grid.y.centre(j);
      if (problem.solid(x, y) != 0) return;
      const Rates rates = sources.rates ? sources.rates(x, y, t) : Rates{sources.steady(x, y)};
      write_numbers(table, {t, x, y, rates.h, rates.hu, rates.hv});
    });
  }
  table.commit();
}

}  // namespace shoal::verification
