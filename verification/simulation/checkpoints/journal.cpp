#include "verification/simulation/checkpoints/journal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <random>
#include <system_error>
#include <utility>
#include <vector>

#include "verification/simulation/checkpoints/bytes.hpp"

namespace shoal::verification {
namespace {

// Each run names its own, so that a new run leaves the journal of an older checkpoint alone.
std::string new_journal_name() {
  return fmt::format("checkpoint-{:08x}.journal", std::random_device()());
}

bool is_journal_name(const std::string& name) {
  return name.starts_with("checkpoint-") && name.ends_with(".journal") &&
         name.find('/') == std::string::npos;
}

}  // namespace

Journal::Journal(std::filesystem::path folder, JournalMark mark)
    : folder_(std::move(folder)), mark_(std::move(mark)), kept_(!mark_.name.empty()) {
  if (mark_.name.empty()) return;
  std::ifstream in(file(), std::ios::binary);
  if (!is_journal_name(mark_.name) || checksum_of(in, mark_.length) != mark_.checksum) {
    throw std::runtime_error(fmt::format(
        "cannot resume: {}, which holds the checkpoint's gauge rows and snapshots, is {}",
        file().string(), in.is_open() ? "damaged" : "missing"));
  }
  require(truncate(file().c_str(), mark_.length) == 0);
  stream_ = std::fopen(file().c_str(), "a+be");
  require(stream_ != nullptr);
}

Journal::~Journal() {
  if (stream_ == nullptr) return;
  std::fclose(stream_);
  if (!kept_) unlink(file().c_str());
}

void Journal::require(bool succeeded) const {
  if (succeeded) return;
  throw std::system_error(errno, std::generic_category(), "cannot write " + file().string());
}

void Journal::write(std::string_view bytes) {
  require(std::fwrite(bytes.data(), 1, bytes.size(), stream_) == bytes.size());
  mark_.length += std::ssize(bytes);
  mark_.checksum = extend_checksum(mark_.checksum, bytes);
}

void Journal::append(Entry kind, std::span<const double> values) {
  if (stream_ == nullptr) {
    mark_.name = new_journal_name();
    stream_ = std::fopen(file().c_str(), "w+bxe");
    require(stream_ != nullptr);
  }
  write(bytes_of(std::array{static_cast<double>(kind), static_cast<double>(values.size())}));
  write(bytes_of(values));
}

void Journal::replay(const std::function<void(Entry, std::span<const double>)>& take) {
  if (stream_ == nullptr) return;
  require(std::fflush(stream_) == 0);
  std::rewind(stream_);
  const auto read = [&](std::span<double> values) {
    if (std::fread(values.data(), sizeof(double), values.size(), stream_) != values.size()) {
      throw std::runtime_error("cannot read back " + file().string());
    }
  };
  std::array<double, 2> head{};
  std::vector<double> values;
  while (ftello(stream_) < mark_.length) {
    read(head);
    values.resize(static_cast<std::size_t>(head[1]));
    read(values);
    take(static_cast<Entry>(head[0]), values);
  }
  require(fseeko(stream_, 0, SEEK_END) == 0);
}

JournalMark Journal::sync() {
  if (stream_ != nullptr) require(std::fflush(stream_) == 0 && fsync(fileno(stream_)) == 0);
  return mark_;
}

void Journal::keep() {
  if (!std::exchange(kept_, stream_ != nullptr)) remove_others();
}

void Journal::remove_others() const {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, ignored)) {
    const std::string name = entry.path().filename();
    if (is_journal_name(name) && name != mark_.name) remove(entry.path(), ignored);
  }
}

}  // namespace shoal::verification
