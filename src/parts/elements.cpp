#include "parts/elements.h"

#include "opclass/builtin.h"
#include "server/context_allocator.h"

namespace ubtree {
namespace {

// Among ten billion distinct elements, one in a hundred shares its hash with another.
constexpr unsigned kHashBits = 40;

// The scalar type whose ordinals the elements take, if any. Those are stored, so this must not
// depend on which classes the catalog has, and may never grow.
Oid exact_type_of(const TypeCacheEntry& type) {
  switch (type.type_id) {
    case BOOLOID:
    case INT2OID:
    case INT4OID:
    case INT8OID:
    case OIDOID:
    case FLOAT4OID:
    case FLOAT8OID:
    case DATEOID:
    case TIMEOID:
    case TIMESTAMPOID:
    case TIMESTAMPTZOID:
      return type.type_id;
    case MONEYOID:
      return INT8OID;
    default:
      return type.typtype == TYPTYPE_ENUM ? OIDOID : InvalidOid;
  }
}

// The server has no hash function for these. They are equal if their bytes are.
bool is_bit_string(Oid type) { return type == BITOID || type == VARBITOID; }

[[noreturn]] void report_unhashable(const ColumnType& column) {
  ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
          errmsg("cannot index arrays of type %s", format_type_be(column.element_type)),
          errdetail("The type has no default operator class for hash indexes, or one without an "
                    "extended hash function."));
}

}  // namespace

void Elements::find(ColumnType& column) {
  column.element_type = getBaseType(get_element_type(column.type));
  const Elements elements(column);
  if (OidIsValid(elements.exact_type_)) {
    column.element = scalar_class(elements.exact_type_);
  } else if (!is_bit_string(column.element_type) &&
             !OidIsValid(elements.type_->hash_extended_proc)) {
    report_unhashable(column);
  }
}

Elements::Elements(const ColumnType& column)
    : column_(&column),
      type_(lookup_type_cache(column.element_type,
                              TYPECACHE_EQ_OPR | TYPECACHE_HASH_EXTENDED_PROC_FINFO)),
      exact_type_(exact_type_of(*type_)) {}

// The hash that places rows in hash partitions. It sees what equality sees, also under a
// nondeterministic collation, and is the same in every version of the server.
uint64 Elements::hash(Datum element) const {
  if (is_bit_string(type_->type_id)) {
    const std::string_view bytes = bytes_of_varlena(element);
    return hash_bytes_extended(reinterpret_cast<const unsigned char*>(bytes.data()),
                               static_cast<int>(bytes.size()), 0);
  }
  if (!OidIsValid(type_->hash_extended_proc_finfo.fn_oid)) report_unhashable(*column_);
  return DatumGetUInt64(FunctionCall2Coll(&type_->hash_extended_proc_finfo, column_->collation,
                                          element, UInt64GetDatum(0)));
}

// Of the ordinals that equal floats have, this takes the first.
Ordinal Elements::ordinal(Datum element) const {
  if (exact()) return static_cast<Ordinal>(column_->element->place(exact_type_, element).first);
  return hash(element) & low_bits(kHashBits);
}

std::span<const Ordinal> Elements::ordinals(ArrayType* array) const {
  if (ARR_ELEMTYPE(array) != type_->type_id && getBaseType(ARR_ELEMTYPE(array)) != type_->type_id) {
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("cannot compare arrays of different element types"));
  }
  ArrayMetaState form{};
  form.typlen = type_->typlen;
  form.typbyval = type_->typbyval;
  form.typalign = type_->typalign;
  ArrayIterator elements = array_create_iterator(array, 0, &form);
  ContextAllocator allocator;
  Vector<Ordinal> found(allocator);
  Datum element = 0;
  for (bool null = false; array_iterate(elements, &element, &null);) {
    CHECK_FOR_INTERRUPTS();
    if (!null) found.push_back(ordinal(element));
  }
  std::sort(found.begin(), found.end());
  return {found.begin(), std::unique(found.begin(), found.end())};
}

// The statistics list the common elements, so any other is rarer than they are.
const Ordinal& Elements::rarest(std::span<const Ordinal> candidates) const {
  if (candidates.size() == 1) return candidates[0];
  HeapTuple row = SearchSysCache3(STATRELATTINH, ObjectIdGetDatum(column_->statistics_relation),
                                  Int16GetDatum(column_->statistics_column), BoolGetDatum(false));
  if (!HeapTupleIsValid(row)) return candidates[0];
  ContextAllocator allocator;
  Vector<float4> shares(allocator);
  shares.resize(candidates.size());
  std::fill(shares.begin(), shares.end(), 0);
  AttStatsSlot slot;
  if (get_attstatsslot(&slot, row, STATISTIC_KIND_MCELEM, InvalidOid,
                       ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS)) {
    const bool fits = getBaseType(slot.valuetype) == type_->type_id;
    for (int i = 0; fits && i < std::min(slot.nvalues, slot.nnumbers); ++i) {
      const Ordinal common = ordinal(slot.values[i]);
      const auto at = std::ranges::lower_bound(candidates, common);
      if (at != candidates.end() && *at == common) {
        shares[at - candidates.begin()] += slot.numbers[i];
      }
    }
    free_attstatsslot(&slot);
  }
  ReleaseSysCache(row);
  return candidates[std::min_element(shares.begin(), shares.end()) - shares.begin()];
}

const char* Elements::show(const ColumnType& column, unsigned /*dimension*/, Ordinal ordinal) {
  if (Elements(column).exact_type_ != column.element_type) return nullptr;
  ColumnType element{};
  element.input = element.type = column.element_type;
  return column.element->show(element, 0, ordinal);
}

double Elements::measure(const ColumnType& column, unsigned /*dimension*/, Ordinal ordinal) {
  return column.element != nullptr ? column.element->measure({}, 0, ordinal)
                                   : static_cast<double>(ordinal);
}

}  // namespace ubtree
