#include "verification/input/cell_array.hpp"

#include "verification/input/text.hpp"

namespace shoal::verification {

void require_shape(const CellArray& array, std::size_t ny, std::size_t nx, const std::string& place,
                   const std::string& whose) {
  if (array.ny != ny || array.nx != nx) {
    refuse(place, "has the shape [{}, {}], but {} needs [ny, nx] = [{}, {}]{}", array.ny, array.nx,
           whose, ny, nx, array.ny == nx && array.nx == ny ? "; it is transposed" : "");
  }
  if (array.values.empty() || array.values.size() != ny * nx)
    refuse(place, "has {} values for the shape [{}, {}]", array.values.size(), ny, nx);
}

}  // namespace shoal::verification
