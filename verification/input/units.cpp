#include "verification/input/units.hpp"

#include <fmt/format.h>
#include <udunits2.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>
#include <utility>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

using Respelling = std::array<std::string_view, 2>;

// The size of one unit in another, if they are of one dimension. udunits2 has global state.
std::optional<double> udunits_ratio(const std::string& from, std::string_view to) {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  static ut_system* const system = (ut_set_error_message_handler(ut_ignore), ut_read_xml(nullptr));
  if (system == nullptr) refuse("udunits2", "cannot read its units; set UDUNITS2_XML_PATH");
  using Unit = std::unique_ptr<ut_unit, decltype(&ut_free)>;
  const Unit source(ut_parse(system, from.c_str(), UT_ASCII), ut_free);
  if (!source) return {};
  const Unit target(ut_parse(system, std::string(to).c_str(), UT_ASCII), ut_free);
  const Unit ratio(ut_divide(source.get(), target.get()), ut_free);
  if (!ratio || ut_is_dimensionless(ratio.get()) == 0) return {};
  const std::unique_ptr<cv_converter, decltype(&cv_free)> converter(
      ut_get_converter(source.get(), target.get()), cv_free);
  return converter ? std::optional(cv_convert_double(converter.get(), 1)) : std::nullopt;
}

// A word as udunits2 spells it; empty if it is no unit of ours. udunits2 knows too many short
// words: "dam" would be ten metres, and "ch" a hundredth of an hour.
std::string udunits_word(std::string_view written) {
  static constexpr std::array<Respelling, 9> customs{
      {{"hrs", "h"},
       {"mins", "min"},
       {"kn", "knot"},
       {"mph", "(mile/h)"},
       {"masl maod", "m"},
       {"cms cumec cumecs", "(m3/s)"},
       {"cfs cusec cusecs", "(ft3/s)"},
       {"kcfs", "(1000 ft3/s)"},
       {"ftus usft footus usfoot usfeet surveyfoot surveyfeet ussurveyfoot ussurveyfeet",
        "US_survey_foot"}}};
  if (written == "Ml" || written == "ML") return "Ml";
  std::string word = lower_case(written);
  for (const auto& [words, meaning] : customs) {
    if (is_listed(word, words)) return std::string(meaning);
  }
  const bool symbol = is_listed(word,
                                "m dm cm mm um km ft foot feet in inch yd acre l s sec secs ms "
                                "msec usec min h hr hour d day days week kt kts knot");
  const auto measures = [&](const char* base) { return udunits_ratio(word, base).has_value(); };
  const bool name = word.size() > 4 && !is_listed(word, "chain perch poles month months years") &&
                    !word.starts_with("gallon") &&  // of two sizes
                    measures(word.c_str()) &&
                    std::ranges::any_of(std::array{"m", "s", "m3", "m/s"}, measures);
  return written != "Mm" && (symbol || name) ? word : "";
}

// Words, powers and slashes only: a number, as in "m x 100" or "15 min", may mean several things.
std::optional<double> parsed_unit(std::string_view text, Dimension dimension) {
  std::string spelled, power;
  for (std::size_t at = 0, end = 0; at < text.size(); at = std::max(end, at + 1)) {
    for (end = at; end < text.size() && is_letter(text[end]);) ++end;
    const std::string word = lower_case(text.substr(at, end - at));
    if (is_digit(text[at])) {
      if (spelled.empty() || spelled.back() == ' ' || spelled.back() == '/' || text[at] == '0')
        return {};
      spelled += text[at];
    } else if (word == "per" || text[at] == '/') {
      spelled = std::string(trimmed(spelled)) + '/';
    } else if (is_listed(word, "cubic cu square sq")) {
      power = word[0] == 'c' ? "3" : "2";
    } else if (!word.empty()) {
      const std::string unit = udunits_word(text.substr(at, end - at));
      if (unit.empty()) return {};
      spelled += unit + std::exchange(power, "");
    } else if (text[at] == '-' && at + 1 < text.size() && is_digit(text[at + 1])) {
      spelled += '-';
    } else if (text[at] != '^' && !spelled.empty() && spelled.back() > '/') {
      spelled += ' ';
    }
  }
  const auto ratio = udunits_ratio(std::string(trimmed(spelled)), si_unit(dimension));
  if (!ratio) return {};
  // udunits2 has a foot of 12 * 0.0254 m, which is not the double nearest to 0.3048.
  for (const double seconds : {1, 60, 3600, 86400}) {
    const double size = *ratio * seconds, round = std::stod(fmt::format("{:.12g}", size));
    if (std::abs(round - size) < 1e-15 * size) return round / seconds;
  }
  return ratio;
}

