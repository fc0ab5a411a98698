// The numbers that a kernel is written in. They hold a `Raw`, whose operations are in `raw`, so
// that no private name of the solver can clash with a kernel's.

// `mutable` is for the same reason as in a Pack.
struct Condition {
  mutable decltype(Raw() > Raw()) held;

  template <class Never = void>
  explicit operator bool() const {
    static_assert(!std::is_void_v<Never>,
                  "a Condition is about several cells: use choose(), any() or all()");
    return false;
  }
};

struct Real {
  mutable Raw held;

  SHOAL_INLINE Real(double value = 0) : held(value) {}
  SHOAL_INLINE Real(std::in_place_t /*tag*/, Raw value) : held(value) {}
};

SHOAL_INLINE Real operator+(Real a, Real b) { return {std::in_place, a.held + b.held}; }
SHOAL_INLINE Real operator-(Real a, Real b) { return {std::in_place, a.held - b.held}; }
SHOAL_INLINE Real operator*(Real a, Real b) { return {std::in_place, a.held * b.held}; }
SHOAL_INLINE Real operator/(Real a, Real b) { return {std::in_place, a.held / b.held}; }
SHOAL_INLINE Real operator-(Real a) { return {std::in_place, -a.held}; }
SHOAL_INLINE Real& operator+=(Real& a, Real b) { return a = a + b; }
SHOAL_INLINE Real& operator-=(Real& a, Real b) { return a = a - b; }
SHOAL_INLINE Real& operator*=(Real& a, Real b) { return a = a * b; }
SHOAL_INLINE Real& operator/=(Real& a, Real b) { return a = a / b; }
SHOAL_INLINE Real sqrt(Real a) { return {std::in_place, raw::root(a.held)}; }
SHOAL_INLINE Real abs(Real a) { return {std::in_place, raw::magnitude(a.held)}; }
SHOAL_INLINE Real min(Real a, Real b) { return {std::in_place, raw::smaller(a.held, b.held)}; }
SHOAL_INLINE Real max(Real a, Real b) { return {std::in_place, raw::larger(a.held, b.held)}; }

SHOAL_INLINE Condition operator>(Real a, Real b) { return {a.held > b.held}; }
SHOAL_INLINE Condition operator>=(Real a, Real b) { return {a.held >= b.held}; }
SHOAL_INLINE Condition operator<(Real a, Real b) { return b > a; }
SHOAL_INLINE Condition operator<=(Real a, Real b) { return b >= a; }
SHOAL_INLINE Condition operator&&(Condition a, Condition b) { return {a.held && b.held}; }
SHOAL_INLINE Condition operator||(Condition a, Condition b) { return {a.held || b.held}; }
SHOAL_INLINE Condition operator!(Condition a) { return {!a.held}; }
SHOAL_INLINE bool any(Condition a) { return raw::any(a.held); }
SHOAL_INLINE bool all(Condition a) { return raw::all(a.held); }
SHOAL_INLINE Real choose(Condition condition, Real yes, Real no) {
  return {std::in_place, raw::choose(condition.held, yes.held, no.held)};
}
