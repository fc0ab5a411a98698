// VTK's XML formats. A binary array is a header of sizes and then its bytes, perhaps in compressed
// blocks. It lies within its element, in base64, or is appended after all of them.
#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <cstdlib>
#include <pugixml.hpp>
#include <utility>

#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/scanner.hpp"
#include "verification/input/outputs/vtk.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

// The bytes of one array, a part at a time. In base64 each part may have its own padding.
struct VtkBytes {
  std::string_view text;
  bool base64 = false;
  std::string place, decoded = {};

  std::string take(double wanted) {
    if (!(wanted <= static_cast<double>(text.size() + decoded.size())))
      refuse(place, "is cut short");
    const auto count = static_cast<std::size_t>(wanted);
    while (decoded.size() < count) {
      if (text.empty()) refuse(place, "is cut short");
      decoded += base64 ? next_group() : std::string(text.substr(0, count));
      if (!base64) text.remove_prefix(count);
    }
    std::string rest = decoded.substr(count);
    decoded.resize(count);
    return std::exchange(decoded, std::move(rest));
  }

  std::string next_group() {
    std::string digits;
    for (; digits.size() < 4 && !text.empty(); text.remove_prefix(1)) {
      const char c = text[0];
      if (static_cast<unsigned char>(c) <= ' ') continue;
      if (!is_letter(c) && !is_digit(c) && c != '+' && c != '/' && c != '=')
        refuse(place, "is not base64, or is cut short");
      digits += c;
    }
    return reports::from_base64(digits.substr(0, digits.find('=')));
  }
};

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
    if (const auto parsed =
            document_.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
        !parsed) {
      refuse(source_, "is not valid XML at byte {} ({}); is it cut short?", parsed.offset,
             parsed.description());
    }
    root_ = document_.child("VTKFile");
  }

  pugi::xml_node data_set() const {
    const char* const type = root_.attribute("type").value();
    if (!is_among(type, {"ImageData", "RectilinearGrid", "StructuredGrid", "UnstructuredGrid",
                         "PolyData"})) {
      refuse(source_,
             "has the type {}, not that of one data set; name a .vtu, .vts, .vtr, "
             ".vti or .vtp that holds the whole domain",
             in_quotes(type));
    }
    return root_.child(type);
  }

  std::vector<VtkArray> arrays(pugi::xml_node parent) {
    std::vector<VtkArray> all;
    for (const pugi::xml_node array : parent.children("DataArray")) {
      if (is_among(array.attribute("type").value(), {"String", "Bit"})) continue;
      all.push_back({array.attribute("Name").value(),
                     std::max(array.attribute("NumberOfComponents").as_uint(), 1U), values(array)});
      for (const pugi::xml_attribute attribute : array.attributes()) {
        if (const std::string_view key = attribute.name(), start = "ComponentName";
            key.starts_with(start))
          all.back().component_names[std::strtoul(attribute.name() + start.size(), nullptr, 10)] =
              attribute.value();
      }
    }
    return all;
  }

  VtkPiece piece(pugi::xml_node node) {
    VtkPiece piece;
    const pugi::xml_node set = node.parent();
    if (const auto extent = listed(node.attribute("Extent").value(), "Extent");
        extent.size() == 6) {
      piece.set_extent(extent, source_);
      const auto read = [&](const char* name, std::span<double> numbers) {
        const auto stated = listed(set.attribute(name).value(), name);
        if (!stated.empty() && stated.size() != numbers.size())
          refuse(source_, "is damaged: its {} must have {} numbers", name, numbers.size());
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

 private:
  std::vector<double> listed(std::string_view text, std::string_view name) const {
    std::vector<double> numbers;
    for (Scanner in(text, fmt::format("{}, in {}", source_, name)); !in.done();)
      numbers.push_back(in.number(in.word()));
    return numbers;
  }

  NumberType number_type(std::string_view name, const std::string& place) const {
    const auto type = vtk_sized_type(name);
    if (!type) refuse(place, in_quotes(name) + " is not a type of number");
    return {type->kind, type->bytes,
            std::string_view(root_.attribute("byte_order").value()) == "BigEndian"};
  }

  // The header has the number of blocks, their size, that of the last, and each one's packed size.
  std::string inflated(VtkBytes& in, NumberType size_type) {
    const auto sizes = [&](double count) {
      return decode_numbers(in.take(count * static_cast<double>(size_type.bytes)), size_type);
    };
    const std::vector<double> header = sizes(3), packed = sizes(header[0]);
    std::string bytes;
    for (std::size_t k = 0; k < packed.size(); ++k) {
      const std::string block = in.take(packed[k]);
      const double size = k + 1 == packed.size() && header[2] > 0 ? header[2] : header[1];
      constexpr double best_ratio = 1032;  // of deflate
      if (size > best_ratio * packed[k]) refuse(in.place, "has a damaged header");
      count_bytes(size);
      auto length = static_cast<uLongf>(size);
      bytes.resize(bytes.size() + length);
      if (uncompress(reinterpret_cast<Bytef*>(bytes.data() + bytes.size() - length), &length,
                     reinterpret_cast<const Bytef*>(block.data()), block.size()) != Z_OK ||
          static_cast<double>(length) != size)
        refuse(in.place, "has a block that cannot be uncompressed");
    }
    return bytes;
  }

  void count_bytes(double more) {
    unpacked_ += more;
    if (unpacked_ > max_whole_file_bytes)
      refuse(source_, "unpacks to more than the limit of {} MiB; write fewer arrays",
             max_whole_file_bytes >> 20);
  }

  std::vector<double> values(pugi::xml_node array) {
    const std::string format = lower_case(array.attribute("format").value()),
                      name = "the array " + in_quotes(array.attribute("Name").value());
    if (format != "binary" && format != "appended") return listed(array.text().get(), name);
    VtkBytes in{array.text().get(), true, source_ + ", in " + name};
    if (format == "appended") {
      in.text = appended_.substr(
          std::min<std::size_t>(array.attribute("offset").as_ullong(), appended_.size()));
      in.base64 =
          std::string_view(root_.child("AppendedData").attribute("encoding").value()) != "raw";
    }
    const std::string_view compressor = root_.attribute("compressor").value();
    if (!is_among(compressor, {"", "vtkZLibDataCompressor"}))
      refuse(source_, "uses {}; write it with ZLib or no compression", in_quotes(compressor));
    NumberType size_type = number_type(root_.attribute("header_type").as_string("UInt32"), source_);
    size_type.kind = 'u';
    const NumberType type = number_type(array.attribute("type").value(), in.place);
    const std::string bytes =
        compressor.empty()
            ? in.take(decode_numbers(in.take(static_cast<double>(size_type.bytes)), size_type)[0])
            : inflated(in, size_type);
    count_bytes(static_cast<double>(bytes.size()) * 8 / static_cast<double>(type.bytes));
    return decode_numbers(bytes, type);
  }

  std::string source_, text_;
  std::string_view appended_;
  pugi::xml_document document_;
  pugi::xml_node root_;
  double unpacked_ = 0;
};

}  // namespace

Samples read_xml_vtk_samples(const std::filesystem::path& file, const SampleRequest& request) {
  Samples samples(file.string(), "VTK XML");
  XmlVtk xml(file);
  const pugi::xml_node set = xml.data_set();
  for (const VtkArray& array : xml.arrays(set.child("FieldData")))
    take_vtk_field(samples, array, request.time);
  std::vector<VtkPiece> pieces;
  for (const pugi::xml_node piece : set.children("Piece")) pieces.push_back(xml.piece(piece));
  take_vtk_pieces(samples, pieces, request.columns);
  return samples;
}

}  // namespace shoal::verification
