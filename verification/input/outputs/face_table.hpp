// Velocities on faces, in two tables beside a file of fields: NAME.u_face.csv and NAME.v_face.csv.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace shoal::verification {

struct FaceTable {
  struct Row {
    double x, y, velocity;  // y is 0 if the table has none; a gap is Samples::missing
    std::int64_t line;
  };
  std::string source;
  std::vector<Row> rows = {};
};

std::filesystem::path face_table_of(const std::filesystem::path& fields, bool along_x);
bool is_face_table(const std::filesystem::path& file);  // by its name

// It has no rows if there is no such file. Throws std::runtime_error, as the other readers do.
FaceTable read_face_table(const std::filesystem::path& fields, bool along_x, bool needs_y);

}  // namespace shoal::verification
