// VTK's legacy format: lines of keywords, each followed by its numbers as text or big-endian bytes.
#include <map>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/scanner.hpp"
#include "verification/input/outputs/vtk.hpp"
#include "verification/input/tables/table_syntax.hpp"

namespace shoal::verification {
namespace {

class LegacyVtk {
 public:
  LegacyVtk(std::string_view text, Samples& samples, double time)
      : in_(text, samples.source), samples_(samples), time_(time) {}

  VtkPiece read() {
    in_.line();
    in_.raw_line();  // the title
    const std::string encoding = next_keyword();
    if (encoding != "ascii" && encoding != "binary") in_.refuse("should say ASCII or BINARY");
    binary_ = encoding == "binary";
    while (!in_.done()) {
      const std::string keyword = next_keyword();
      if (!read_geometry(keyword)) read_data(keyword);
    }
    return std::move(piece_);
  }

 private:
  // Metadata end at a blank line.
  std::string next_keyword() {
    while (true) {
      words_ = fields_of(in_.line(), ' ');
      std::string keyword = lower_case(word(0));
      if (keyword != "metadata") return keyword;
      while (!in_.raw_line().empty()) {
      }
    }
  }
  std::string_view word(std::size_t k) const { return k < words_.size() ? words_[k] : ""; }
  std::size_t count(std::size_t k) const {
    return stated_count(in_.number(word(k)), samples_.source, "items");
  }
  bool follows(std::string_view keyword) const {
    return lower_case(
               (binary_ ? in_.rest() : Scanner(in_.rest(), "").word()).substr(0, keyword.size())) ==
           keyword;
  }

  std::vector<double> numbers(std::size_t size, std::string_view type) {
    static const std::map<std::string, std::pair<char, std::size_t>> types{
        {"float", {'f', 4}},         {"double", {'f', 8}},       {"char", {'i', 1}},
        {"unsigned_char", {'u', 1}}, {"short", {'i', 2}},        {"unsigned_short", {'u', 2}},
        {"int", {'i', 4}},           {"unsigned_int", {'u', 4}}, {"long", {'i', 8}},
        {"unsigned_long", {'u', 8}}, {"vtkidtype", {'i', 4}},    {"vtktypeint32", {'i', 4}},
        {"vtktypeint64", {'i', 8}},  {"vtktypeuint8", {'u', 1}}, {"vtktypeuint64", {'u', 8}}};
    const auto found = types.find(lower_case(type));
    if (found == types.end())
      in_.refuse(in_quotes(type) + " is not a type of number; leave that array out");
    return binary_ ? in_.numbers(size, {found->second.first, found->second.second, true})
                   : in_.numbers(size);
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
    } else if (is_among(keyword, {"origin", "spacing", "aspect_ratio"})) {
      (keyword == "origin" ? piece_.origin : piece_.spacing) = {in_.number(word(1)),
                                                                in_.number(word(2)), 0};
    } else if (keyword == "points") {
      piece_.points = numbers(3 * count(1), word(2));
    } else if (is_among(keyword, {"x_coordinates", "y_coordinates", "z_coordinates"})) {
      piece_.coordinates[static_cast<std::size_t>(keyword[0] - 'x')] = numbers(count(1), word(2));
    } else if (is_among(keyword, {"cells", "polygons", "lines", "vertices"})) {
      read_cells(keyword == "lines" || keyword == "vertices" ? VtkPiece::line : VtkPiece::polygon);
    } else if (keyword == "cell_types") {
      piece_.types = numbers(count(1), "int");
    } else {
      return keyword == "dataset";
    }
    return true;
  }

  void read_array(std::string name, std::size_t components, std::size_t tuples,
                  std::string_view type) {
    for (auto at = name.find("%20"); at != std::string::npos; at = name.find("%20"))
      name.replace(at, 3, " ");
    VtkArray array{std::move(name), components, numbers(components * tuples, type)};
    if (data_ == nullptr || tuples != tuples_) return take_vtk_field(samples_, array, time_);
    data_->push_back(std::move(array));
  }

  void read_data(const std::string& keyword) {
    const std::string name(word(1));
    const std::string_view type = word(2);
    if (keyword == "cell_data" || keyword == "point_data") {
      data_ = keyword == "cell_data" ? &piece_.cell_data : &piece_.point_data;
      tuples_ = count(1);
    } else if (is_among(keyword, {"scalars", "global_ids", "pedigree_ids"})) {
      const std::size_t components = word(3).empty() ? 1 : count(3);
      if (follows("lookup_table")) in_.line();
      read_array(name, components, tuples_, type);
    } else if (is_among(keyword, {"vectors", "normals", "tensors"})) {
      read_array(name, keyword == "tensors" ? 9 : 3, tuples_, type);
    } else if (keyword == "color_scalars" || keyword == "lookup_table") {
      numbers(count(2) * (keyword == "lookup_table" ? 4 : tuples_), "unsigned_char");
    } else if (keyword == "field") {
      for (std::size_t left = count(2); left > 0; --left) {
        next_keyword();
        read_array(std::string(word(0)), count(1), count(2), word(3));
      }
    } else {
      in_.refuse(in_quotes(word(0)) +
                 " is not a keyword that shoal reads; do the counts above it match the numbers?");
    }
  }

  Scanner in_;
  Samples& samples_;
  double time_;
  bool binary_ = false;
  FieldViews words_;  // of the keyword's line
  VtkPiece piece_;
  std::vector<VtkArray>* data_ = nullptr;
  std::size_t tuples_ = 0;
};

}  // namespace

Samples read_legacy_vtk_samples(const std::filesystem::path& file, const SampleRequest& request) {
  Samples samples = samples_from(file.string(), "VTK");
  std::vector<VtkPiece> pieces;
  pieces.push_back(LegacyVtk(bytes_of(file, true), samples, request.time).read());
  take_vtk_pieces(samples, pieces, request.columns);
  return samples;
}

}  // namespace shoal::verification
