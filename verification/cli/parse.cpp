// The only file that includes CLI11, which is slow to compile.
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "reports/pages/gnuplot.hpp"
#include "reports/text.hpp"
#include "verification/cli/command.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

constexpr std::size_t help_indent = 24, help_width = 56;

CLI::Option* declare_option(CLI::App& app, const Option& option) {
  std::string help = option.help;
  if (!option.choices.empty()) help += fmt::format(" [{}]", fmt::join(option.choices, ", "));
  help = fmt::to_string(fmt::join(reports::wrapped(help, help_width), "\n"));
  const bool positional = option.name.front() != '-';
  if (!positional && option.value.empty()) {
    return app.add_flag(option.name)->description(help)->disable_flag_override();
  }
  CLI::Option* declared = app.add_option(option.name)->description(help)->type_name(option.value);
  if (positional && option.many) declared->expected(1, -1)->allow_extra_args();
  return declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

std::string usage_of(const Command& command) {
  std::string usage = "shoal " + command.name;
  for (const Option& option : command.options) {
    if (option.name.front() != '-') {
      usage += fmt::format(fmt::runtime(option.required ? " {}{}" : " [{}{}]"), option.name,
                           option.many ? "..." : "");
    } else if (option.required) {
      usage += fmt::format(" {} {}", option.name, option.value);
    }
  }
  return usage + " [OPTIONS]";
}

class HelpLayout : public CLI::Formatter {
 public:
  explicit HelpLayout(std::string usage) : usage_(std::move(usage)) { column_width(help_indent); }
  std::string make_usage(const CLI::App*, std::string) const override {
    return "Usage: " + usage_ + "\n";
  }
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_expected_min() > 0 ? " " + option->get_type_name() : "";
  }

 private:
  std::string usage_;
};

void refuse_extra_words(const std::vector<std::string>& extras, const Command& command,
                        const std::vector<Option>& options) {
  std::vector<std::string> names{"--help"};
  for (const Option& option : options) {
    if (option.name.front() == '-') names.push_back(option.name);
  }
  for (const std::string& word : extras) {
    if (!word.starts_with('-') || word == "--") continue;
    throw std::invalid_argument(unknown_name("option", word.substr(0, word.find('=')), names));
  }
  for (const std::string& word : extras) {
    if (word == "--") continue;
    throw std::invalid_argument(
        fmt::format("unexpected argument '{}'; usage: {}", word, usage_of(command)));
  }
}

std::vector<std::string> listed_values(const std::string& name,
                                       const std::vector<std::string>& lists) {
  std::vector<std::string> values;
  for (const std::string& list : lists) {
    int depth = 0;  // of brackets
    for (std::size_t from = 0, to = 0; to <= list.size(); ++to) {
      if (to < list.size()) {
        depth += list[to] == '(' ? 1 : list[to] == ')' && depth > 0 ? -1 : 0;
        if (list[to] != ',' || depth > 0) continue;
      }
      const std::size_t first = list.find_first_not_of(' ', from);
      if (first >= to)
        throw std::invalid_argument(fmt::format("{} has an empty item in '{}'", spelt(name), list));
      values.push_back(list.substr(first, list.find_last_not_of(' ', to - 1) + 1 - first));
      from = to + 1;
    }
  }
  return values;
}

}  // namespace

std::vector<double> Arguments::numbers(const std::string& name, Range range) const {
  std::vector<double> values;
  for (const std::string& word : texts(name)) {
    Arguments one;
    one.given[name] = {word};
    values.push_back(one.number(name, range).value());
  }
  return values;
}

std::vector<Option> options_of(const Command& command) {
  std::vector<Option> options = command.options;
  if (command.publishes) {
    const std::string usual = command.default_out ? "" : " (default: out/" + command.name + ")";
    options.push_back({"--out", "DIR", "Folder for the results" + usual});
    options.push_back({.name = "--figures",
                       .value = "LIST",
                       .help = "Formats in figures/ (default: png)",
                       .choices = {reports::format_names.begin(), reports::format_names.end()},
                       .list = true});
  }
  options.push_back({"--quiet", "", "No progress, and no results unless something fails"});
  return options;
}

Parsed parse_words(const Command& command, std::vector<std::string> words) {
  const std::vector<Option> options = options_of(command);
  CLI::App app(command.summary);
  app.formatter(std::make_shared<HelpLayout>(usage_of(command)));
  app.footer(command.examples)->allow_extras();
  for (const Option& option : options) declare_option(app, option);
  std::reverse(words.begin(), words.end());  // as CLI11 takes them
  try {
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    return {{}, app.help()};
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(
        fmt::format("{}; see `shoal {} --help`", error.what(), command.name));
  }
  refuse_extra_words(app.remaining(), command, options);

  std::map<std::string, std::vector<std::string>> given;
  for (const Option& option : options) given[option.name] = app.get_option(option.name)->results();
  return parse_values(command, std::move(given));
}

Parsed parse_values(const Command& command, std::map<std::string, std::vector<std::string>> given) {
  Parsed parsed;
  for (const Option& option : options_of(command)) {
    std::vector<std::string>& values = given[option.name];
    if (values.empty() && option.required) {
      throw std::invalid_argument(
          fmt::format("{} is missing; usage: {}", option.name, usage_of(command)));
    }
    if (values.empty()) continue;
    if (!option.many) values.erase(values.begin(), values.end() - 1);  // the last one wins
    if (option.list) values = listed_values(option.name, values);
    for (const std::string& value : values) {
      const auto& choices = option.choices;
      if (!choices.empty() && std::find(choices.begin(), choices.end(), value) == choices.end()) {
        const std::string kind = option.name.substr(option.name.find_first_not_of('-'));
        throw std::invalid_argument(unknown_name(kind, value, choices));
      }
    }
    parsed.given[option.name] = std::move(values);
  }
  return parsed;
}

}  // namespace shoal::verification
