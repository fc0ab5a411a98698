#include "verification/studies/lemmas/numbers.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/gmp.hpp>
#include <stdexcept>
#include <type_traits>

namespace shoal::verification::lemmas {

namespace mp = boost::multiprecision;
static_assert(std::numeric_limits<mp::cpp_bin_float_50>::digits == 168);

template <Precision precision>
struct Number<precision>::Value {
  using Type = std::conditional_t<precision == Precision::exact,
                                  mp::number<mp::gmp_rational, mp::et_off>, mp::cpp_bin_float_50>;
  Type is;

  static Number number(Type value) {
    Number result;
    if (!value.is_zero()) result.value_ = std::make_shared<const Value>(Value{std::move(value)});
    return result;
  }
};

template <Precision precision>
Number<precision>::Number() = default;
template <Precision precision>
Number<precision>::Number(int value) : Number(static_cast<double>(value)) {}
template <Precision precision>
Number<precision>::Number(double value) {
  if (value != 0) *this = Value::number(typename Value::Type(value));
}
template <Precision precision>
Number<precision>::Number(const Number& other) = default;
template <Precision precision>
Number<precision>& Number<precision>::operator=(const Number& other) = default;
template <Precision precision>
Number<precision>::~Number() = default;

template <Precision precision>
auto Number<precision>::value() const -> const Value& {
  static const Value zero{};
  return value_ ? *value_ : zero;
}

template <Precision precision>
Number<precision>::operator double() const {
  return static_cast<double>(value().is);
}

template <Precision precision>
Number<precision> Number<precision>::combine(const Number& a, char operation, const Number& b) {
  if (!b.value_ && (operation == '+' || operation == '-')) return a;
  if (!a.value_ && operation == '+') return b;
  if (precision == Precision::exact && operation == '*' && !(a.value_ && b.value_)) return {};
  const auto &x = a.value().is, &y = b.value().is;
  return Value::number(operation == '+'   ? x + y
                       : operation == '-' ? x - y
                       : operation == '*' ? x * y
                                          : x / y);
}

template <Precision precision>
std::partial_ordering Number<precision>::order(const Number& a, const Number& b) {
  const auto &x = a.value().is, &y = b.value().is;
  if constexpr (precision != Precision::exact) {
    if (isnan(x) || isnan(y)) return std::partial_ordering::unordered;
  }
  return x.compare(y) <=> 0;
}

template <Precision precision>
Number<precision> Number<precision>::root() const {
  if constexpr (precision == Precision::exact) {
    throw std::logic_error("a rational has no exact root");
  } else {
    return Value::number(sqrt(value().is));
  }
}

template class Number<Precision::exact>;
template class Number<Precision::fifty_digits>;

}  // namespace shoal::verification::lemmas
