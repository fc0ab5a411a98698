// A case's exact fields and sources, as values that another program reads.
#pragma once

#include <filesystem>
#include <vector>

#include "verification/cases/case.hpp"

namespace shoal::verification {

// Row j of problem.grid. The bed is taken at centres, as the solver takes it. Dry cells have no
// velocity.
reports::Strip exact_row(const Problem& problem, const Exact& exact, int j);
void add_exact_faces(reports::Strip& row, const Problem& problem, const Exact& exact);

// x,y,u and x,y,v for every face, in the two tables that lie beside `fields`.
void write_face_tables(const std::filesystem::path& fields, const Problem& problem,
                       const Exact& exact);

// x,y,z,h,u,v for every node of a cell that is not solid. On a jump it has the mean of both sides.
void write_node_table(const std::filesystem::path& file, const Problem& problem,
                      const Exact& exact);

// t,x,y,h,hu,hv: at each time, the right-hand sides at the centre of each cell that is not solid.
void write_source_table(const std::filesystem::path& file, const Problem& problem,
                        const std::vector<double>& times);

}  // namespace shoal::verification
