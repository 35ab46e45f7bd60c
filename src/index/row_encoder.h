#pragma once

#include "index/schema.h"
#include "server/context_allocator.h"

namespace ubtree {

// Turns rows into entries, in memory that does not grow with their number.
class RowEncoder final : private Parts {
 public:
  RowEncoder(const Layout& layout, ContextAllocator& allocator);

  // At least one entry, with no address yet, for any schema of that layout. Valid until the next
  // call.
  EntryArray& encode(const Schema& schema, const Datum* values, const bool* nulls, RowId row);

  // The same, after the entries that the last call returned.
  EntryArray& encode_more(const Schema& schema, const Datum* values, const bool* nulls, RowId row);

  EntryArray& entries() { return entries_; }

 private:
  void encode_value(const Schema::Attribute& attribute, Datum value, bool null);
  void encode_string(const Schema::Attribute& attribute, Datum value, bool null);
  void encode_parts(const Schema::Attribute& attribute, Datum value);
  void scatter(const Schema::Attribute& attribute, const Coordinate* slots, Entry& entry) const;
  Coordinate* add() override;

  using ColumnSlots = std::array<Coordinate, kMaxColumnSlots>;

  const Schema* schema_ = nullptr;
  MemoryContext row_context_;
  EntryArray entries_;
  Entry* entry_ = nullptr;  // the first of the row
  Vector<ColumnSlots> parts_;
};

}  // namespace ubtree
