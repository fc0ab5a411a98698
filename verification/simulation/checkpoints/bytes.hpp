// Binary data as checkpoints and journals store it: little-endian, under a CRC-32.
#pragma once

#include <zlib.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <istream>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace shoal::verification {

static_assert(std::endian::native == std::endian::little);

inline std::string_view bytes_of(std::span<const double> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

inline bool read_values(std::istream& in, std::span<double> values) {
  return !in.read(reinterpret_cast<char*>(values.data()), std::ssize(values) * 8).fail();
}

inline std::uint32_t extend_checksum(std::uint32_t checksum, std::string_view bytes) {
  if (bytes.empty()) return checksum;  // zlib would start again on a null pointer
  return static_cast<std::uint32_t>(
      crc32_z(checksum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

// Of the first `length` bytes, if there are that many.
inline std::optional<std::uint32_t> checksum_of(std::istream& in, std::int64_t length) {
  std::vector<char> buffer(1 << 20);
  std::uint32_t checksum = 0;
  for (in.seekg(0); length > 0; length -= in.gcount()) {
    if (!in.read(buffer.data(), std::min(length, std::ssize(buffer)))) return {};
    checksum = extend_checksum(checksum, {buffer.data(), static_cast<std::size_t>(in.gcount())});
  }
  return checksum;
}

}  // namespace shoal::verification
