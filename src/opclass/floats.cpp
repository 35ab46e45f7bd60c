// real and double precision.
#include "opclass/scalar.h"

namespace ubtree {
namespace {

template <typename Float>
struct Floating : ScalarDefaults {
  static constexpr std::array<Oid, 2> kTypes{FLOAT4OID, FLOAT8OID};
  static double measure(Ordinal ordinal) { return FloatScale<Float>::value(ordinal); }
  static Grade grade(Ordinal ordinal) { return FloatScale<Float>::grade(ordinal); }
  static Place place(Oid type, Datum value) {
    return FloatScale<Float>::place(type == FLOAT4OID ? DatumGetFloat4(value)
                                                      : DatumGetFloat8(value));
  }
};

struct Real : Floating<float4> {
  static Ordinal ordinal(Datum value) { return FloatScale<float4>::ordinal(DatumGetFloat4(value)); }
  static Datum datum(Ordinal ordinal) { return Float4GetDatum(FloatScale<float4>::value(ordinal)); }
};

struct Double : Floating<float8> {
  static Ordinal ordinal(Datum value) { return FloatScale<float8>::ordinal(DatumGetFloat8(value)); }
  static Datum datum(Ordinal ordinal) { return Float8GetDatum(FloatScale<float8>::value(ordinal)); }
};

// A box's NaNs count as infinity. A difference of infinities is NaN, for which std::max keeps its
// first argument.
template <typename Type>
constexpr OperatorClass kFloatClass = [] {
  OperatorClass result = kScalarClass<Type>;
  result.least_distance = [](const Span* box, Datum origin) {
    const double at = Type::measure(Type::ordinal(origin));
    const auto last = static_cast<Ordinal>(Type::place(FLOAT8OID, Float8GetDatum(HUGE_VAL)).last);
    return std::max(0.0, std::max(Type::measure(std::min(box->low, last)) - at,
                                  at - Type::measure(std::min(box->high, last))));
  };
  result.distance = [](const Coordinate* slots, std::string_view /*string*/, Datum origin) {
    return Distance{
        std::abs(Type::measure(slots[0].ordinal()) - Type::measure(Type::ordinal(origin))), 0};
  };
  return result;
}();

const OperatorClass* float_class(ColumnType& column) {
  if (column.input == FLOAT4OID) return &kFloatClass<Real>;
  return column.input == FLOAT8OID ? &kFloatClass<Double> : nullptr;
}

const ClassFinder kFloatFinder(float_class);

}  // namespace

const char* show_double(const ColumnType& /*column*/, unsigned /*dimension*/, Ordinal ordinal) {
  return text_of(FLOAT8OID, Double::datum(ordinal));
}

double measure_double(const ColumnType& /*column*/, unsigned /*dimension*/, Ordinal ordinal) {
  return Double::measure(ordinal);
}

}  // namespace ubtree
