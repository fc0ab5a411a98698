// Users' text and our numbers, as pdflatex takes them without a package.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

#include "reports/pages/latex.hpp"
#include "reports/pages/line_breaks.hpp"
#include "reports/text.hpp"

namespace shoal::reports {
namespace {

// Some characters, and for each a word that replaces {} in the pattern.
struct Spelling {
  std::u32string_view codes;
  std::string_view pattern, words;
};
// clang-format off
constexpr std::array<Spelling, 8> spellings{{
    {U"{}$&#_%", "\\{}", "{ } $ & # _ %"},
    {U"[]*", "{{{}}}", "[ ] *"},  // after \\ they would be its options
    {U"\\~^<>|`", "\\text{}{{}}", "backslash asciitilde asciicircum less greater bar asciigrave"},
    {U"\"\uFFFD", "{}", "\\texttt{\"} ?"},
    {U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "$^{}$", "0 1 2 3 4 5 6 7 8 9 + -"},
    {U"₀₁₂₃₄₅₆₇₈₉", "$_{}$", "0 1 2 3 4 5 6 7 8 9"},
    {U"−×·±∞≤≥≠≈→←√∂∇°", "${}$", "- \\times \\cdot \\pm \\infty \\le \\ge \\ne \\approx \\to \\gets "
                               "\\surd \\partial \\nabla ^\\circ"},
    {U"αβγδεζηθικλμµνξπρστυφϕχψωΓΔΘΛΞΠΣΦΨΩ", "$\\{}$",
     "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu mu nu xi pi rho sigma "
     "tau upsilon varphi phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"}}};
// clang-format on

// Empty if pdflatex cannot set it.
std::string spelt_for_latex(char32_t code) {
  for (const auto& [codes, pattern, words] : spellings) {
    if (const std::size_t k = codes.find(code); k != std::u32string_view::npos)
      return fmt::format(fmt::runtime(pattern), wrapped(words, 1).at(k));
  }
  const auto among = [&](std::u32string_view codes) {
    return codes.find(code) != std::u32string_view::npos;
  };
  const bool latin = code >= U'À' && code <= U'ž' && !among(U"ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų");
  return code < 0x80 || latin || among(U"–—‘’“”…") ? utf8_of(code) : "";
}

// A word such as -1.25e-04, or nothing if it is no number.
std::optional<Typeset> latex_number(std::string_view word) {
  constexpr double sign_ems = 0.78, script_share = 0.86;  // the widest, at 7 points
  const std::string_view sign = word.substr(0, word.find_first_of("+-") == 0 ? 1 : 0);
  word.remove_prefix(sign.size());
  const double ems = sign.empty() ? 0 : sign_ems;
  if (word == "inf") return Typeset{fmt::format("${}\\infty$", sign), ems + 1};
  const auto made_of = [](std::string_view part, const char* allowed) {
    return part.find_first_of("0123456789") != std::string_view::npos &&
           part.find_first_not_of(allowed) == std::string_view::npos;
  };
  const std::string_view digits = word.substr(0, word.find('e'));
  if (!made_of(digits, "0123456789.")) return {};
  if (digits == word) {
    return Typeset{sign.empty() ? std::string(word) : fmt::format("${}{}$", sign, word),
                   ems + width_in_ems(word)};
  }
  std::string_view power = word.substr(digits.size() + 1);
  const bool small = power.starts_with('-');
  if (small || power.starts_with('+')) power.remove_prefix(1);
  if (!made_of(power, "0123456789")) return {};
  if (digits.find_first_not_of("0.") == std::string_view::npos) return Typeset{"0", 0.5};
  power.remove_prefix(std::min(power.find_first_not_of('0'), power.size() - 1));
  return Typeset{fmt::format("${}{}{{\\times}}10^{{{}{}}}$", sign, digits, small ? "-" : "", power),
                 ems + width_in_ems(digits) + sign_ems + 1.05 +
                     script_share * ((small ? sign_ems : 0) + width_in_ems(power))};
}

}  // namespace

std::string within_latex_fonts(std::string_view text) {
  std::string result;
  for (const char32_t code : code_points(text)) {
    result += spelt_for_latex(code).empty() ? fmt::format("[U+{:04X}]", std::uint32_t{code})
                                            : utf8_of(code);
  }
  return result;
}

std::string latex_text(std::string_view text) {
  std::string result;
  for (const char32_t code : code_points(within_latex_fonts(text))) {
    const std::string next = spelt_for_latex(code);
    // Some fonts join these pairs into a dash or a quotation mark.
    if ((next == "-" || next == "'" || next == ",") && result.ends_with(next)) result += "{}";
    result += next;
  }
  return result;
}

Typeset latex_numbers(std::string_view text) {
  Typeset all;
  for (const std::string& word : wrapped(within_latex_fonts(text), 1)) {
    if (!all.source.empty()) {
      all.source += word == "%" ? "\\," : " ";
      all.ems += word == "%" ? 1.0 / 6 : 1.0 / 3;
    }
    const Typeset one = latex_number(word).value_or(Typeset{latex_text(word), width_in_ems(word)});
    all.source += one.source;
    all.ems += one.ems;
  }
  return all;
}

}  // namespace shoal::reports
