#include "am/query.h"

#include "server/context_allocator.h"

namespace ubtree {
namespace {

constexpr Span kNull = Span::of(mark_set(Mark::kNull));
constexpr Span kNotNull = Span::of(kAllMarks & ~mark_set(Mark::kNull));

Oid argument_type(const Schema::Attribute& attribute, const ScanKeyData& key) {
  return OidIsValid(key.sk_subtype) ? key.sk_subtype : attribute.type;
}

}  // namespace

Query::Query(const Schema& schema, std::span<const ScanKeyData> keys)
    : region_(schema.layout().dimensions) {
  for (const ScanKeyData& key : keys) {
    const Schema::Attribute& attribute = schema.attributes()[key.sk_attno - 1];
    if ((key.sk_flags & SK_SEARCHNULL) != 0) {
      for (unsigned d = 0; d < attribute.operator_class->dimensions; ++d) {
        region_.narrow(attribute.first_slot + d, kNull);
      }
    } else if ((key.sk_flags & SK_SEARCHNOTNULL) != 0) {
      region_.narrow(attribute.first_slot, kNotNull);
    } else if ((key.sk_flags & SK_ISNULL) != 0) {
      region_.narrow(attribute.first_slot, Span::none());  // indexable operators are strict
    } else if (!attribute.operator_class->supports(key.sk_strategy,
                                                   argument_type(attribute, key))) {
      ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
              errmsg("operator class for type %s does not support strategy %d with type %s",
                     format_type_be(attribute.type), key.sk_strategy,
                     format_type_be(argument_type(attribute, key))));
    } else if ((key.sk_flags & SK_SEARCHARRAY) != 0) {
      add_array(attribute, key);
    } else {
      add_comparison(attribute, key);
    }
  }
}

Condition Query::condition_for(const Schema::Attribute& attribute, const ScanKeyData& key,
                               Datum value) {
  Condition condition{{kNotNull, kNotNull, kNotNull, kNotNull}, false};
  attribute.operator_class->narrow({key.sk_strategy, argument_type(attribute, key), value},
                                   condition);
  recheck_ = recheck_ || condition.recheck;
  return condition;
}

void Query::add_comparison(const Schema::Attribute& attribute, const ScanKeyData& key) {
  const Condition condition = condition_for(attribute, key, key.sk_argument);
  for (unsigned d = 0; d < attribute.operator_class->dimensions; ++d) {
    region_.narrow(attribute.first_slot + d, condition.spans[d]);
  }
}

// column OPERATOR ANY (array), for any operator: the union of what the elements ask for.
void Query::add_array(const Schema::Attribute& attribute, const ScanKeyData& key) {
  ContextAllocator allocator;
  Vector<OrdinalRange> ranges(allocator);
  ArrayIterator elements = array_create_iterator(DatumGetArrayTypeP(key.sk_argument), 0, nullptr);
  Datum value = 0;
  bool null = false;
  while (array_iterate(elements, &value, &null)) {
    CHECK_FOR_INTERRUPTS();
    if (null) continue;
    const Span span = condition_for(attribute, key, value).spans[0];
    if (span.has_ordinals()) ranges.push_back(span.ordinals(Mark::kAt));
  }
  region_.narrow(attribute.first_slot, ranges, allocator);
}

}  // namespace ubtree
