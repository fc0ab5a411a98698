// VTK's XML formats. A binary array is a header of sizes and then its bytes, perhaps in compressed
// blocks. It lies within its element, in base64, or is appended after all of them.
#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <cstdio>
#include <pugixml.hpp>
#include <set>
#include <span>

#include "verification/input/outputs/vtk.hpp"
#include "verification/input/tables/table_syntax.hpp"

namespace shoal::verification {
namespace {

// The header and the data may each have their own padding.
std::string from_vtk_base64(std::string_view text, const std::string& place) try {
  std::string digits(text.substr(0, text.find('<'))), bytes;
  std::erase_if(digits, [](char c) { return static_cast<unsigned char>(c) <= ' '; });
  for (const std::string_view part : fields_of(digits, '=')) bytes += reports::from_base64(part);
  return bytes;
} catch (const std::runtime_error&) {
  refuse(place, "is not base64");
}

class XmlVtk {
 public:
  explicit XmlVtk(const std::filesystem::path& file)
      : source_(file.string()), text_(whole_text(file)) {
    // Appended bytes are not XML.
    const auto mark = text_.find('_', text_.find('>', text_.find("<AppendedData")));
    std::string xml = text_.substr(0, mark);
    if (mark != std::string::npos) {
      appended_ = std::string_view(text_).substr(mark + 1);
      xml += "</AppendedData></VTKFile>";
    }
    const auto parsed =
        document_.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed)
      reject("is not valid XML at byte {} ({}); is it cut short?", parsed.offset,
             parsed.description());
    root_ = document_.child("VTKFile");
    for (const auto& each : root_.select_nodes("//@offset"))
      offsets_.insert(each.attribute().as_ullong());
  }

  std::vector<VtkPiece> pieces() {
    const char* const type = root_.attribute("type").value();
    if (!is_listed(type, "ImageData RectilinearGrid StructuredGrid UnstructuredGrid PolyData"))
      reject(
          "has the type {}, not that of one data set; name a .vtu, .vts, .vtr, .vti or .vtp that "
          "holds the whole domain",
          in_quotes(type));
    std::vector<VtkPiece> all;
    for (const pugi::xml_node node : root_.child(type).children("Piece"))
      all.push_back(piece(node));
    if (!all.empty()) all[0].field_data = arrays(root_.child(type).child("FieldData"));
    return all;
  }

 private:
  std::vector<VtkArray> arrays(pugi::xml_node parent) {
    std::vector<VtkArray> all;
    for (const pugi::xml_node array : parent.children("DataArray")) {
      if (is_among(array.attribute("type").value(), {"String", "Bit"})) continue;
      all.push_back({array.attribute("Name").value(),
                     std::max(array.attribute("NumberOfComponents").as_uint(), 1U), values(array)});
      for (const pugi::xml_attribute key : array.attributes()) {
        if (std::size_t c = 0; std::sscanf(key.name(), "ComponentName%9zu", &c) == 1)
          all.back().component_names[c] = key.value();
      }
    }
    return all;
  }

  VtkPiece piece(pugi::xml_node node) {
    VtkPiece piece;
    const pugi::xml_node set = node.parent();
    if (const auto extent = listed(node.attribute("Extent").value(), "Extent");
        extent.size() == 6) {
      piece.set_extent(extent);
      const auto read = [&](const char* name, std::span<double> numbers) {
        const auto stated = listed(set.attribute(name).value(), name);
        if (!stated.empty() && stated.size() != numbers.size())
          reject("is damaged: its {} must have {} numbers", name, numbers.size());
        std::ranges::copy(stated, numbers.begin());
      };
      read("Origin", piece.origin);
      read("Spacing", piece.spacing);
      read("Direction", piece.direction);
    }
    piece.points = values(node.child("Points").child("DataArray"));
    auto axes = arrays(node.child("Coordinates"));
    for (std::size_t k = 0; k < std::min<std::size_t>(axes.size(), 3); ++k)
      piece.coordinates[k] = std::move(axes[k].values);
    for (const std::string list : {"Verts", "Lines", "Polys", "Strips", "Cells"}) {
      const auto part = [&](const char* name) {
        return values(node.child(list.c_str()).find_child_by_attribute("DataArray", "Name", name));
      };
      piece.add_cells(part("connectivity"), part("offsets"),
                      list == "Polys"    ? VtkPiece::polygon
                      : list == "Strips" ? VtkPiece::strip
                                         : VtkPiece::line);
      if (auto types = part("types"); !types.empty()) piece.types = std::move(types);
    }
    piece.cell_data = arrays(node.child("CellData"));
    piece.point_data = arrays(node.child("PointData"));
    return piece;
  }

