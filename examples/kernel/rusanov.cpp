// cmake -B build && cmake --build build && shoal-bench build/rusanov
#define SHOAL_KERNEL "rusanov.hpp"
#include <shoal/kernel.hpp>
