#include "verification/studies/lemmas/numbers.hpp"

#include <array>
#include <bit>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/gmp.hpp>
#include <cmath>
#include <cstdint>
#include <utility>
#include <variant>

namespace shoal::verification::lemmas {
namespace {

namespace mp = boost::multiprecision;
using Rational = mp::number<mp::gmp_rational, mp::et_off>;
using FiftyDigits = mp::cpp_bin_float_50;
static_assert(std::numeric_limits<FiftyDigits>::digits == 168);

thread_local Precision working_precision = Precision::exact;

bool works_exactly() { return working_precision == Precision::exact; }

}  // namespace

WorkingPrecision::WorkingPrecision(Precision precision)
    : before_(std::exchange(working_precision, precision)) {}
WorkingPrecision::~WorkingPrecision() { working_precision = before_; }

struct Number::Value {
  std::variant<Rational, FiftyDigits> is;

  template <class Type>
  static const Type& of(const Number& x) {
    static const Type zero{};
    return x.value_ ? std::get<Type>(x.value_->is) : zero;
  }

  template <class Type>
  static Number number(Type value) {
    Number result;
    if (!value.is_zero()) result.value_ = std::make_shared<const Value>(Value{std::move(value)});
    return result;
  }

  template <class Operation>
  static Number combined(const Number& a, const Number& b, Operation operation) {
    return works_exactly() ? number<Rational>(operation(of<Rational>(a), of<Rational>(b)))
                           : number<FiftyDigits>(operation(of<FiftyDigits>(a), of<FiftyDigits>(b)));
  }
};

Number::Number() = default;
Number::Number(int value) : Number(static_cast<double>(value)) {}

// The formulas convert the same few constants again and again, so recent ones are kept.
Number::Number(double value) {
  if (value == 0) return;
  constexpr std::size_t slots = 251;  // a prime, so that the exponent's bits count too
  thread_local std::array<std::array<std::pair<double, Number>, slots>, 2> recent;
  auto& [key, number] =
      recent[works_exactly() ? 0 : 1][std::bit_cast<std::uint64_t>(value) % slots];
  if (key != value) {
    number = works_exactly() ? Value::number(Rational(value)) : Value::number(FiftyDigits(value));
    key = value;
  }
  *this = number;
}

Number::Number(const Number& other) = default;
Number& Number::operator=(const Number& other) = default;
Number::~Number() = default;

Number::operator double() const {
  return works_exactly() ? static_cast<double>(Value::of<Rational>(*this))
                         : static_cast<double>(Value::of<FiftyDigits>(*this));
}

Number operator+(const Number& a, const Number& b) {
  return !b.value_ ? a : !a.value_ ? b : Number::Value::combined(a, b, std::plus());
}

Number operator-(const Number& a, const Number& b) {
  return !b.value_ ? a : Number::Value::combined(a, b, std::minus());
}

Number operator*(const Number& a, const Number& b) {
  if (works_exactly() && !(a.value_ && b.value_)) return {};
  return Number::Value::combined(a, b, std::multiplies());
}

Number operator/(const Number& a, const Number& b) {
  return Number::Value::combined(a, b, std::divides());
}

Number Number::operator-() const { return *this * -1; }

std::partial_ordering operator<=>(const Number& a, const Number& b) {
  using Value = Number::Value;
  if (works_exactly()) return Value::of<Rational>(a).compare(Value::of<Rational>(b)) <=> 0;
  const auto &x = Value::of<FiftyDigits>(a), &y = Value::of<FiftyDigits>(b);
  if (isnan(x) || isnan(y)) return std::partial_ordering::unordered;
  return x.compare(y) <=> 0;
}

Number sqrt(const Number& x) {
  if (works_exactly()) return std::sqrt(std::abs(static_cast<double>(x)));
  return Number::Value::number<FiftyDigits>(sqrt(Number::Value::of<FiftyDigits>(x)));
}

double epsilon_of(const Number& /*x*/) { return works_exactly() ? 0 : 0x1p-167; }

}  // namespace shoal::verification::lemmas
