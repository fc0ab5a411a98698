// The two kinds of number, beside double, in which the checks run the scheme.
#pragma once

#include <compare>
#include <limits>
#include <memory>

namespace shoal::verification::lemmas {

enum class Precision { exact, fifty_digits };

// A Boost.Multiprecision number behind plain functions, on which the formulas compile ten times
// faster. Its value never changes, so copies share it.
template <Precision precision>
class Number {
 public:
  Number();
  Number(int value);
  Number(double value);
  Number(const Number& other);
  Number& operator=(const Number& other);
  ~Number();

  explicit operator double() const;

  friend Number operator+(const Number& a, const Number& b) { return combine(a, '+', b); }
  friend Number operator-(const Number& a, const Number& b) { return combine(a, '-', b); }
  friend Number operator*(const Number& a, const Number& b) { return combine(a, '*', b); }
  friend Number operator/(const Number& a, const Number& b) { return combine(a, '/', b); }
  Number operator-() const { return *this * -1; }
  Number& operator+=(const Number& other) { return *this = *this + other; }
  Number& operator-=(const Number& other) { return *this = *this - other; }
  Number& operator*=(const Number& other) { return *this = *this * other; }
  Number& operator/=(const Number& other) { return *this = *this / other; }
  friend std::partial_ordering operator<=>(const Number& a, const Number& b) { return order(a, b); }
  friend bool operator==(const Number& a, const Number& b) { return std::is_eq(order(a, b)); }
  friend Number abs(const Number& x) { return x < 0 ? -x : x; }
  friend Number sqrt(const Number& x) { return x.root(); }

 private:
  struct Value;
  static Number combine(const Number& a, char operation, const Number& b);
  static std::partial_ordering order(const Number& a, const Number& b);
  Number root() const;
  const Value& value() const;

  std::shared_ptr<const Value> value_;  // none: zero
};

using Rational = Number<Precision::exact>;
using FiftyDigits = Number<Precision::fifty_digits>;

}  // namespace shoal::verification::lemmas

template <shoal::verification::lemmas::Precision precision>
struct std::numeric_limits<shoal::verification::lemmas::Number<precision>> {
  static constexpr bool is_exact = precision == shoal::verification::lemmas::Precision::exact;
  static constexpr double epsilon() { return is_exact ? 0 : 0x1p-167; }  // 168 bits
};
