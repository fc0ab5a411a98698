// A value in a JSON file, ours or a user's. It knows its place, so that every refusal can name it.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

namespace shoal::reports {

// Every failure is a std::runtime_error of one line. An accessor refuses a value of another kind.
class Node {
 public:
  // Refuses bad syntax, a repeated key, and more levels, or more objects and arrays, than it is
  // given. The first `rows` arrays within arrays do not count. Comments are allowed.
  Node(const std::string& text, std::string file, int levels = 32, int containers = INT32_MAX,
       int rows = 0);

  std::string place() const { return path_.empty() ? file_ : file_ + ": " + path_; }
  [[noreturn]] void refuse(const std::string& cause) const;
  [[noreturn]] void expected(const std::string& what) const;  // "must be WHAT, not VALUE"

  bool is_number() const;
  bool is_text() const;
  bool is_array() const;
  bool is_object() const;

  double number() const;
  double any_number() const;  // also "nan", "inf" and "-inf"; null is NaN
  double positive() const;
  std::int64_t count(std::int64_t least = 0, std::int64_t most = INT64_MAX) const;
  int integer(int least = 0, int most = INT32_MAX) const {
    return static_cast<int>(count(least, most));
  }
  bool boolean() const;
  std::string text() const;
  std::array<int, 2> cells() const;
  std::vector<double> numbers() const;  // each as any_number()
  std::vector<Node> items(std::size_t least = 0, std::size_t most = SIZE_MAX) const;
  std::vector<std::pair<std::string, Node>> members() const;
  std::optional<Node> find(const std::string& key) const;
  Node operator[](const std::string& key) const;

  // Of a member that may be absent, and is then empty.
  std::string text(const std::string& key) const { return find(key) ? find(key)->text() : ""; }
  std::vector<Node> items(const std::string& key) const;
  std::vector<std::pair<std::string, Node>> members(const std::string& key) const;

  std::string dump() const;  // the same for every layout and order of keys

 private:
  Node child(const nlohmann::json& value, const std::string& step) const;

  std::shared_ptr<const nlohmann::json> value_;
  std::string file_, path_;
};

}  // namespace shoal::reports