// Names of columns often drop the slash: "cm_s", "m3s", "mmph", "ms-1" and "m3_s_m".
std::optional<double> slashless_rate(std::string joined, Dimension dimension) {
  if (joined.ends_with('1')) joined.pop_back();
  if (dimension == Dimension::rain && joined == "kgm2s") return 1e-3;  // of water
  if (dimension == Dimension::discharge && joined == "m3ms") return 1;
  const bool per_metre = dimension == Dimension::discharge && joined.ends_with('m');
  if (per_metre) joined.pop_back();
  for (std::size_t cut = joined.size(); cut-- > 1;) {
    std::string above = joined.substr(0, cut);
    const std::string below = joined.substr(cut);
    if (!is_listed(below, "s sec second min minute h hr hour d day")) continue;
    if (above.ends_with("per")) above.resize(cut - 3);
    if (above.ends_with('p')) above.pop_back();
    return parsed_unit(fmt::format("{}/{}{}", above, below, per_metre ? "/m" : ""), dimension);
  }
  return {};
}

}  // namespace

std::string plain_signs(std::string_view text) {
  static constexpr std::array<Respelling, 8> signs{{{"\uFF08 \uFF3B", "("},
                                                    {"\uFF09 \uFF3D", ")"},
                                                    {"\u00B9", "1"},
                                                    {"\u00B2", "2"},
                                                    {"\u00B3", "3"},
                                                    {"\u207B \u2212", "-"},
                                                    {"\u00B7 \u00A0", " "},
                                                    {"\u00B5 \u03BC", "u"}}};
  std::string plain = replaced(replaced(std::string(text), "**", "^"), "\u00D7", " x");
  if (std::ranges::none_of(plain, [](char c) { return (c & 0x80) != 0; })) return plain;
  for (const auto& [fancy, ascii] : signs) {
    for (const auto sign : word_spans(fancy)) plain = replaced(std::move(plain), sign, ascii);
  }
  return plain;
}

std::string_view si_unit(Dimension dimension) {
  constexpr std::array units{"m", "s", "m/s", "m2/s", "m3/s", "m/s"};
  return units[static_cast<std::size_t>(dimension)];
}

std::string run_together(std::span<const std::string> words) {
  return fmt::to_string(fmt::join(words, ""));
}

std::optional<double> unit_factor(std::string_view unit, Dimension dimension) {
  constexpr std::size_t longest = 80;
  const std::string plain = plain_signs(unit.substr(0, longest));
  const auto spans = word_spans(plain);
  const auto words = words_of(plain);
  if (words.empty()) return {};
  if (words.size() > 1 && words[0] == "in" &&
      *(spans[1].data() - 1) != '/') {  // "in cm" is not in inches
    const auto factor = unit_factor(spans[1].data(), dimension);
    if (factor || dimension == Dimension::discharge || dimension == Dimension::flow) return factor;
  }
  const std::string joined = run_together(words);
  if (words.size() > 1 && is_listed(words[1],
                                    "since from after above asl amsl msl aod od ahd nap nn nhn ngf "
                                    "navd navd88 ngvd ngvd29 cd acd lat mllw mhw odn taw"))
    return parsed_unit(spans[0], dimension);
  if (const auto factor = parsed_unit(plain, dimension)) return factor;
  const bool plural = words.size() == 1 && joined.size() > 5 && joined.ends_with('s');  // "litres"
  if (dimension == Dimension::time || plural || spans[0].starts_with("Mm")) return {};
  if (dimension != Dimension::length) return slashless_rate(joined, dimension);
  // "US survey foot", "m a.s.l." and "ft (intl)".
  const std::string bare = replaced(replaced(joined, "international", ""), "intl", "");
  return joined.size() > 3 ? parsed_unit(bare, dimension) : std::nullopt;
}

bool is_unit(std::string_view text) {
  return std::ranges::any_of(all_dimensions,
                             [&](Dimension each) { return unit_factor(text, each).has_value(); });
}

bool is_strange_unit(std::string_view text) {
  std::string word = run_together(words_of(text));
  if (word.size() > 3 && word.ends_with('s')) word.pop_back();
  return text == "Mm" || text == "Mm3" || word.ends_with("cf") ||
         is_listed(
             word,
             "yard ftm fth cubit mile nmi pied fuss zoll hpa kpa mpa pa mbar dbar psi mmhg "
             "cmh2o volt mv degc degf percent pct wk month yr year nsec jd mjd stunde "
             "stunden minuten tage heure jour hora minuto minuti uur kmph kph gal gallon gpm "
             "gpd mgd ml mld acft afd hm3 mcm zentimeter dezimeter milimeter centimetro milimetro "
             "centim\u00E8tre millim\u00E8tre");
}

}  // namespace shoal::verification