  std::vector<double> listed(std::string_view text, std::string_view name) const {
    std::vector<double> numbers;
    for (Scanner in(text, fmt::format("{}, in {}", source_, name)); !in.done();)
      numbers.push_back(in.number(in.word()));
    return numbers;
  }

  NumberType number_type(std::string_view name, const std::string& place) const {
    const std::string_view order = root_.attribute("byte_order").value();
    if (const auto type = vtk_number_type(name, order == "BigEndian")) return *type;
    refuse(place, in_quotes(name) + " is not a type of number");
  }

  // The header has the number of blocks, their size, that of the last, and each one's packed size.
  std::string inflated(Scanner& in, NumberType size_type, const std::string& place) {
    const auto header = in.numbers(3, size_type),
               packed = in.numbers(stated_count(header[0], "blocks"), size_type);
    std::string bytes;
    for (std::size_t k = 0; k < packed.size(); ++k) {
      const std::string_view block = in.bytes(packed[k]);
      const double size = k + 1 == packed.size() && header[2] > 0 ? header[2] : header[1];
      constexpr double best_ratio = 1032;  // of deflate
      if (size > best_ratio * packed[k]) refuse(place, "has a damaged header");
      count_bytes(size);
      auto length = static_cast<uLongf>(size);
      bytes.resize(bytes.size() + length);
      if (uncompress(reinterpret_cast<Bytef*>(bytes.data() + bytes.size() - length), &length,
                     reinterpret_cast<const Bytef*>(block.data()), block.size()) != Z_OK ||
          static_cast<double>(length) != size)
        refuse(place, "has a block that cannot be uncompressed");
    }
    return bytes;
  }

  void count_bytes(double more) {
    unpacked_ += more;
    if (unpacked_ > max_whole_file_bytes)
      reject("unpacks to more than the limit of {} MiB; write fewer arrays",
             max_whole_file_bytes >> 20);
  }

  std::vector<double> values(pugi::xml_node array) {
    const std::string format = lower_case(array.attribute("format").value()),
                      name = "the array " + in_quotes(array.attribute("Name").value());
    if (format != "binary" && format != "appended") return listed(array.text().get(), name);
    const std::string_view compressor = root_.attribute("compressor").value();
    if (!is_among(compressor, {"", "vtkZLibDataCompressor"}))
      reject("uses {}; write it with ZLib or no compression", in_quotes(compressor));
    const std::string place = source_ + ", in " + name;
    const NumberType type = number_type(array.attribute("type").value(), place);
    NumberType size_type = number_type(root_.attribute("header_type").as_string("UInt32"), source_);
    size_type.kind = 'u';

    std::string_view stored = array.text().get();
    const bool raw =
        format == "appended" &&
        std::string_view(root_.child("AppendedData").attribute("encoding").value()) == "raw";
    if (format == "appended") {
      const auto from =
          std::min<std::size_t>(array.attribute("offset").as_ullong(), appended_.size());
      stored = appended_.substr(from, raw ? SIZE_MAX : *offsets_.upper_bound(from) - from);
    }
    const std::string plain = raw ? "" : from_vtk_base64(stored, place);
    Scanner in(raw ? stored : plain, place);
    const std::string bytes = compressor.empty()
                                  ? std::string(in.bytes(in.numbers(1, size_type)[0]))
                                  : inflated(in, size_type, place);
    count_bytes(static_cast<double>(bytes.size()) * 8 / static_cast<double>(type.bytes));
    return decode_numbers(bytes, type);
  }

  std::string source_, text_;
  std::string_view appended_;
  std::set<std::size_t> offsets_{SIZE_MAX};  // at which its arrays start or end
  pugi::xml_document document_;
  pugi::xml_node root_;
  double unpacked_ = 0;
};

}  // namespace

std::vector<VtkPiece> read_xml_vtk(const std::filesystem::path& file) {
  return XmlVtk(file).pieces();
}

}  // namespace shoal::verification
