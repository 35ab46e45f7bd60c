#include "index/schema.h"

#include "index/entry_points.h"
#include "opclass/builtin.h"
#include "opclass/lookup.h"
#include "opclass/range_ends.h"

namespace ubtree {
namespace {

const char* column_name(Relation index, size_t i) {
  return NameStr(TupleDescAttr(RelationGetDescr(index), i)->attname);
}

ColumnType column_type(Relation index, size_t i, uint32_t format) {
  const FormData_pg_attribute& form = *TupleDescAttr(RelationGetDescr(index), i);
  ColumnType column{};
  column.typmod = form.atttypmod;
  column.type = getBaseTypeAndTypmod(form.atttypid, &column.typmod);
  column.length = form.attlen;
  column.keeps_strings = format > 1;
  column.method = index->rd_rel->relam;
  column.max_entries = ClassOptions::kDefaultMaxEntries;
  return column;
}

Schema::Attribute key_attribute(Relation index, size_t i, ColumnType column) {
  column.collation = index->rd_indcollation[i];
  column.input = index->rd_opcintype[i];
  const AttrNumber source = index->rd_index->indkey.values[i];
  column.statistics_relation = source != 0 ? index->rd_index->indrelid : RelationGetRelid(index);
  column.statistics_column = source != 0 ? source : static_cast<AttrNumber>(i + 1);
  if (const bytea* options = RelationGetIndexAttOptions(index, false)[i]) {
    column.max_entries = reinterpret_cast<const ClassOptions*>(options)->max_entries;
  }
  const Oid procedure = index_getprocid(index, static_cast<AttrNumber>(i + 1), kClassProcedure);
  const OperatorClass* found = call_class_procedure(procedure, column);
  if (found == nullptr) {
    ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
            errmsg("operator class of column \"%s\" has no support function for type %s",
                   column_name(index, i), format_type_be(column.input)));
  }
  const Oid collation = index->rd_indcollation[i];
  if (found->compares_bytes && OidIsValid(collation) && !get_collation_isdeterministic(collation)) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("cannot index column \"%s\" under the nondeterministic collation \"%s\"",
                   column_name(index, i), get_collation_name(collation)),
            errhint("Index an expression such as lower() under a deterministic collation."));
  }
  return {found, column, 0, 0};
}

// An included column names no operator class, so it takes its type's default one.
Schema::Attribute included_attribute(Relation index, size_t i, ColumnType column) {
  const OperatorClass* found = default_class(column, column.keeps_strings);
  if (found == nullptr || !found->returns_values()) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("cannot include column \"%s\" of type %s", column_name(index, i),
                   format_type_be(column.type)),
            errdetail("Only types that the index stores exactly can be included."));
  }
  if (found->keeping == Keeping::kWhole || found->keeping == Keeping::kKey) found = &kVerbatim;
  return {found, column, 0, 0};
}

}  // namespace

std::optional<Datum> Schema::Attribute::decode(const Entry& entry, void* room) const {
  std::array<Coordinate, kMaxColumnSlots> gathered;
  const Coordinate* slots = own_slots(entry, gathered);
  if (string_slot == 0) return operator_class->decode(column, slots, room);
  const Coordinate& string = entry.slots()[string_slot];
  if (!has_ordinal(string.mark()) || string_of(string).size() > string_limit) return std::nullopt;
  return operator_class->decode_string(column, slots, string_of(string));
}

Schema::Attribute::Service Schema::Attribute::service(StrategyNumber strategy, Oid type,
                                                      std::optional<Datum> value) const {
  if (strategy == kSieveStrategy) return Service::kSearch;
  if (operator_class->member(strategy, type, column.input) == nullptr) return Service::kRecheck;
  if (operator_class->narrows == nullptr || operator_class->narrows(column, strategy, value)) {
    return Service::kSearch;
  }
  return operator_class->returns_values() ? Service::kFilter : Service::kRecheck;
}

