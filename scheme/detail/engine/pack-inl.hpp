// A pack of doubles for the Highway target being compiled, with the operations of scalar.hpp.
// Each gives the same bits as its scalar twin.

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, max_lanes>;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(Doubles()));

// `mutable` lets g++ keep const packs in registers: it does not take read-only structs apart.
struct Mask {
  mutable hn::Mask<Doubles> raw;
};

struct Pack {
  mutable hn::Vec<Doubles> raw;
  Pack() = default;
  HWY_INLINE Pack(hn::Vec<Doubles> values) : raw(values) {}
  HWY_INLINE explicit Pack(double value) : raw(hn::Set(Doubles(), value)) {}
};

// The pack `shift` columns on from an aligned one.
HWY_INLINE Pack load(const double* from, int shift = 0) {
#if HWY_TARGET == HWY_AVX3 && !HWY_COMPILER_CLANG
  // Every unaligned pack of this size spans two cache lines. Shuffling two aligned ones is faster.
  if (shift == 0) return hn::Load(Doubles(), from);
  using Lanes [[gnu::vector_size(64)]] = long;
  const int first = shift < 0 ? -lanes : 0;
  return hn::Vec<Doubles>{__builtin_shuffle(hn::Load(Doubles(), from + first).raw,
                                            hn::Load(Doubles(), from + first + lanes).raw,
                                            Lanes{0, 1, 2, 3, 4, 5, 6, 7} + (shift - first))};
#else
  return hn::LoadU(Doubles(), from + shift);
#endif
}

// Unlike Highway's, this store is known to change only doubles, so row pointers stay in registers.
HWY_INLINE void store(double* to, Pack value) {
  using Vector [[gnu::vector_size(sizeof(Pack))]] = double;
  *reinterpret_cast<Vector*>(to) = reinterpret_cast<Vector>(value.raw.raw);
}

HWY_INLINE Pack operator+(Pack a, Pack b) { return hn::Add(a.raw, b.raw); }
HWY_INLINE Pack operator-(Pack a, Pack b) { return hn::Sub(a.raw, b.raw); }
HWY_INLINE Pack operator*(Pack a, Pack b) { return hn::Mul(a.raw, b.raw); }
HWY_INLINE Pack operator/(Pack a, Pack b) { return hn::Div(a.raw, b.raw); }
HWY_INLINE Pack operator-(Pack a) { return hn::Neg(a.raw); }
#if HWY_ARCH_X86
HWY_INLINE Pack smaller(Pack a, Pack b) { return hn::Min(a.raw, b.raw); }
HWY_INLINE Pack larger(Pack a, Pack b) { return hn::Max(a.raw, b.raw); }
#else  // where Min and Max treat -0 and NaN in another way
HWY_INLINE Pack smaller(Pack a, Pack b) {
  return hn::IfThenElse(hn::Lt(a.raw, b.raw), a.raw, b.raw);
}
HWY_INLINE Pack larger(Pack a, Pack b) {
  return hn::IfThenElse(hn::Gt(a.raw, b.raw), a.raw, b.raw);
}
#endif
HWY_INLINE Pack flipped(Pack x, Pack sign) {
  return hn::Xor(x.raw, hn::And(sign.raw, hn::SignBit(Doubles())));
}
HWY_INLINE Pack magnitude(Pack a) { return hn::Abs(a.raw); }
HWY_INLINE Pack root(Pack a) { return hn::Sqrt(a.raw); }

HWY_INLINE Mask operator>(Pack a, Pack b) { return {hn::Gt(a.raw, b.raw)}; }
HWY_INLINE Mask operator>=(Pack a, Pack b) { return {hn::Ge(a.raw, b.raw)}; }
HWY_INLINE Mask operator&&(Mask a, Mask b) { return {hn::And(a.raw, b.raw)}; }
HWY_INLINE Mask operator||(Mask a, Mask b) { return {hn::Or(a.raw, b.raw)}; }
HWY_INLINE Mask operator!(Mask a) { return {hn::Not(a.raw)}; }
HWY_INLINE bool any(Mask a) { return !hn::AllFalse(Doubles(), a.raw); }
HWY_INLINE bool all(Mask a) { return hn::AllTrue(Doubles(), a.raw); }
HWY_INLINE Mask first_lanes(int count) {
  return {hn::FirstN(Doubles(), static_cast<std::size_t>(count < lanes ? count : lanes))};
}
HWY_INLINE Pack choose(Mask condition, Pack yes, Pack no) {
#if HWY_TARGET == HWY_AVX2 && !HWY_COMPILER_CLANG
  // g++ 12 compares each mask with zero again before it blends.
  if (__builtin_constant_p(no.raw.raw[0]) == 0 || no.raw.raw[0] != 0) {
    asm("vblendvpd %3, %2, %1, %0"
        : "=x"(no.raw.raw)
        : "x"(no.raw.raw), "xm"(yes.raw.raw), "x"(condition.raw.raw));
    return no;
  }
  return hn::IfThenElseZero(condition.raw, yes.raw);
#else
  return hn::IfThenElse(condition.raw, yes.raw, no.raw);
#endif
}

[[gnu::noinline]] inline Pack by_lane(const FunctionLimiter<double>& limiter, Pack behind,
                                      Pack ahead, Pack weight) {
  HWY_ALIGN std::array<double, max_lanes> values, aheads, weights;
  hn::Store(behind.raw, Doubles(), values.data());
  hn::Store(ahead.raw, Doubles(), aheads.data());
  hn::Store(weight.raw, Doubles(), weights.data());
  for (std::size_t k = 0; k < lanes; ++k) values[k] = limiter(values[k], aheads[k], weights[k]);
  return hn::Load(Doubles(), values.data());
}

HWY_INLINE Pack rough_inverse_cube_root(Pack x) {
  const hn::RebindToUnsigned<Doubles> bits;
  const hn::Repartition<std::uint32_t, Doubles> words;
  const auto high = hn::BitCast(words, hn::ShiftRight<32>(hn::BitCast(bits, x.raw)));
  const auto third = hn::MulEven(high, hn::Set(words, third_of_word));
  return hn::BitCast(Doubles(), hn::Sub(hn::Set(bits, cube_root_bias), third));
}
