#pragma once

#include "index/schema.h"

namespace ubtree {

// Sorts entries that their ranks do not tell apart: by the values of a scan's ORDER BY columns, as
// the server compares them, and then by row. Beyond half of work_mem it uses temporary files.
class TieSorter {
 public:
  // Uses the current memory context. The schema must outlive the sorter.
  TieSorter(const Schema& schema, IndexScanDesc scan)
      : schema_(&schema), scan_(scan), context_(CurrentMemoryContext) {}

  // A value that the index has cut is fetched from the table. If its row is not visible to the
  // scan, the entry is dropped.
  void add(const Entry& entry);
  void sort();

  // Appends the next entry. After the last, and before sort(), it returns false and takes new ones.
  bool read(EntryArray& entries);

  // Forgets all entries, and frees all that it holds.
  void clear();

 private:
  void open();
  bool put_values(const Entry& entry);

  const Schema* schema_;
  IndexScanDesc scan_;
  MemoryContext context_;
  MemoryContext memory_ = nullptr;  // while it is open
  MemoryContext scratch_ = nullptr;
  Tuplesortstate* sorter_ = nullptr;
  TupleTableSlot* input_ = nullptr;
  TupleTableSlot* output_ = nullptr;
  bool sorted_ = false;
};

}  // namespace ubtree
