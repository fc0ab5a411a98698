// VTK's legacy format: lines of keywords, each followed by its numbers as text or big-endian bytes.
#include <charconv>
#include <cmath>

#include "verification/input/outputs/vtk.hpp"
#include "verification/input/tables/table_syntax.hpp"

namespace shoal::verification {
namespace {

// A byte that is no plain letter is written as %XX.
std::string vtk_name(std::string_view text) {
  std::string name;
  for (std::size_t k = 0; k < text.size(); ++k) {
    auto byte = static_cast<unsigned char>(text[k]);
    const char* const digits = text.data() + k + 1;
    if (byte == '%' && k + 2 < text.size())
      k += static_cast<std::size_t>(std::from_chars(digits, digits + 2, byte, 16).ptr - digits);
    name += static_cast<char>(byte);
  }
  return name;
}

class LegacyVtk {
 public:
  LegacyVtk(std::string_view text, const std::string& source) : in_(text, source) {}

  VtkPiece read() {
    in_.line();
    in_.raw_line();  // the title
    const std::string encoding = next_keyword();
    if (encoding != "ascii" && encoding != "binary") in_.refuse("should say ASCII or BINARY");
    binary_ = encoding == "binary";
    for (std::string keyword; !(keyword = next_keyword()).empty();) {
      if (!read_geometry(keyword)) read_data(keyword);
    }
    return std::move(piece_);
  }

 private:
  std::string next_keyword() {
    while (true) {
      words_ = fields_of(in_.line(), ' ');
      if (std::string keyword = lower_case(word(0)); keyword != "metadata") return keyword;
      read_metadata();
    }
  }
  // They describe the last array, and end at a blank line. A component's name may be blank too.
  void read_metadata() {
    for (std::string_view line; !(line = in_.raw_line()).empty();) {
      const std::size_t names = lower_case(line) == "component_names" ? components_ : 0;
      for (std::size_t c = 0; c < names && !in_.done(); ++c) {
        const std::string name = vtk_name(in_.raw_line());
        if (last_ != nullptr) last_->component_names[c] = name;
      }
    }
  }
  std::string_view word(std::size_t k) const { return k < words_.size() ? words_[k] : ""; }
  std::size_t count(std::size_t k) const { return stated_count(in_.number(word(k)), "items"); }
  bool follows(std::string_view keyword) const {
    const std::string_view next = binary_ ? in_.rest() : Scanner(in_.rest()).word();
    return lower_case(next.substr(0, keyword.size())) == keyword;
  }

  std::vector<double> numbers(std::size_t size, std::string_view type, std::size_t components = 1) {
    const auto stored = vtk_number_type(type, true);
    if (!stored) in_.refuse(in_quotes(type) + " is not a type of number; leave that array out");
    components_ = components;
    last_ = nullptr;
    return binary_ ? in_.numbers(size * components, *stored) : in_.numbers(size * components);
  }

  // Strings and variants have a line each. A binary string follows its length, whose first two bits
  // say whether that has 8, 4, 2 or 1 bytes.
  void skip_values(std::size_t size, const std::string& type) {
    if (type == "bit") numbers(binary_ ? (size + 7) / 8 : size, "char");
    for (std::size_t k = 0; type != "bit" && k < size && !in_.rest().empty(); ++k) {
      if (!binary_ || type == "variant") {
        in_.raw_line();
        continue;
      }
      const std::size_t bytes = 8U >> (static_cast<unsigned char>(in_.rest()[0]) >> 6U);
      const double marked = in_.numbers(1, {'u', bytes, true})[0];
      in_.bytes(std::fmod(marked, std::ldexp(1.0, static_cast<int>(8 * bytes - 2))));
    }
  }

  // Before version 5, each cell is its number of corners and then these.
  void read_cells(double type) {
    const std::size_t cells = count(1), size = count(2);
    std::vector<double> corners, ends;
    if (follows("offsets")) {
      next_keyword();
      ends = numbers(cells, word(1));
      if (next_keyword() != "connectivity") in_.refuse("CONNECTIVITY should follow the offsets");
      corners = numbers(size, word(1));
      if (!ends.empty()) ends.erase(ends.begin());
    } else {
      double left = 0;
      for (const double number : numbers(size, "int")) {
        if (left > 0) corners.push_back(number);
        if (left <= 0) ends.push_back(static_cast<double>(corners.size()) + number);
        left = left > 0 ? left - 1 : number;
      }
    }
    piece_.add_cells(corners, ends, type);
  }

