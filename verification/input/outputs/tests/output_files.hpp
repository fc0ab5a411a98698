// For tests and the fuzzer's seeds: one field in each format, written from the formats'
// descriptions. It has 3 x 2 cells of 1 m from (0, 0), the depth 1 + x + 10 y, and the velocity (2,
// -1).
#pragma once

#include <fmt/ranges.h>
#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <map>
#include <string>
#include <vector>

#include "reports/text.hpp"

namespace shoal::verification::testing {

using Doubles = std::vector<double>;
inline const Doubles cell_depths{6.5, 7.5, 8.5, 16.5, 17.5, 18.5};
inline const Doubles node_depths{1, 2, 3, 4, 11, 12, 13, 14, 21, 22, 23, 24};
inline const Doubles quad_corners{0, 1, 5, 4, 1, 2, 6,  5, 2, 3, 7,  6,
                                  4, 5, 9, 8, 5, 6, 10, 9, 6, 7, 11, 10};

inline Doubles node_points(std::size_t first = 0, std::size_t count = 3) {
  Doubles all;
  for (const double y : {0, 1, 2}) {
    for (const double x : {0, 1, 2, 3}) {
      const Doubles point{x, y, 0};
      for (std::size_t k = first; k < first + count; ++k) all.push_back(point[k]);
    }
  }
  return all;
}

template <class T>
std::string packed(const Doubles& values, bool big = false) {
  std::string all;
  for (const double value : values) {
    const auto typed = static_cast<T>(value);
    std::string bytes(sizeof typed, ' ');
    std::memcpy(bytes.data(), &typed, sizeof typed);
    if (big) std::ranges::reverse(bytes);
    all += bytes;
  }
  return all;
}

inline std::string spelled(const Doubles& values) {
  return fmt::format("{}\n", fmt::join(values, " "));
}

inline std::string npy_file(const std::string& type, bool fortran, const std::string& shape,
                            const std::string& data) {
  const std::string header = fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': {}, }}\n",
                                         type, fortran ? "True" : "False", shape);
  return "\x93NUMPY" + packed<char>({1, 0, static_cast<double>(header.size()), 0}) + header + data;
}

// Each square is two triangles. The frame at t = 3 lies between two of zeros.
template <class Real>
std::string selafin_file(bool big) {
  const auto record = [&](const std::string& bytes) {
    const std::string length = packed<std::int32_t>({static_cast<double>(bytes.size())}, big);
    return length + bytes + length;
  };
  const auto integers = [&](const Doubles& values) {
    return record(packed<std::int32_t>(values, big));
  };
  const auto reals = [&](const Doubles& values) { return record(packed<Real>(values, big)); };
  Doubles triangles, x = node_points(0, 1);
  for (std::size_t k = 0; k < quad_corners.size(); k += 4) {
    for (const std::size_t m : {0U, 1U, 2U, 0U, 2U, 3U})
      triangles.push_back(quad_corners[k + m] + 1);
  }
  for (double& each : x) each -= 7;
  std::string file = record(std::string(80, ' ')) + integers({1, 0}) +
                     record(fmt::format("{:16}{:16}", "HAUTEUR D'EAU", "M")) +
                     integers({1, 0, 7, 0, 0, 0, 0, 0, 0, 1}) + integers({2024, 1, 1, 0, 0, 0}) +
                     integers({12, 12, 3, 1}) + integers(triangles) + integers(Doubles(12)) +
                     reals(x) + reals(node_points(1, 1));
  for (const double time : {0, 3, 6})
    file += reals({time}) + reals(time == 3 ? node_depths : Doubles(12));
  return file;
}

