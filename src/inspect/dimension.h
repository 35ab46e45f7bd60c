#pragma once

#include "index/schema.h"
#include "space/map.h"

namespace ubtree {

// One dimension of an index, in the words and numbers of its column.
class Dimension {
 public:
  // Requires a dimension that the schema has, counted from 0. The ordinals of strings are those of
  // `map`. Both must outlive this.
  Dimension(const Schema& schema, const Map& map, unsigned number) : map_(&map), number_(number) {
    for (const Schema::Attribute& key : schema.keys()) {
      if (key.first_slot <= number) attribute_ = &key;
    }
    column_ = attribute_ - schema.keys().data();
  }

  unsigned number() const { return number_; }

  const char* name(Relation index) const {
    const char* column = NameStr(TupleDescAttr(RelationGetDescr(index), column_)->attname);
    const char* own = attribute_->operator_class->names[within()];
    return own == nullptr ? column : psprintf("%s (%s)", column, own);
  }

  // Null if the ordinal does not tell the value.
  const char* show(Ordinal ordinal, bool as_upper_bound = false) const {
    if (const auto hook = attribute_->operator_class->show_string) {
      return hook(attribute_->column,
                  map_->string_scale(number_).near(ordinal, as_upper_bound).view());
    }
    const auto hook = attribute_->operator_class->show;
    return hook == nullptr ? nullptr : hook(attribute_->column, within(), ordinal);
  }

  // Roughly what an ordinal under another map is under this one.
  Ordinal translate(const Map& from, Ordinal ordinal) const {
    if (from.frame().axes[number_].string_slot == 0 ||
        std::memcmp(&from.annex(), &map_->annex(), sizeof(Annex)) == 0) {
      return ordinal;
    }
    return map_->string_scale(number_)
        .place(from.string_scale(number_).near(ordinal).view())
        .ordinal;
  }

  double measure(Ordinal ordinal) const {
    const auto hook = attribute_->operator_class->measure;
    return hook == nullptr ? static_cast<double>(ordinal)
                           : hook(attribute_->column, within(), ordinal);
  }

 private:
  unsigned within() const { return number_ - attribute_->first_slot; }

  const Map* map_;
  unsigned number_;
  const Schema::Attribute* attribute_ = nullptr;
  size_t column_;
};

}  // namespace ubtree
