// The columns of a series or of marks: finding them, their units, and their values.
#pragma once

#include <set>

#include "verification/input/tables/series.hpp"
#include "verification/input/tables/table.hpp"

namespace shoal::verification {

using Columns = std::vector<std::size_t>;

// Keeps the columns of the highest rank, and returns that.
template <class F>
auto keep_best(Columns& columns, const F& rank) {
  decltype(rank(std::size_t{})) best{};
  for (const std::size_t k : columns) best = std::max(best, rank(k));
  std::erase_if(columns, [&](auto k) { return rank(k) < best; });
  return best;
}

class ColumnTable : public TableReader {
 public:
  using TableReader::TableReader;
  std::vector<std::string> warnings;

  template <class F>
  Columns columns_where(const F& matches) const {
    Columns found;
    for (std::size_t k = 0; k < columns(); ++k) {
      if (matches(k)) found.push_back(k);
    }
    return found;
  }
  // Data frames write a first column without a name, which counts the rows.
  bool is_unnamed(std::size_t k) const { return has_header() && (heading(k) + group(k)).empty(); }
  // What a column's heading says.
  Heading parsed(std::size_t k, Dimension as) const { return read_heading(heading(k), as); }
  Topic topic(std::size_t k) const { return topic_of(heading(k)); }
  // By the whole heading, else by its name ("ch5" finds "CH5 (cm)"), else by the name above it.
  Columns named(const std::string& name, Dimension dimension) const;
  Columns chosen(const ColumnChoice& choice, Dimension dimension) const;    // none if it is open
  std::size_t only(const Columns& candidates, std::string_view key) const;  // or a refusal
  void warn_of_choice(std::size_t column, std::string_view key, std::string_view doubt);
  std::string label(std::size_t column) const;  // for the report

  // The factor to SI that `heading` states for a column. Refuses an unknown unit, and a heading
  // without one below a remark that has one; `remedy` ends the message.
  double factor(std::size_t column, const std::string& heading, Dimension dimension,
                std::string_view remedy) const;
  // The unit of a column, which `cells` may state too. Its factor includes the scale.
  Heading unit_of(std::size_t column, const ColumnChoice& choice, Dimension dimension,
                  const std::set<std::string>& cells = {});
};

// Reads one column of the rows that a request keeps.
class ValueColumn {
 public:
  ValueColumn(ColumnTable& table, std::size_t column, Dimension dimension,
              const SeriesRequest& request);
  bool next();
  std::optional<double> stored();  // in the present row, as the file has it; none in a gap
  Heading finish();                // gives the unit, and refuses values that cannot be real

 private:
  ColumnTable& table_;
  std::size_t column_;
  Dimension dimension_;
  const SeriesRequest& request_;
  Columns filters_, unit_columns_;
  std::set<std::string> units_;
  std::vector<MarkerScreen::Marker> read_;
  bool any_row_ = false;
};

}  // namespace shoal::verification
