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

const OperatorClass* float_class(ColumnType& column) {
  if (column.input == FLOAT4OID) return &kScalarClass<Real>;
  return column.input == FLOAT8OID ? &kScalarClass<Double> : nullptr;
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