// `encoding` is "inline", or how the arrays are appended: "raw" or "base64".
inline std::string vtu_file(const std::string& encoding, bool compressed, bool big) {
  std::string appended;
  const auto array = [&](const char* attributes, const std::string& bytes) {
    Doubles sizes{static_cast<double>(bytes.size())};
    std::string body = compressed ? "" : bytes;
    constexpr std::size_t block = 20;
    if (compressed) sizes = {0, block, static_cast<double>(bytes.size() % block)};
    for (std::size_t at = 0; compressed && at < bytes.size(); at += block, ++sizes[0]) {
      std::string out(100, ' ');
      uLongf length = out.size();
      compress(reinterpret_cast<Bytef*>(out.data()), &length,
               reinterpret_cast<const Bytef*>(&bytes[at]), std::min(block, bytes.size() - at));
      body += out.substr(0, length);
      sizes.push_back(static_cast<double>(length));
    }
    const std::string head =
        big ? packed<std::uint64_t>(sizes, true) : packed<std::uint32_t>(sizes);
    const std::string data = encoding == "raw" ? head + body
                             : compressed      ? reports::to_base64(head) + reports::to_base64(body)
                                               : reports::to_base64(head + body);
    if (encoding == "inline")
      return fmt::format("<DataArray {} format='binary'>\n {}\n</DataArray>", attributes, data);
    appended += data;
    return fmt::format("<DataArray {} format='appended' offset='{}'/>", attributes,
                       appended.size() - data.size());
  };
  std::string xml =
      fmt::format("<VTKFile type='UnstructuredGrid' {} {}><UnstructuredGrid><Piece><Points>",
                  big ? "byte_order='BigEndian' header_type='UInt64'" : "",
                  compressed ? "compressor='vtkZLibDataCompressor'" : "");
  xml += array("type='Float32' NumberOfComponents='3'", packed<float>(node_points(), big)) +
         "</Points><Cells>";
  xml += array("type='Int64' Name='connectivity'", packed<std::int64_t>(quad_corners, big));
  xml += array("type='Int16' Name='offsets'", packed<std::int16_t>({4, 8, 12, 16, 20, 24}, big));
  xml += array("type='UInt8' Name='types'", packed<char>(Doubles(6, 9))) + "</Cells><CellData>";
  xml += array("type='Float64' Name='depth'", packed<double>(cell_depths, big)) +
         "</CellData></Piece></UnstructuredGrid>";
  if (!appended.empty())
    xml += fmt::format("<AppendedData encoding='{}'>\n _{}\n</AppendedData>", encoding, appended);
  return xml + "</VTKFile>\n";
}

inline std::string claw_patch(int level, int nx, int ny, double x, double step) {
  return fmt::format(
      "1 grid_number\n{0} AMR_level\n{1} mx\n{2} my\n{3} xlow\n0.0D+00 ylow\n{4} dx\n{4} dy\n\n",
      level, nx, ny, x, step);
}

