#include "scan/distinct_rows.h"

namespace ubtree {

struct SeenRow {
  RowId row;
  char status;
};

#define SH_PREFIX rows
#define SH_ELEMENT_TYPE SeenRow
#define SH_KEY_TYPE RowId
#define SH_KEY row
#define SH_HASH_KEY(table, key) static_cast<uint32>(scramble(key))
#define SH_EQUAL(table, a, b) ((a) == (b))
#define SH_SCOPE [[maybe_unused]] static inline
#define SH_DECLARE
#define SH_DEFINE
#include <lib/simplehash.h>

constexpr uint32 kFewRows = 64;

void DistinctRows::clear(RankedEntries* ranked) {
  ranked_ = ranked;
  spill_.clear();
  if (seen_ != nullptr) rows_destroy(std::exchange(seen_, nullptr));
  last_spilled_ = 0;
}

bool DistinctRows::read(EntryArray& rows) {
  if (!spill_.in_use()) {
    if (!fetch(rows)) return false;
    if (seen_ == nullptr) seen_ = rows_create(context_, kFewRows, nullptr);

    // The table doubles when it is nearly full.
    if (2 * (seen_->members + rows.size()) * sizeof(SeenRow) <= Spill::budget_bytes()) {
      rows.erase_if([&](const Entry& entry) {
        bool found = false;
        rows_insert(seen_, without_part(entry.key.row), &found);
        return found;
      });
      return true;
    }
    spill_the_rest(rows);
  }

  rows.clear();
  while (rows.size() < kFewRows) {
    CHECK_FOR_INTERRUPTS();
    const Entry* entry = spill_.next();
    if (entry == nullptr) break;
    const RowId row = without_part(entry->key.row);
    if (std::exchange(last_spilled_, row) != row) rows.append(*entry);
  }
  return !rows.empty();
}

void DistinctRows::spill_the_rest(EntryArray& rows) {
  spill_.fill(rows.shape(), [&](Sorter& sorter) {
    do {
      for (size_t i = 0; i < rows.size(); ++i) {
        rows[i].key.address = {0, ranked_ != nullptr ? ranked_->ranks_returned() : 0};
        if (rows_lookup(seen_, without_part(rows[i].key.row)) == nullptr) sorter.append(rows[i]);
      }
    } while (fetch(rows));
  });
}

}  // namespace ubtree
