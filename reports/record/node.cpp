#include "reports/record/node.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "reports/text.hpp"

namespace shoal::reports {

Node::Node(const std::string& text, std::string file, int levels, int containers, int rows)
    : file_(std::move(file)) {
  if (text.find_first_not_of(" \t\r\n") == std::string::npos) refuse("is empty");
  if (text.find('\0') != std::string::npos) refuse("is not UTF-8 text");
  using Event = nlohmann::json::parse_event_t;
  std::vector<std::set<std::string>> open_objects;
  std::vector<Event> starts;  // of the open objects and arrays
  int opened = 0;
  const auto watch = [&](int depth, Event event, nlohmann::json& parsed) {
    if (event == Event::object_start || event == Event::array_start) {
      if (depth >= levels)
        refuse(fmt::format("is nested deeper than the limit of {} levels", levels));
      starts.resize(static_cast<std::size_t>(depth));
      const bool row =
          rows > 0 && depth > 0 && event == Event::array_start && starts.back() == event;
      starts.push_back(event);
      rows -= row ? 1 : 0;
      if (!row && ++opened > containers)
        refuse(fmt::format("has more than the limit of {} objects and arrays", containers));
    }
    if (event == Event::object_start) open_objects.emplace_back();
    if (event == Event::object_end) open_objects.pop_back();
    if (event == Event::key && !open_objects.back().insert(parsed.get<std::string>()).second)
      refuse("duplicate key " + in_quotes(parsed.get<std::string>()));
    return true;
  };
  try {
    value_ = std::make_shared<nlohmann::json>(nlohmann::json::parse(text, watch, true, true));
  } catch (const nlohmann::json::exception& error) {
    const std::string message = error.what();  // "[json.exception.parse_error.101] ..."
    refuse("is not valid JSON: " + message.substr(message.find(' ') + 1, 250));
  }
}

Node Node::child(const nlohmann::json& value, const std::string& step) const {
  Node node = *this;
  node.value_ = {value_, &value};
  node.path_ += path_.empty() && step.starts_with('.') ? step.substr(1) : step;
  return node;
}

void Node::refuse(const std::string& cause) const {
  throw std::runtime_error(printable(place() + ": " + cause));
}

void Node::expected(const std::string& what) const {
  refuse(fmt::format("must be {}, not {}", what,
                     is_text()     ? "the text " + in_quotes(text())
                     : is_array()  ? fmt::format("an array of {}", value_->size())
                     : is_object() ? "an object"
                                   : dump()));
}

bool Node::is_number() const { return value_->is_number(); }
bool Node::is_text() const { return value_->is_string(); }
bool Node::is_array() const { return value_->is_array(); }
bool Node::is_object() const { return value_->is_object(); }
std::string Node::dump() const { return value_->dump(); }

double Node::number() const {
  if (!is_number()) expected("a number");
  return value_->get<double>();
}

double Node::any_number() const {
  if (value_->is_null() || *value_ == "nan") return std::nan("");
  return *value_ == "inf" ? HUGE_VAL : *value_ == "-inf" ? -HUGE_VAL : number();
}

double Node::positive() const {
  if (!(number() > 0)) expected("a positive number");
  return number();
}

std::int64_t Node::count(std::int64_t least, std::int64_t most) const {
  if (!is_number() || number() != std::floor(number()) || std::abs(number()) >= 0x1p63 ||
      value_->get<std::int64_t>() < least || value_->get<std::int64_t>() > most)
    expected(fmt::format("a whole number from {} to {}", least, most));
  return value_->get<std::int64_t>();
}

bool Node::boolean() const {
  if (!value_->is_boolean()) expected("true or false");
  return value_->get<bool>();
}

std::string Node::text() const {
  if (!is_text()) expected("text in quotes");
  return value_->get<std::string>();
}

std::array<int, 2> Node::cells() const { return {items(2, 2)[0].integer(), items()[1].integer()}; }

std::vector<double> Node::numbers() const {
  if (!is_array()) expected("an array");
  std::vector<double> values;
  for (const auto& item : *value_) values.push_back(child(item, "").any_number());
  return values;
}

std::vector<Node> Node::items(std::size_t least, std::size_t most) const {
  if (!is_array() || value_->size() < least || value_->size() > most) {
    expected(most == SIZE_MAX ? "an array"
             : least == most  ? fmt::format("an array of {} values", least)
                              : fmt::format("an array of {} to {} values", least, most));
  }
  std::vector<Node> nodes;
  for (const auto& item : *value_) nodes.push_back(child(item, fmt::format("[{}]", nodes.size())));
  return nodes;
}

std::vector<std::pair<std::string, Node>> Node::members() const {
  if (!is_object()) expected("an object");
  std::vector<std::pair<std::string, Node>> nodes;
  for (const auto& item : value_->items())
    nodes.emplace_back(item.key(), child(item.value(), '.' + item.key()));
  return nodes;
}

std::optional<Node> Node::find(const std::string& key) const {
  if (!is_object()) expected("an object");
  const auto found = value_->find(key);
  return found == value_->end() ? std::nullopt : std::optional(child(*found, '.' + key));
}

Node Node::operator[](const std::string& key) const {
  const auto found = find(key);
  if (!found) refuse(fmt::format("the key {} is missing", in_quotes(key)));
  return *found;
}

std::vector<Node> Node::items(const std::string& key) const {
  return find(key) ? find(key)->items() : std::vector<Node>();
}

std::vector<std::pair<std::string, Node>> Node::members(const std::string& key) const {
  return find(key) ? find(key)->members() : std::vector<std::pair<std::string, Node>>();
}

}  // namespace shoal::reports
