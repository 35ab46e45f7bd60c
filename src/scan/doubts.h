#pragma once

#include "index/schema.h"
#include "server/context_allocator.h"

namespace ubtree {

// The entries that lie in the region of one scan key, and yet may not meet it.
class Doubts {
 public:
  enum class Verdict : uint8_t { kFails, kUnknown, kMeets };

  // Uses the current memory context. The attribute and the key must outlive this.
  Doubts(const Schema::Attribute& attribute, const ScanKeyData& key)
      : attribute_(&attribute), key_(&key), doubts_(allocator_), values_(allocator_) {}

  // The key has one value, or is an array of them. Each has its own doubts.
  void add_value(Datum value) { values_.push_back(value); }
  void add(const Span& span, Datum value);
  void finish();

  const Schema::Attribute& attribute() const { return *attribute_; }

  // False if no entry is in doubt whose first dimension lies in `span`.
  bool concern(const Span& span) const;

  // Applies the operator if it must and can, in the current memory context. Not for a locked page.
  Verdict judge(const Entry& entry) const;

 private:
  struct Doubt {
    OrdinalRange range;
    Ordinal furthest;  // that this or an earlier one reaches
    Datum value;
  };

  bool holds(Datum column, Datum value) const;

  const Schema::Attribute* attribute_;
  const ScanKeyData* key_;
  ContextAllocator allocator_;
  Vector<Doubt> doubts_;  // by their low ends
  Vector<Datum> values_;  // of an array
  MarkSet bare_marks_ = 0;
};

}  // namespace ubtree
