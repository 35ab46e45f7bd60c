// The B-trees that make up a table's RI-tree. Nothing about them is stored elsewhere: they are
// known by their definitions, and so come through renaming, dump and restore.
#pragma once

#include "server/server.h"

#include "base/memory.h"

namespace ubtree {

// The order of an index's columns, named as in Enderle, Schneider and Seidl (VLDB 2005).
enum class RiOrder : uint8_t {
  kNB,   // node, bound; the value, if any, is only included
  kVNB,  // value, node, bound
  kNVB,
  kNBV,
  kCurveB,  // {node, value} on a curve, bound
  kNCurve,  // node, {value, bound} on a curve
};

constexpr bool has_curve(RiOrder order) {
  return order == RiOrder::kCurveB || order == RiOrder::kNCurve;
}

// The key columns, spelled with N, V and B, and with the two arguments of a curve in parentheses.
std::string_view spelling_of(RiOrder order);

// The two bounds are one column if that is a range. There may be no value.
struct RiColumns {
  AttrNumber lower = InvalidAttrNumber;
  AttrNumber upper = InvalidAttrNumber;
  AttrNumber value = InvalidAttrNumber;

  friend bool operator==(const RiColumns&, const RiColumns&) = default;
};

struct RiIndex {
  Oid oid;
  RiColumns columns;
  RiOrder order;
  bool on_upper;  // which bound it holds
  bool hilbert;
  bool valid;
  bool readable;  // valid, and not too new for this transaction's snapshots
};

// A column as it stands in the expression of an index.
Node* column_variable(TupleDesc table, AttrNumber column);

// Appends the table's RI-tree indexes, and locks them.
void find_ri_indexes(Relation table, Vector<RiIndex>& indexes);

// Opens a relation that can have indexes, or raises an error.
Relation open_ri_table(Oid table, LOCKMODE lock);

[[noreturn]] void no_ri_tree(Relation table);

}  // namespace ubtree