std::pair<const OperatorClass*, ColumnType> Schema::Attribute::scalar() const {
  if (operator_class->is_scalar()) return {operator_class, column};
  return {column.input == ANYRANGEOID ? column.element : nullptr, element_of(column)};
}

Schema::Schema(Relation index, const std::optional<Built>& built)
    : count_(IndexRelationGetNumberOfAttributes(index)),
      key_count_(IndexRelationGetNumberOfKeyAttributes(index)),
      format_(built ? built->format : kFormatVersion) {
  layout_.bounding =
      built ? built->bounding : static_cast<uint8_t>(is_bounded(index) ? kBoxAndRun : kBoxOnly);
  for (size_t i = 0; i < count_; ++i) {
    attributes_[i] = (i < key_count_ ? key_attribute : included_attribute)(
        index, i, column_type(index, i, format_));
  }
  find_parted(index);
  assign_slots(index);
}

void Schema::find_parted(Relation index) {
  for (size_t i = 0; i < key_count_; ++i) {
    if (attributes_[i].operator_class->extract == nullptr) continue;
    if (parted() != nullptr) {
      ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
              errmsg("cannot index both \"%s\" and \"%s\" by their parts",
                     column_name(index, parted_), column_name(index, i)),
              errdetail("A row would need an entry for every pair of parts."),
              errhint("Give each of them an index of its own."));
    }
    parted_ = i;
  }
}

void Schema::assign_slots(Relation index) {
  unsigned slots = 0;
  for (size_t i = 0; i < key_count_; ++i) {
    attributes_[i].first_slot = slots;
    slots += attributes_[i].operator_class->dimensions;
  }
  if (slots > kMaxDimensions) {
    ereport(ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
            errmsg("cannot use more than %u dimensions in index \"%s\"", kMaxDimensions,
                   RelationGetRelationName(index)),
            errdetail("Its %zu key columns have %u dimensions.", key_count_, slots));
  }
  layout_.dimensions = static_cast<uint8_t>(slots);

  for (size_t i = 0; i < count_; ++i) {
    const OperatorClass& operator_class = *attributes_[i].operator_class;
    if (i >= key_count_) {
      attributes_[i].first_slot = std::exchange(slots, slots + operator_class.dimensions);
    }
    attributes_[i].first_carried = std::exchange(slots, slots + operator_class.carried);
  }
  assign_strings(slots);
  if (slots > kMaxSlots) {
    ereport(ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
            errmsg("cannot store more than %u values a row in index \"%s\"", kMaxSlots,
                   RelationGetRelationName(index)));
  }
  layout_.slots = static_cast<uint8_t>(slots);
  for (Attribute& attribute : std::span(attributes_.data(), count_)) {
    attribute.string_limit = string_limit(layout_);
  }
}

// Keys come first, because they decide an entry's address.
void Schema::assign_strings(unsigned& slots) {
  for (const bool keys : {true, false}) {
    for (Attribute& attribute : std::span(attributes_.data(), count_)) {
      const Keeping keeping = attribute.operator_class->keeping;
      if (keeping == Keeping::kNothing || (keeping == Keeping::kKey) != keys) continue;
      attribute.string_slot = slots++;
      ++layout_.strings;
    }
  }
}

Frame Schema::frame() const {
  Frame frame{layout_.dimensions};
  frame.string_limit = static_cast<uint16_t>(string_limit(layout_));
  for (const Attribute& key : keys()) {
    Axis* axes = &frame.axes[key.first_slot];
    for (unsigned d = 0; d < key.operator_class->dimensions; ++d) {
      axes[d].twin = key.operator_class->twins[d];
    }
    if (key.operator_class->moves) axes[1].motion_slot = static_cast<uint8_t>(key.first_carried);
    if (key.operator_class->keeping == Keeping::kKey) {
      axes[0].string_slot = static_cast<uint8_t>(key.string_slot);
    }
  }
  return frame;
}

}  // namespace ubtree
