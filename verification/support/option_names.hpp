// How a message names an option, in the words of whichever front end the user has.
#pragma once

#include <string>
#include <string_view>

namespace shoal::verification {

enum class OptionStyle {
  flags,    // --max-error, --sampling point; the default
  keywords  // max_error, sampling="point"
};
void set_option_style(OptionStyle style);  // for the whole process

// A name's words are joined by hyphens: "max-error". A value is as a shell would be given it.
std::string option_name(std::string_view name);
std::string option_with(std::string_view name, std::string value);

}  // namespace shoal::verification
