#include "verification/cli/program.hpp"

int main(int count, char** words) {
  return shoal::verification::run_program({words, words + count});
}
