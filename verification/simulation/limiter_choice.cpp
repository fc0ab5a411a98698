#include "verification/simulation/limiter_choice.hpp"

#include <algorithm>
#include <stdexcept>

#include "verification/input/text.hpp"
#include "verification/simulation/names.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {

LimiterChoice::LimiterChoice(const std::string& text, const std::string& option) {
  const auto in_name = [](char c) { return is_letter(c) || c == '-' || c == '_' || c == ' '; };
  if (!std::ranges::all_of(text, in_name) || trimmed(text) == "r" || trimmed(text) == "-r") {
    formula.emplace(text, option_name(option));
    return;
  }
  try {
    built_in = limiter_named(text);
  } catch (const std::invalid_argument& unknown) {
    throw std::invalid_argument(
        fmt::format("{} (any other is a formula in r, such as \"max(0, min(1, r))\" for minmod)",
                    unknown.what()));
  }
}

std::string LimiterChoice::text() const { return formula ? formula->text() : name_of(*built_in); }

void set_limiters(Settings& settings, const std::optional<LimiterChoice>& depth,
                  const std::optional<LimiterChoice>& velocity) {
  const auto set = [](const std::optional<LimiterChoice>& choice, std::optional<Limiter>& limiter,
                      LimiterFunction& function) {
    limiter = choice ? choice->built_in : std::nullopt;
    function = choice && choice->formula ? LimiterFunction(*choice->formula) : nullptr;
  };
  set(depth, settings.limiter, settings.limiter_function);
  set(velocity, settings.velocity_limiter, settings.velocity_limiter_function);
}

}  // namespace shoal::verification
