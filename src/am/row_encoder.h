#pragma once

#include "am/schema.h"
#include "server/context_allocator.h"

namespace ubtree {

// Turns rows into entries, in memory that does not grow with their number.
class RowEncoder final : private Parts {
 public:
  // The schema must outlive the encoder.
  RowEncoder(const Schema& schema, ContextAllocator& allocator);

  // At least one entry, with no address yet. Valid until the next call.
  EntryArray& encode(const Datum* values, const bool* nulls, RowId row);

 private:
  void encode_value(const Schema::Attribute& attribute, Datum value, bool null);
  void encode_parts(const Schema::Attribute& attribute, Datum value);
  void scatter(const Schema::Attribute& attribute, const Coordinate* slots, Entry& entry) const;
  Coordinate* add() override;

  using Slots = std::array<Coordinate, kMaxColumnSlots>;

  const Schema* schema_;
  MemoryContext row_context_;
  EntryArray entries_;
  Vector<Slots> parts_;
};

}  // namespace ubtree