  bool read_geometry(const std::string& keyword) {
    if (keyword == "dimensions") {
      piece_.lattice = {count(1), count(2), count(3)};
    } else if (keyword == "extent" || keyword == "direction") {
      std::vector<double> listed(keyword == "extent" ? 6 : 9);
      for (std::size_t k = 0; k < listed.size(); ++k) listed[k] = in_.number(word(k + 1));
      if (keyword == "extent") piece_.set_extent(listed);
      if (keyword == "direction") piece_.direction = listed;
    } else if (is_among(keyword, {"origin", "spacing", "aspect_ratio"})) {
      (keyword == "origin" ? piece_.origin : piece_.spacing) = {in_.number(word(1)),
                                                                in_.number(word(2)), 0};
    } else if (keyword == "points") {
      piece_.points = numbers(count(1), word(2), 3);
    } else if (is_among(keyword, {"x_coordinates", "y_coordinates", "z_coordinates"})) {
      piece_.coordinates[static_cast<std::size_t>(keyword[0] - 'x')] = numbers(count(1), word(2));
    } else if (is_among(keyword, {"cells", "polygons", "triangle_strips"})) {
      read_cells(keyword == "triangle_strips" ? VtkPiece::strip : VtkPiece::polygon);
    } else if (keyword == "lines" || keyword == "vertices") {
      read_cells(VtkPiece::line);
    } else if (keyword == "cell_types") {
      piece_.types = numbers(count(1), "int");
    } else {
      return keyword == "dataset";
    }
    return true;
  }

  void read_array(std::string_view name, std::size_t components, std::size_t tuples,
                  std::string_view type) {
    if (is_listed(lower_case(type), "string utf8_string variant bit")) {
      last_ = nullptr;
      return skip_values(components * tuples, lower_case(type));
    }
    auto& list = tuples == tuples_ ? *data_ : piece_.field_data;
    list.push_back({vtk_name(name), components, numbers(tuples, type, components)});
    last_ = &list.back();
  }

  void read_data(const std::string& keyword) {
    const std::string_view name = word(1), type = word(2);
    if (keyword == "cell_data" || keyword == "point_data") {
      data_ = keyword == "cell_data" ? &piece_.cell_data : &piece_.point_data;
      tuples_ = count(1);
      last_ = nullptr;
    } else if (is_among(keyword, {"scalars", "global_ids", "pedigree_ids", "edge_flags"})) {
      const std::size_t components = word(3).empty() ? 1 : count(3);
      if (follows("lookup_table")) in_.line();
      read_array(name, components, tuples_, type);
    } else if (is_among(keyword, {"vectors", "normals", "tensors", "tensors6"})) {
      read_array(name, keyword == "tensors" ? 9 : keyword == "tensors6" ? 6 : 3, tuples_, type);
    } else if (keyword == "texture_coordinates") {
      numbers(tuples_, word(3), count(2));
    } else if (keyword == "color_scalars" || keyword == "lookup_table") {
      numbers(count(2) * (keyword == "lookup_table" ? 4 : tuples_), "unsigned_char");
    } else if (keyword == "field") {
      for (std::size_t left = count(2); left > 0; --left) {
        if (next_keyword() != "null_array") read_array(word(0), count(1), count(2), word(3));
      }
    } else {
      in_.refuse(in_quotes(word(0)) +
                 " is not a keyword that shoal reads; do the counts above it match the numbers?");
    }
  }

  Scanner in_;
  bool binary_ = false;
  FieldViews words_;  // of the keyword's line
  VtkPiece piece_;
  std::vector<VtkArray>* data_ = &piece_.field_data;
  std::size_t tuples_ = 0, components_ = 1;
  VtkArray* last_ = nullptr;  // unless the last array was not kept
};

}  // namespace

std::vector<VtkPiece> read_legacy_vtk(const std::filesystem::path& file) {
  std::vector<VtkPiece> pieces;
  pieces.push_back(LegacyVtk(whole_text(file), file.string()).read());
  return pieces;
}

}  // namespace shoal::verification
