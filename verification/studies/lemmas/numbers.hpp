// The number, beside double, in which the checks run the scheme.
#pragma once

#include <compare>
#include <memory>

namespace shoal::verification::lemmas {

enum class Precision { exact, fifty_digits };

// Sets the precision of this thread's Numbers while it lives. Without one they are exact.
class WorkingPrecision {
 public:
  explicit WorkingPrecision(Precision precision);
  WorkingPrecision(const WorkingPrecision&) = delete;
  WorkingPrecision& operator=(const WorkingPrecision&) = delete;
  ~WorkingPrecision();

 private:
  Precision before_;
};

// A rational, or a float of 50 digits. One type serves both, behind plain functions, because the
// formulas are slow to compile for each. Its value never changes, so copies share it. Arithmetic
// on a number of another precision than the working one throws.
class Number {
 public:
  Number();
  Number(int value);
  Number(double value);
  Number(const Number& other);
  Number& operator=(const Number& other);
  ~Number();

  explicit operator double() const;

  friend Number operator+(const Number& a, const Number& b);
  friend Number operator-(const Number& a, const Number& b);
  friend Number operator*(const Number& a, const Number& b);
  friend Number operator/(const Number& a, const Number& b);
  Number operator-() const;
  Number& operator+=(const Number& other) { return *this = *this + other; }
  Number& operator-=(const Number& other) { return *this = *this - other; }
  Number& operator*=(const Number& other) { return *this = *this * other; }
  Number& operator/=(const Number& other) { return *this = *this / other; }
  friend std::partial_ordering operator<=>(const Number& a, const Number& b);
  friend bool operator==(const Number& a, const Number& b) { return std::is_eq(a <=> b); }
  friend Number abs(const Number& x) { return x < 0 ? -x : x; }
  // Rationals have no roots and take a double's. No identity of the scheme depends on their values.
  friend Number sqrt(const Number& x);
  friend double epsilon_of(const Number& x);  // of the working precision; 0 if it is exact

 private:
  struct Value;
  std::shared_ptr<const Value> value_;  // none: zero
};

}  // namespace shoal::verification::lemmas
