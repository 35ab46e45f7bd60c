#include "index/schema.h"

#include "index/entry_points.h"
#include "opclass/builtin.h"
#include "opclass/lookup.h"

namespace ubtree {
namespace {

const char* column_name(Relation index, size_t i) {
  return NameStr(TupleDescAttr(RelationGetDescr(index), i)->attname);
}

ColumnType column_type(Relation index, size_t i) {
  ColumnType column{};
  column.type = getBaseType(TupleDescAttr(RelationGetDescr(index), i)->atttypid);
  column.method = index->rd_rel->relam;
  column.max_entries = ClassOptions::kDefaultMaxEntries;
  return column;
}

Schema::Attribute key_attribute(Relation index, size_t i) {
  ColumnType column = column_type(index, i);
  column.input = index->rd_opcintype[i];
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
Schema::Attribute included_attribute(Relation index, size_t i) {
  ColumnType column = column_type(index, i);
  const OperatorClass* found = default_class(column);
  if (found == nullptr || found->decode == nullptr) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("cannot include column \"%s\" of type %s", column_name(index, i),
                   format_type_be(column.type)),
            errdetail("Only types that the index stores exactly can be included."));
  }
  return {found, column, 0, 0};
}

}  // namespace

Schema::Schema(Relation index)
    : count_(IndexRelationGetNumberOfAttributes(index)),
      key_count_(IndexRelationGetNumberOfKeyAttributes(index)) {
  for (size_t i = 0; i < count_; ++i) {
    attributes_[i] = i < key_count_ ? key_attribute(index, i) : included_attribute(index, i);
  }
  find_parted(index);
  assign_slots(index);
  layout_.bounded = is_bounded(index) ? 1 : 0;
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
  if (slots > kMaxSlots) {
    ereport(ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
            errmsg("cannot store more than %u values a row in index \"%s\"", kMaxSlots,
                   RelationGetRelationName(index)));
  }
  layout_.slots = static_cast<uint8_t>(slots);
}

Frame Schema::frame() const {
  Frame frame{layout_.dimensions};
  for (const Attribute& key : keys()) {
    Axis* axes = &frame.axes[key.first_slot];
    for (unsigned d = 0; d < key.operator_class->dimensions; ++d) {
      axes[d].twin = key.operator_class->twins[d];
    }
    if (key.operator_class->moves) axes[1].motion_slot = static_cast<uint8_t>(key.first_carried);
  }
  return frame;
}

}  // namespace ubtree
