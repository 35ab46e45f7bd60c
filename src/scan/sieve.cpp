#include "scan/sieve.h"

#include "opclass/builtin.h"

namespace ubtree {
namespace {

// The span around all boxes of a scalar's condition.
class Envelope final : public Condition {
 public:
  Envelope(const Schema::Attribute& attribute, const Map* map)
      : attribute_(&attribute), map_(map) {}

  Span* add_box(const Shape* /*shape*/) override {
    earlier_ = span();
    last_ = kNotNull;
    return &last_;
  }
  void recheck() override {}
  void keep_first_parts() override {}
  void doubt(const Span& /*span*/) override {}
  StringPlace place_string(std::string_view key) const override {
    return attribute_->place_string(*map_, key);
  }

  Span span() const {
    Span all = earlier_;
    all.cover(last_);
    return all;
  }

 private:
  const Schema::Attribute* attribute_;
  const Map* map_;
  Span earlier_ = Span::none();
  Span last_ = Span::none();
};

// The fields of a row.
struct Fields {
  explicit Fields(Datum row) {
    HeapTupleData tuple{};
    tuple.t_data = DatumGetHeapTupleHeader(row);
    tuple.t_len = HeapTupleHeaderGetDatumLength(tuple.t_data);
    TupleDesc form = lookup_rowtype_tupdesc(HeapTupleHeaderGetTypeId(tuple.t_data),
                                            HeapTupleHeaderGetTypMod(tuple.t_data));
    count = form->natts;
    last_type = TupleDescAttr(form, count - 1)->atttypid;
    values = static_cast<Datum*>(palloc(count * sizeof(Datum)));
    nulls = static_cast<bool*>(palloc(count * sizeof(bool)));
    heap_deform_tuple(&tuple, form, values, nulls);
    ReleaseTupleDesc(form);
  }

  int count;
  Oid last_type;
  Datum* values;
  bool* nulls;
};

}  // namespace

Span span_compared(const Schema::Attribute& attribute, const Comparison& comparison,
                   const Map* map) {
  const auto [scalar, column] = attribute.scalar();
  if (scalar == nullptr || scalar->member(comparison.strategy, comparison.type) == nullptr) {
    return kNotNull;
  }
  Envelope envelope(attribute, map);
  scalar->narrow(column, comparison, envelope);
  return envelope.span();
}

Sieve::Sieve(const Schema& schema, const Map* map, Datum row) : nodes_(allocator_) {
  read(schema, map, row);
}

void Sieve::read(const Schema& schema, const Map* map, Datum row) {
  check_stack_depth();
  const Fields fields(row);
  const auto connective = static_cast<Connective>(
      std::ranges::find(kConnectiveNames, bytes_of_varlena(fields.values[0])) -
      kConnectiveNames.begin());
  const size_t place = nodes_.size();
  nodes_.push_back({connective, 0, Span::none(), 1});
  if (connective >= Connective::kAnd) {
    for (int i = 1; i < fields.count; ++i) read(schema, map, fields.values[i]);
    nodes_[place].size = nodes_.size() - place;
    return;
  }

  Node& node = nodes_[place];
  node.dimension = DatumGetUInt32(fields.values[1]);
  first_ = std::min(first_, node.dimension);
  last_ = std::max(last_, node.dimension);
  const Schema::Attribute* attribute = &schema.keys().back();
  while (attribute->first_slot > node.dimension) --attribute;
  if (connective == Connective::kIsNull) {
    node.span = Span::of(attribute->operator_class->is_scalar() ? mark_set(Mark::kNull)
                                                                : kAllMarks & ~kOrdinalMarks);
  } else if (!fields.nulls[2]) {
    node.span = span_compared(
        *attribute,
        {static_cast<StrategyNumber>(connective), fields.last_type, fields.values[2], 0}, map);
  }
}

template <typename Test>
Overlap Sieve::judge(const Node* node, const Test& test) {
  if (node->connective < Connective::kAnd) return test(*node);
  const bool all = node->connective == Connective::kAnd;
  const Overlap decisive = all ? Overlap::kMisses : Overlap::kContains;
  Overlap result = all ? Overlap::kContains : Overlap::kMisses;
  for (const Node* part = node + 1; part < node + node->size && result != decisive;
       part += part->size) {
    const Overlap overlap = judge(part, test);
    result = all ? std::min(result, overlap) : std::max(result, overlap);
  }
  return result;
}

Overlap Sieve::classify(const Span* box) const {
  return judge(nodes_.data(),
               [&](const Node& node) { return node.span.classify(box[node.dimension - first_]); });
}

bool Sieve::may_hold(const Coordinate* point) const {
  return judge(nodes_.data(), [&](const Node& node) {
           return node.span.holds(point[node.dimension - first_]) ? Overlap::kContains
                                                                  : Overlap::kMisses;
         }) == Overlap::kContains;
}

Span Sieve::hull(const Node* node, unsigned dimension) {
  if (node->connective < Connective::kAnd) {
    return node->dimension == dimension ? node->span : Span::all();
  }
  const bool all = node->connective == Connective::kAnd;
  Span result = all ? Span::all() : Span::none();
  for (const Node* part = node + 1; part < node + node->size; part += part->size) {
    if (all) {
      result.intersect(hull(part, dimension));
    } else {
      result.cover(hull(part, dimension));
    }
  }
  return result;
}

void Sieve::narrow(Region& region) const {
  for (unsigned d = first_; d <= last_; ++d) region.narrow(d, hull(nodes_.data(), d));
  region.narrow(PlacedShape{this, first_, last_ + 1 - first_});
}

}  // namespace ubtree

// The function of the operator with kSieveStrategy. The clauses behind the sieve decide.
UBTREE_SQL_FUNCTION(ubtree_may_meet) { PG_RETURN_BOOL(true); }
