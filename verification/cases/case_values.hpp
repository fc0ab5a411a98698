// The values that a case file's keys take: numbers, formulas, arrays, rasters, polygons and tables.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reports/record/node.hpp"
#include "verification/cases/breaks.hpp"
#include "verification/cases/case_file.hpp"
#include "verification/input/formulas/formula.hpp"
#include "verification/input/polygons/polygons.hpp"
#include "verification/input/rasters/raster.hpp"
#include "verification/input/tables/series.hpp"

namespace shoal::verification {

using reports::Node;

void allow_keys(const Node& object, const std::vector<std::string>& known);
// The index of the node's text; none without a node.
std::optional<std::size_t> choice_among(const std::optional<Node>& node,
                                        std::span<const char* const> names);
// The coordinate `key` of `what`, which must lie on the grid. Along a single cell it may be absent.
double position_on(const Axis& axis, const Node& object, const std::string& key,
                   const std::string& what);
double position_on(const Axis& axis, const Node& coordinate, const std::string& what);
SeriesRequest measured_flow(const std::string& section);
// The keys "missing" and "limits" of a raster or a series.
std::vector<Node> missing_values(const Node& node);
std::optional<ValueRange> stated_limits(const Node& node);

bool is_with_unit(const Node& node);   // {"value": V, "unit": U}
bool is_cell_array(const Node& node);  // rows of numbers, or {"array": NAME}

// A field's values at a few cells that are not solid, for a warning.
std::vector<double> probed_values(const Field& field, const Problem& problem);

// The mean over a rectangle of what has one value in each cell of `grid`. It is that cell's value,
// to the bit, if the rectangle lies in one.
double mean_over_cells(const Grid& grid, const Rectangle& part,
                       const std::function<double(int i, int j)>& value);

// What a field means, where that changes how it is read.
struct FieldKind {
  std::optional<Dimension> dimension = {};
  bool interpolated = false;           // between a raster's pixels, or an array's cells
  std::optional<double> no_data = {};  // its value in a NODATA pixel; without one, that is an error
  bool signed_values = true;
  bool initial = false;    // a formula may use t, which is 0
  bool elevation = false;  // a raster may count it downwards
  bool mask = false;       // only zero or not matters, so no value is unreal

  bool averaged() const { return dimension == Dimension::rain; }  // so that its total holds
};

// A number, a formula or a series.
struct Varying {
  Forcing value;
  Breaks breaks = {};
  bool uniform = true;  // in space
};

// Reads values into `subject`, whose gravity, start and end time are set. It keeps the case's
// notes, inputs, fingerprint and longest time step up to date with all that it reads.
class CaseValues {
 public:
  CaseValues(const CaseOrigin& origin, const Node& root, Case& subject);

  void settle_clock(const Node& root);  // reads all series, before any is asked for
  void warn(const Node& node, const std::string& warning);

  Formula formula(const Node& node) const;                                      // from a number too
  Formula formula(const Node& node, std::optional<Dimension> dimension) const;  // or with a unit
  CellArray array(const Node& node) const;
  std::shared_ptr<const Raster> raster(const Node& node, const FieldKind& kind);
  // These two need the case's grid. A raster's values are not checked where it is solid so far.
  Field field(const Node& node, const FieldKind& kind);
  // With its raster opened already, which may lie under polygons.
  Field field(const Node& node, const FieldKind& kind, const std::shared_ptr<const Raster>& raster);

  Varying varying(const Node& node, Dimension dimension, Rectangle region);
  Measurements measurements(const Node& node, const SeriesRequest& request);
  void marks(const Node& node);
  void warm_start(const Node& node);  // needs the bed
  // Along x and y. An array of velocities then wraps round, even if it has been read already.
  void set_periodic(std::array<bool, 2> axes) { *periodic_ = axes; }

 private:
  struct InputRow {
    std::string file, variable, unit;
    ValueRange range;
    std::int64_t missing = 0, count = 0;
    std::string coordinates;
  };

  void list_input(const Node& node, const InputRow& row);
  std::filesystem::path named_file(const Node& node, bool may_be_folder = false) const;
  Field array_field(const Node& node, const FieldKind& kind);
  Field polygons(const Node& node, const FieldKind& kind,
                 const std::shared_ptr<const Raster>& raster);
  // Returns what it took their coordinates for.
  std::string bring_to_grid(const Node& node, std::vector<Polygon>& polygons,
                            const std::optional<CoordinateSystem>& own);
  void adopt_system(const CoordinateSystem& system);           // unless the case has one
  Series rows(const Node& node, SeriesRequest request) const;  // on its own clock
  Series series(const Node& node, const SeriesRequest& request);
  void bound_step();
  void digest(std::string_view bytes);
  void digest_file(const std::filesystem::path& file);

  const CaseOrigin& origin_;
  std::string root_place_;
  Case& subject_;
  std::vector<std::shared_ptr<const Raster>> mapped_;  // those with a coordinate system
  std::optional<CoordinateSystem> system_;
  std::map<std::string, Series>
      unplaced_;  // by place, from settle_clock() until they are asked for
  std::shared_ptr<std::array<bool, 2>> periodic_ = std::make_shared<std::array<bool, 2>>();
  std::uint64_t digest_ = 0xCBF29CE484222325, endless_digest_ = digest_;
};

}  // namespace shoal::verification