// By a name that tells nothing of the format.
inline std::map<std::string, std::string> output_files() {
  const std::string legacy = "# vtk DataFile Version 3.0\n\n",
                    cells = "CELL_DATA 6\nSCALARS h float\nLOOKUP_TABLE default\n";
  const std::string xml_depths = "<CellData><DataArray Name='h' format='ascii'>" +
                                 spelled(cell_depths) + "</DataArray></CellData>";
  std::string rows, old_cells, flow;
  for (const double h : cell_depths) {
    rows += spelled({h, 2 * h, -h});
    flow += "2 -1 0\n";
  }
  for (std::size_t k = 0; k < quad_corners.size(); ++k)
    old_cells += fmt::format("{}{} ", k % 4 == 0 ? "4 " : "", quad_corners[k]);
  std::map<std::string, std::string> files{
      {"clawpack", claw_patch(1, 3, 2, 0, 1) + rows},
      {"clawpack-refined", claw_patch(1, 3, 2, 0, 1) + "6.5\n99\n8.5\n16.5\n17.5\n18.5\n" +
                               claw_patch(2, 2, 2, 1, 0.5) + "4.75\n5.25\n9.75\n10.25\n"},
      {"esri",
       "ncols 3\nnrows 2\nxllcenter 0.5\nyllcenter 0.5\ncellsize 1\n16.5 17.5 18.5\n6.5 7.5 8.5\n"},
      {"areas", "x,y,area,h\n0.75,1,3,11.75\n2.25,0.5,1.5,8.25\n2.25,1.5,1.5,18.25\n"},
      {"npy", npy_file("<f8", false, "(2, 3)", packed<double>(cell_depths))},
      {"npy-fortran",
       npy_file(">f4", true, "(1, 2, 3)", packed<float>({6.5, 16.5, 7.5, 17.5, 8.5, 18.5}, true))},
      {"selafin", selafin_file<float>(true)},
      {"selafin-double", selafin_file<double>(false)},
      {"vtk-image",
       legacy +
           "ASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 4 3 1\nORIGIN 0 0 0\nSPACING 1 1 1\n" +
           cells + spelled(cell_depths) + "VECTORS velocity double\n" + flow},
      {"vtk-extent",
       legacy + "ASCII\nDATASET STRUCTURED_POINTS\nFIELD f 2\nby 1 1 string\nme\nNULL_ARRAY\n"
                "EXTENT 1 5 0 2 0 0\nORIGIN -1 0 0\nCELL_DATA 8\nFIELD f 2\n"
                "vtkGhostType 1 8 vtktypeuint8\n0 0 0 1 0 0 0 32\nq 2 8 float\n"
                "0 6.5 0 7.5 0 8.5 0 0 0 16.5 0 17.5 0 18.5 0 "
                "0\nMETADATA\nCOMPONENT_NAMES\n\n%CE%B7\n\n"},
      {"vtk-axes", legacy + "BINARY\nDATASET RECTILINEAR_GRID\nFIELD f 1\nTIME 1 1 double\n" +
                       packed<double>({3}, true) + "\nDIMENSIONS 4 3 1\nX_COORDINATES 4 int\n" +
                       packed<std::int32_t>({0, 1, 2, 3}, true) + "\nY_COORDINATES 3 double\n" +
                       packed<double>({0, 1, 2}, true) + "\n" + cells +
                       packed<float>(cell_depths, true)},
      {"vtk-polygons", legacy + "ASCII\nDATASET POLYDATA\nPOINTS 12 float\n" +
                           spelled(node_points()) + "METADATA\nINFORMATION 0\n\nPOLYGONS 6 30\n" +
                           old_cells + "\nPOINT_DATA 12\nFIELD f 1\nwater%20depth 1 12 double\n" +
                           spelled(node_depths)},
      {"vtk-offsets", legacy + "ASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 12 float\n" +
                          spelled(node_points()) +
                          "CELLS 5 12\nOFFSETS vtktypeint64\n0 2 5 8 12\nCONNECTIVITY "
                          "vtktypeint64\n0 3 0 3 7 0 7 4 4 7 8 11\n"
                          "CELL_TYPES 4\n3 5 5 8\nCELL_DATA 4\nSCALARS h double 1\n99 "
                          "6.333333333333333 8.666666666666667 17.5\n"},
      {"vti",
       "<?xml version='1.0'?><VTKFile type='ImageData'><ImageData Origin='-2 1 0' Spacing='1 1 "
       "1'><Piece Extent='2 5 -1 1 0 0'>" +
           xml_depths + "</Piece></ImageData></VTKFile>"},
      {"vts",
       "<VTKFile type='StructuredGrid'><StructuredGrid><Piece Extent='0 3 0 2 0 "
       "0'><Points><DataArray format='ascii'>" +
           spelled(node_points()) + "</DataArray></Points>" + xml_depths +
           "</Piece></StructuredGrid></VTKFile>"}};
  for (const char* encoding : {"inline", "raw", "base64"}) {
    for (const int kind : {0, 1, 2, 3})
      files[fmt::format("vtu-{}-{}", encoding, kind)] = vtu_file(encoding, kind % 2 == 1, kind > 1);
  }
  return files;
}

}  // namespace shoal::verification::testing
