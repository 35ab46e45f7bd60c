#include "scan/query.h"

#include "scan/sieve.h"
#include "server/context_allocator.h"
#include "space/union.h"

namespace ubtree {
namespace {

// Gathers the boxes of one key, and narrows a region to their union. The usual key has one box, and
// allocates nothing. A scalar column's boxes become a list of ranges.
class Collector final : public Condition {
 public:
  Collector(const Schema::Attribute& attribute, const ScanKeyData& key, const Map* map)
      : attribute_(&attribute),
        key_(&key),
        map_(map),
        first_(attribute.first_slot),
        dimensions_(attribute.operator_class->dimensions),
        scalar_(attribute.operator_class->is_scalar()),
        ranges_(allocator_),
        pieces_(allocator_) {}

  Span* add_box(const Shape* shape) override {
    if (count_++ > 0) keep_last();
    last_.box.fill(kNotNull);
    last_.shape = shape;
    return last_.box.data();
  }
  void recheck() override { recheck_ = true; }
  void keep_first_parts() override { first_parts_ = true; }

  void doubt(const Span& span) override {
    if (doubts_ == nullptr) doubts_ = allocator_.make<Doubts>(*attribute_, *key_);
    doubts_->add(span, value_);
  }

  StringPlace place_string(std::string_view key) const override {
    return attribute_->place_string(*map_, key);
  }

  void add(const Comparison& comparison) {
    value_ = comparison.value;
    attribute_->operator_class->narrow(attribute_->column, comparison, *this);
  }

  bool asks_for_recheck() const { return recheck_; }

  // Null if there are none.
  Doubts* doubts() const { return doubts_; }

  // Returns whether the rows need a recheck.
  bool narrow(Region& region) {
    if (first_parts_) region.keep_first_parts();
    if (count_ > 1) keep_last();
    if (count_ > 1 && scalar_) {
      region.narrow(first_, ranges_, allocator_);
      return recheck_;
    }
    if (count_ == 0 || (count_ > 1 && pieces_.empty())) {
      region.narrow(first_, Span::none());
      return false;
    }
    if (count_ > 1) {
      const Union* all = allocator_.make<Union>(dimensions_, pieces_, allocator_);
      last_ = {all->hull(), all};
    }
    for (unsigned d = 0; d < dimensions_; ++d) {
      if (last_.box[d] != kNotNull || d == 0) region.narrow(first_ + d, last_.box[d]);
    }
    if (last_.shape != nullptr) region.narrow(PlacedShape{last_.shape, first_, dimensions_});
    return recheck_ || last_.shape != nullptr;
  }

  // The one that narrow() has given to the region, or null.
  const Shape* shape() const { return last_.shape; }

 private:
  void keep_last() {
    if (std::any_of(last_.box.begin(), last_.box.end(), [](const Span& s) { return s.empty(); })) {
      return;
    }
    if (scalar_) {
      ranges_.push_back(last_.box[0].ordinals(Mark::kAt));
    } else {
      pieces_.push_back(last_);
    }
  }

  const Schema::Attribute* attribute_;
  const ScanKeyData* key_;
  const Map* map_;
  Datum value_ = 0;
  Doubts* doubts_ = nullptr;
  unsigned first_;
  unsigned dimensions_;
  bool scalar_;
  bool recheck_ = false;
  bool first_parts_ = false;
  size_t count_ = 0;
  Piece last_{};
  ContextAllocator allocator_;
  Vector<OrdinalRange> ranges_;
  Vector<Piece> pieces_;
};

template <typename Visit>
void for_each_value(const ScanKeyData& key, ArrayType* array, Visit visit) {
  if (array == nullptr) return visit(key.sk_argument);
  ArrayIterator elements = array_create_iterator(array, 0, nullptr);
  Datum element = 0;
  for (bool null = false; array_iterate(elements, &element, &null);) {
    CHECK_FOR_INTERRUPTS();
    if (!null) visit(element);
  }
}

}  // namespace

Query::Query(const Schema& schema, const Map* map, std::span<const ScanKeyData> keys)
    : region_(schema.layout().dimensions) {
  for (const ScanKeyData& key : keys) {
    const Schema::Attribute& attribute = schema.attributes()[key.sk_attno - 1];
    const unsigned first = attribute.first_slot;
    if ((key.sk_flags & SK_SEARCHNULL) != 0) {
      for (unsigned d = 0; d < attribute.operator_class->dimensions; ++d) {
        region_.narrow(first + d, Span::of(mark_set(Mark::kNull)));
      }
    } else if ((key.sk_flags & SK_SEARCHNOTNULL) != 0) {
      region_.narrow(first, kNotNull);
    } else if ((key.sk_flags & SK_ISNULL) != 0) {
      region_.narrow(first, Span::none());  // indexable operators are strict
    } else if (key.sk_strategy == kSieveStrategy) {
      ContextAllocator().make<Sieve>(schema, map, key.sk_argument)->narrow(region_);
    } else if (&attribute != schema.parted()) {
      add_comparison(attribute, key, map);
    } else {
      // Two conditions may be met by different entries of a row, so only one can choose entries.
      if (!std::exchange(repeats_, true)) {
        add_comparison(attribute, key, map);
      } else {
        recheck_ = true;
      }
    }
  }
  if (recheck_) prover_.reset();
  if (schema.parted() != nullptr && !repeats_) region_.keep_first_parts();
}

void Query::add_comparison(const Schema::Attribute& attribute, const ScanKeyData& key,
                           const Map* map) {
  const OperatorClass& operator_class = *attribute.operator_class;
  const Oid type = OidIsValid(key.sk_subtype) ? key.sk_subtype : attribute.column.input;
  if (operator_class.member(key.sk_strategy, type, attribute.column.input) == nullptr) {
    // The family has gained operators that format 1 has no means for.
    if (attribute.column.keeps_strings) {
      ereport(
          ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
          errmsg("operator class for type %s does not support strategy %d with type %s",
                 format_type_be(attribute.column.input), key.sk_strategy, format_type_be(type)));
    }
    region_.narrow(attribute.first_slot, kNotNull);
    recheck_ = true;
    return;
  }

  const int64 reference =
      operator_class.moves ? map->frame().axes[attribute.first_slot + 1].reference : 0;
  ArrayType* array =
      (key.sk_flags & SK_SEARCHARRAY) != 0 ? DatumGetArrayTypeP(key.sk_argument) : nullptr;
  Collector collector(attribute, key, map);
  ContextAllocator allocator;
  Vector<Comparison> batch(allocator);
  for_each_value(key, array, [&](Datum value) {
    const Comparison comparison{key.sk_strategy, type, value, reference};
    if (array != nullptr && operator_class.narrow_any != nullptr) {
      batch.push_back(comparison);
    } else {
      collector.add(comparison);
    }
  });
  if (!batch.empty()) operator_class.narrow_any(attribute.column, batch, collector);
  if (Doubts* doubts = collector.doubts()) {
    if (array != nullptr) {
      for_each_value(key, array, [&](Datum value) { doubts->add_value(value); });
    }
    doubts->finish();
    doubts_ = lappend(doubts_, doubts);
  }
  const bool inexact = collector.narrow(region_);
  const Shape* shape = collector.shape();
  const bool parted = operator_class.extract != nullptr;
  if (shape != nullptr && shape->can_prove() && !prover_ &&
      (parted || !collector.asks_for_recheck())) {
    prover_ = {shape, &attribute};
  } else {
    recheck_ |= inexact || parted;
  }
}

}  // namespace ubtree
