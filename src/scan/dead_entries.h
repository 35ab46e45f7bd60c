#pragma once

#include "index/open_index.h"
#include "server/context_allocator.h"

namespace ubtree {

// Collects the dead rows that a scan meets, and removes their entries: a leaf's in one record.
//
// Each leaf that is read gets a ticket, which its entries carry in the place of their part numbers,
// through queues and sorts. A ticket is only a hint. Whichever leaf it leads to, an entry goes from
// there only if its row is found dead while the entry is known to be in that leaf.
class DeadEntries {
 public:
  DeadEntries(OpenIndex& index, ContextAllocator& allocator)
      : index_(&index), memory_(allocator.context()), leaves_(allocator), rows_(allocator) {}

  // Before the first search. Returns false, and is not to be used, if nothing can be removed.
  bool open(Relation table);

  // While the leaf is locked. The tree and the region must last until the next finish().
  void note_leaf(const Tree& tree, const Region& region, const LockedPage& leaf);

  // A row of the leaf last noted, with its ticket. The two lowest bits stay as they are.
  RowId with_ticket(RowId row) const { return (row & ~kTicketBits) | ticket_ << kTicketShift; }
  void give_tickets(EntryArray& entries, size_t start) const;

  // The others are called with no page locked.

  // Takes a row with its ticket.
  void note_dead(RowId row);

  // Before each leaf, so that a ticket is seldom given out again while dead rows still bear it.
  void keep_up() {
    if (ticket_ % (kTickets / 2) == 0) remove();
  }

  // For a scan that never learns what becomes of its rows: looks some of a leaf's up, ever fewer
  // while they are alive, and goes on from one that is dead.
  void probe(const EntryArray& entries);

  // At the end of each search.
  void finish();

 private:
  struct NotedLeaf {
    const Tree* tree;
    const Region* region;
    std::optional<XLogRecPtr> version;
    PageNumber page;
  };

  static constexpr unsigned kTicketShift = 2;
  static constexpr RowId kTickets = 2048;
  static constexpr RowId kTicketBits = UINT16_MAX >> kTicketShift << kTicketShift;
  static constexpr size_t kRowsPerProbe = 64;

  static size_t ticket_of(RowId row) { return part_of(row) >> kTicketShift; }
  void remove();

  OpenIndex* index_;
  MemoryContext memory_;
  Relation table_ = nullptr;
  Vector<NotedLeaf> leaves_;  // by ticket
  RowId ticket_ = kTickets - 1;
  Vector<RowId> rows_;
  size_t unprobed_ = 0;  // rows since the last probe
  size_t rows_per_probe_ = kRowsPerProbe;
};

}  // namespace ubtree
