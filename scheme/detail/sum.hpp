// A sum that carries its own rounding error (Knuth's two-sum), so that its order hardly matters.
#pragma once

#include <cmath>

namespace shoal::detail {

class Sum {
 public:
  Sum(double start = 0) : total_(start) {}
  void operator+=(double term) {
    const double next = total_ + term, taken = next - total_;
    lost_ += (total_ - (next - taken)) + (term - taken);
    total_ = next;
  }
  double value() const { return std::isfinite(total_) ? total_ + lost_ : total_; }

 private:
  double total_, lost_ = 0;
};

}  // namespace shoal::detail
