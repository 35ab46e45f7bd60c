#include "aggregate/groups.h"

#include "server/lists.h"

namespace ubtree {

Groups::Groups(List* keys, Batch& batch, PlanState* node, Allocator& allocator,
               ContextAllocator& memory)
    : memory_(&memory),
      keys_(allocator),
      memo_(keys, batch.schema(), allocator),
      row_(allocator),
      values_(memory),
      hashes_(memory),
      table_(memory) {
  for (Expr* expression : items<Expr>(keys)) {
    GroupKey key{{expression, node}, 0, false};
    get_typlenbyval(type_of(expression), &key.length, &key.by_value);
    keys_.push_back(key);
    columns_ |= key.expression.columns;
  }
  row_.resize(keys_.size());
  batch.need(columns_);
}

void Groups::clear() {
  memo_.forget();
  values_.release();
  hashes_.release();
  table_.release();
}

void Groups::assign(Batch& batch, const PlaceSet& rows, Grouping& grouping) {
  if (keys_.empty()) {
    if (size() == 0) hashes_.push_back(0);
    grouping.common = 0;
    return;
  }
  // The Memo is asked about one row, one of each class, or all.
  Selection asked;
  const bool uniform = memo_.uniform(batch);
  if (uniform) {
    asked.count = 1;
    asked.places[0] = rows.first();
  } else if (memo_.classify(batch, grouping.classes.emplace(batch.leaf().count()))) {
    grouping.classes->find_examples(rows, asked);
  } else {
    grouping.classes.reset();
    rows.list(asked);
  }
  std::array<uint32, kMaxLeafEntries> answers;
  memo_.answer(batch, asked, answers.data(), [&](size_t place) { return group_of(batch, place); });
  if (uniform) grouping.common = answers[0];
  for (size_t i = 0; i < asked.count; ++i) {
    grouping.groups[grouping.index_of(asked.places[i])] = answers[i];
  }
}

uint32 Groups::group_of(Batch& batch, size_t place) {
  batch.start_row(place, columns_);
  uint64 mixed = 0;
  for (size_t i = 0; i < keys_.size(); ++i) {
    const GroupKey& key = keys_[i];
    const NullableDatum value = row_[i] = batch.evaluate(key.expression);
    if (!value.isnull) {
      mixed += key.by_value ? value.value : datum_image_hash(value.value, false, key.length);
    }
    mixed = scramble(mixed + 1);
  }

  const auto hash = static_cast<uint32>(mixed);
  if (2 * size() >= table_.size()) grow();
  for (size_t i = hash;; ++i) {
    uint32& entry = table_[i & (table_.size() - 1)];
    if (entry == 0) entry = add_group(hash) + 1;
    if (hashes_[entry - 1] == hash && is_group(entry - 1)) return entry - 1;
  }
}

bool Groups::is_group(uint32 group) const {
  for (size_t i = 0; i < keys_.size(); ++i) {
    const NullableDatum known = key(group, i);
    if (known.isnull != row_[i].isnull) return false;
    if (!known.isnull &&
        !datum_image_eq(known.value, row_[i].value, keys_[i].by_value, keys_[i].length)) {
      return false;
    }
  }
  return true;
}

uint32 Groups::add_group(uint32 hash) {
  MemoryContext outer = MemoryContextSwitchTo(memory_->context());
  for (size_t i = 0; i < keys_.size(); ++i) {
    NullableDatum value = row_[i];
    if (!value.isnull) value.value = datumCopy(value.value, keys_[i].by_value, keys_[i].length);
    values_.push_back(value);
  }
  MemoryContextSwitchTo(outer);
  hashes_.push_back(hash);
  return size() - 1;
}

void Groups::grow() {
  table_.resize(std::max<size_t>(64, 2 * table_.size()));
  std::fill(table_.begin(), table_.end(), 0);
  const size_t mask = table_.size() - 1;
  for (uint32 group = 0; group < size(); ++group) {
    size_t i = hashes_[group];
    while (table_[i & mask] != 0) ++i;
    table_[i & mask] = group + 1;
  }
}

}  // namespace ubtree
