// Errors and notices.
#pragma once

#include <cstdio>
#include <functional>
#include <string>

#include "reports/text.hpp"

namespace shoal::verification {

// A front end that has no terminal takes the notices and the progress of its thread's study.
struct Listener {
  std::function<void(const std::string&)> notice;
  std::string progress = {};  // the latest line
};
inline thread_local Listener* thread_listener = nullptr;

// One line on standard error, whatever the message holds.
inline void tell(const std::string& message) {
  if (thread_listener != nullptr) return thread_listener->notice(reports::printable(message));
  std::fprintf(stderr, "shoal: %s\n", reports::printable(message).c_str());
}

}  // namespace shoal::verification
