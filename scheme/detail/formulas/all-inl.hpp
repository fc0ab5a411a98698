// The formulas, for one number type.
//
// No -inl file has an include guard or a namespace. This one is included once for each SIMD target
// and once for plain numbers, inside a namespace that has the operations of scalar.hpp.

// clang-format off
#include "scheme/detail/formulas/face_value-inl.hpp"
#include "scheme/detail/formulas/place-inl.hpp"
#include "scheme/detail/formulas/paper-inl.hpp"
#include "scheme/detail/formulas/rough-inl.hpp"
#include "scheme/detail/formulas/outflow-inl.hpp"
#include "scheme/detail/formulas/stress-inl.hpp"
#include "scheme/detail/formulas/shear-inl.hpp"
#include "scheme/detail/formulas/robust-inl.hpp"
#include "scheme/detail/formulas/friction-inl.hpp"
#include "scheme/detail/formulas/rate-inl.hpp"
#include "scheme/detail/formulas/rest-inl.hpp"
#include "scheme/detail/formulas/sources-inl.hpp"
// clang-format on
