// Enums. A label keeps its OID for good, also through pg_upgrade, but OIDs are not in the labels'
// order. So a comparison becomes the list of the labels that meet it.
#include "opclass/scalar.h"
#include "server/context_allocator.h"

namespace ubtree {
namespace {

struct Label : SelfComparing<Label, ANYENUMOID> {
  static constexpr bool kOrdered = false;
  static Ordinal ordinal(Datum value) { return DatumGetObjectId(value); }
  static Datum datum(Ordinal ordinal) { return ObjectIdGetDatum(static_cast<Oid>(ordinal)); }
  static double measure(Ordinal ordinal) { return static_cast<double>(ordinal); }
};

struct RankedLabel {
  Oid oid;
  float4 rank;
};

// By their OIDs. Adding a label locks no table, so the caches may not know of it yet. A new
// snapshot sees the label of every row that the scan's own snapshot does.
void read_labels(Oid type, Vector<RankedLabel>& labels) {
  ScanKeyData key;
  ScanKeyInit(&key, Anum_pg_enum_enumtypid, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(type));
  Relation catalog = table_open(EnumRelationId, AccessShareLock);
  InvalidateCatalogSnapshot();
  SysScanDesc scan = systable_beginscan(catalog, EnumTypIdSortOrderIndexId, true, nullptr, 1, &key);
  while (HeapTuple row = systable_getnext(scan)) {
    const auto* label = reinterpret_cast<Form_pg_enum>(GETSTRUCT(row));
    labels.push_back({label->oid, label->enumsortorder});
  }
  systable_endscan(scan);
  table_close(catalog, AccessShareLock);
  std::ranges::sort(labels, {}, &RankedLabel::oid);
}

bool ranks_meet(StrategyNumber strategy, float4 a, float4 b) {
  if (a == b) return strategy != BTLessStrategyNumber && strategy != BTGreaterStrategyNumber;
  return (a < b) == (strategy < BTEqualStrategyNumber);
}

void add_unknown_labels(const Span& span, Condition& condition) {
  condition.add_box()[0] = span;
  condition.doubt(span);
}

void narrow_enum(const ColumnType& column, const Comparison& comparison, Condition& condition) {
  if (comparison.strategy == BTEqualStrategyNumber ||
      comparison.strategy == RTNotEqualStrategyNumber) {
    return Scalar<Label>::narrow(column, comparison, condition);
  }
  ContextAllocator allocator;
  Vector<RankedLabel> labels(allocator);
  read_labels(column.type, labels);
  const RankedLabel* constant =
      std::ranges::find(labels, DatumGetObjectId(comparison.value), &RankedLabel::oid);
  if (constant == labels.end()) return add_unknown_labels(Span::of(kOrdinalMarks), condition);

  Span* run = nullptr;
  for (const RankedLabel& label : labels) {
    if (!ranks_meet(comparison.strategy, label.rank, constant->rank)) {
      run = nullptr;
    } else if (run != nullptr) {
      run->high = label.oid;
    } else {
      run = condition.add_box();
      *run = {label.oid, label.oid, kOrdinalMarks};
    }
  }

  // Labels that are added from here on concern a snapshot that is not MVCC, and predicate locks.
  // Once the OIDs have wrapped around, they may lie between the known ones. Only the locks allow
  // for that, since the scan then reads each page that has two labels.
  Ordinal unknown = 0;
  for (const RankedLabel& label : labels) {
    if (IsolationIsSerializable() && unknown < label.oid) {
      add_unknown_labels({unknown, Ordinal{label.oid} - 1, kOrdinalMarks}, condition);
    }
    unknown = Ordinal{label.oid} + 1;
  }
  add_unknown_labels({unknown, kLastOrdinal, kOrdinalMarks}, condition);
}

constexpr auto kEnumMembers = ordered_members<ANYENUMOID>();

constexpr OperatorClass kEnum = [] {
  OperatorClass result = kScalarClass<Label>;
  result.members = std::span(kEnumMembers).subspan(2);  // without <@
  result.narrow = narrow_enum;
  return result;
}();

const OperatorClass* enum_class(ColumnType& column) {
  return column.input == ANYENUMOID ? &kEnum : nullptr;
}

const ClassFinder kEnumFinder(enum_class);

}  // namespace
}  // namespace ubtree
