#include "verification/input/outputs/face_table.hpp"

#include "verification/input/outputs/samples.hpp"
#include "verification/input/tables/columns.hpp"

namespace shoal::verification {

std::filesystem::path face_table_of(const std::filesystem::path& fields, bool along_x) {
  return std::filesystem::path(fields).replace_extension(along_x ? ".u_face.csv" : ".v_face.csv");
}

bool is_face_table(const std::filesystem::path& file) {
  return file.string().ends_with(".u_face.csv") || file.string().ends_with(".v_face.csv");
}

FaceTable read_face_table(const std::filesystem::path& fields, bool along_x, bool needs_y) {
  const std::filesystem::path file = face_table_of(fields, along_x);
  FaceTable faces{printable(file.string())};
  if (!exists(file)) return faces;
  std::ifstream in = open_input(file, max_table_bytes);
  ColumnTable table(in, faces.source);
  const Role velocity = along_x ? Role::u : Role::v;
  ByRole<std::size_t> column;
  ByRole<double> factor;  // 0 for a column that is absent
  for (const Role role : {Role::x, Role::y, velocity}) {
    const Columns found = table.columns_where([&](std::size_t k) {
      return role_named(table.heading(k)) == role ||
             table.parsed(k, dimension_of(role)).name == name_of(role) + "face";
    });
    if (found.empty() && role == Role::y && !needs_y) continue;
    if (found.size() != 1)
      refuse(faces.source, "needs one column {}; {}", name_of(role), table.listed_headings());
    column[role] = found[0];
    factor[role] =
        table.factor(found[0], table.heading(found[0]), dimension_of(role), "write SI units");
  }
  const auto place = [&](Role role) {
    return factor[role] == 0 ? 0 : table.finite(column[role], "coordinate", factor[role]);
  };
  while (table.next()) {
    if (faces.rows.size() == max_graded_cells)
      refuse(faces.source, "has more than the limit of {} rows", max_graded_cells);
    const double value = table.number(column[velocity]).value_or(Samples::missing);
    faces.rows.push_back(
        {place(Role::x), place(Role::y), in_si_or_missing(value, factor[velocity]), table.line()});
  }
  if (faces.rows.empty()) refuse(faces.source, "has no rows");
  return faces;
}

}  // namespace shoal::verification
