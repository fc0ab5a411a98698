// Finds the processes that a solver has started, wherever they have moved.
#pragma once

#include <sys/types.h>

#include <set>
#include <string>

namespace shoal::verification {

// A NAME=VALUE for one solver's environment, which no other has and its processes inherit.
std::string new_process_mark();

// Adds to `tree` the processes that descend from `root` or from one in it, or that carry the mark.
// The mark finds an orphan that has left the process group. Returns whether any was added.
bool grow_process_tree(std::set<pid_t>& tree, pid_t root, const std::string& mark);

}  // namespace shoal::verification
