// Types that are whole numbers inside: smallint, integer, bigint, boolean, oid and money.
#include "opclass/scalar.h"

namespace ubtree {
namespace {

int64 integer_of(Oid type, Datum value) {
  if (type == INT2OID) return DatumGetInt16(value);
  return type == INT4OID ? DatumGetInt32(value) : DatumGetInt64(value);
}

// The three widths share one scale, so a constant of any of them needs no conversion.
template <Oid TypeOid>
struct Integer : ScalarDefaults {
  static Ordinal ordinal(Datum value) { return ordinal_of_signed(integer_of(TypeOid, value)); }
  static Datum datum(Ordinal ordinal) { return Int64GetDatum(signed_of_ordinal(ordinal)); }
  static constexpr std::array<Oid, 3> kTypes{INT2OID, INT4OID, INT8OID};
  static Place place(Oid type, Datum value) {
    return place_at(ordinal_of_signed(integer_of(type, value)), true);
  }
};
static_assert(FLOAT8PASSBYVAL, "a Datum must hold 64 bits");

struct Boolean : SelfComparing<Boolean, BOOLOID> {
  static Ordinal ordinal(Datum value) { return DatumGetBool(value) ? 1 : 0; }
  static Datum datum(Ordinal ordinal) { return BoolGetDatum(ordinal != 0); }
  static double measure(Ordinal ordinal) { return static_cast<double>(ordinal); }
};

struct ObjectId : SelfComparing<ObjectId, OIDOID> {
  static Ordinal ordinal(Datum value) { return DatumGetObjectId(value); }
  static Datum datum(Ordinal ordinal) { return ObjectIdGetDatum(static_cast<Oid>(ordinal)); }
  static double measure(Ordinal ordinal) { return static_cast<double>(ordinal); }
};

struct Money : SelfComparing<Money, MONEYOID> {
  static Ordinal ordinal(Datum value) { return ordinal_of_signed(DatumGetInt64(value)); }
  static Datum datum(Ordinal ordinal) { return Int64GetDatum(signed_of_ordinal(ordinal)); }
};

const OperatorClass* integer_class(ColumnType& column) {
  switch (column.input) {
    case INT2OID:
      return &kClassWithDistance<Integer<INT2OID>>;
    case INT4OID:
      return &kClassWithDistance<Integer<INT4OID>>;
    case INT8OID:
      return &kClassWithDistance<Integer<INT8OID>>;
    case BOOLOID:
      return &kScalarClass<Boolean>;
    case OIDOID:
      return &kClassWithDistance<ObjectId>;
    case MONEYOID:
      return &kClassWithDistance<Money>;
    default:
      return nullptr;
  }
}

const ClassFinder kIntegerFinder(integer_class);

}  // namespace
}  // namespace ubtree
