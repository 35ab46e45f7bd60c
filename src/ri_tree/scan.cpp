#include "ri_tree/scan.h"

#include "curve/index_curve.h"
#include "curve_functions/sort_key.h"
#include "server/compat.h"

namespace ubtree {
namespace {

using enum RiOrder;

// A descent from the root costs about as much as stepping over this many entries.
constexpr unsigned kMissesBeforeJump = 64;

// Both ends are inside.
struct Ticks {
  int64 low = kLeastNode;
  int64 high = kGreatestNode;
};

// Where nodes lie beside the query's interval. An interval at a left node overlaps the query if its
// upper bound reaches it, one at a right node if its lower bound does, one at an inner node always.
enum class Side : uint8_t { kLeft, kInner, kRight };

// From the best order to the worst. The first choices are those of the paper's figure 11.
std::array<RiOrder, 6> preferred_orders(Side side, bool stabbing, const ValueRange& values) {
  if (!values.restricts()) return {kNB, kNBV, kNVB, kNCurve, kCurveB, kVNB};
  if (values.is_point) return {kVNB, kNVB, kCurveB, kNCurve, kNBV, kNB};
  if (side != Side::kInner) return {kNCurve, kNVB, kCurveB, kNBV, kNB, kVNB};
  if (stabbing) return {kNVB, kCurveB, kNCurve, kNBV, kNB, kVNB};
  return {kCurveB, kNVB, kNCurve, kNBV, kNB, kVNB};
}

const RiIndex& choose_index(std::span<const RiIndex> indexes, Side side, bool stabbing,
                            const ValueRange& values) {
  for (const RiOrder order : preferred_orders(side, stabbing, values)) {
    for (const RiIndex& index : indexes) {
      if (index.order != order) continue;
      if (side == Side::kInner || index.on_upper == (side == Side::kLeft)) return index;
    }
  }
  elog(ERROR, "an RI-tree needs an index on each bound");
}

// A box on the curve of a key of two values.
class KeyBox {
 public:
  KeyBox(const IndexCurve& curve, const CellBox& box)
      : curve_(&curve), target_(curve.target(box)) {}

  std::optional<Address> next_in(Address from) const {
    const CellBox& box = target_.cells;
    if (box.low[0] > box.high[0] || box.low[1] > box.high[1]) return std::nullopt;
    return curve_->next_in(from, target_);
  }

  // Much cheaper than next_in() on the Hilbert curve.
  bool holds(Address at) const {
    const CellBox& box = target_.cells;
    const Cells cells = curve_->cells(at);
    return box.low[0] <= cells[0] && cells[0] <= box.high[0] && box.low[1] <= cells[1] &&
           cells[1] <= box.high[1];
  }

  // No address in the box is greater. On the Hilbert curve, it ends a block with both corners.
  Address limit() const {
    if (curve_->is_z()) return target_.high;
    const Wide low = curve_->address(target_.cells.low).wide();
    const Wide high = curve_->address(target_.cells.high).wide();
    return Address::of(high | wide_low_bits(wide_width(low ^ high)));
  }

 private:
  const IndexCurve* curve_;
  IndexCurve::Target target_;
};

// One subquery. Every search() must be given one node, or every one several.
class Subquery {
 public:
  Subquery(Relation table, const RiIndex& index, Ticks bounds, const ValueRange& values,
           RowSink& sink)
      : table_(table),
        index_(index_open(index.oid, AccessShareLock)),
        row_(table_slot_create(table, nullptr)),
        order_(index.order),
        curve_(index.hilbert ? CurveKind::kHilbert : CurveKind::kZ, 2),
        bounds_(bounds),
        values_(&values),
        sink_(&sink) {}

  // Where the value leads and is not fixed, a scan for one node costs as much as one for all.
  void search_each(std::span<const RiNode> nodes) {
    if (order_ == kVNB && !values_->is_point && !nodes.empty()) {
      search({nodes.front(), nodes.back()});
    } else {
      for (const RiNode node : nodes) search({node, node});
    }
  }

  void search(Ticks nodes) {
    if (has_curve(order_)) {
      search_curve(nodes, false);
      if (!values_->restricts()) search_curve(nodes, true);
      return;
    }
    key_count_ = 0;
    AttrNumber column = 0;
    for (const char letter : spelling_of(order_)) {
      ++column;
      if (letter == 'N') add_node_keys(column, nodes);
      if (letter == 'B') add_bound_key(column);
      if (letter == 'V') add_value_keys(column);
    }
    rescan();
    while (next_entry()) {
      if (order_ != kNB || included_value_fits()) fetch_row();
    }
  }

  // No entry of interest has a greater node, but for the endless one. This is used instead of a
  // search(), and looks only if one descent can tell.
  RiNode greatest_node() {
    const bool value_leads = order_ == kVNB;
    if (order_ == kCurveB || (value_leads && !values_->is_point)) return kEndlessNode - 1;
    const AttrNumber column = value_leads ? 2 : 1;
    if (value_leads) add_value_keys(1);
    add_key(column, BTLessStrategyNumber, Int64GetDatum(kEndlessNode));
    rescan();
    if (index_getnext_tid(scan_, BackwardScanDirection) == nullptr) return kLeastNode;
    return DatumGetInt64(entry_column(column).value);
  }

  void close() {
    ExecDropSingleTupleTableSlot(row_);
    if (scan_ != nullptr) index_endscan(scan_);
    index_close(index_, NoLock);
  }

 private:
  // The searches of a subquery differ only in the keys' arguments, so the rest is looked up once.
  ScanKey add_key(AttrNumber column, StrategyNumber strategy, Datum argument,
                  Oid type = InvalidOid) {
    ScanKey key = &keys_[key_count_++];
    if (scan_ == nullptr) {
      const Oid column_type = index_->rd_opcintype[column - 1];
      if (!OidIsValid(type)) type = column_type;
      const Oid op =
          get_opfamily_member(index_->rd_opfamily[column - 1], column_type, type, strategy);
      ScanKeyEntryInitialize(key, 0, column, strategy, type, index_->rd_indcollation[column - 1],
                             get_opcode(op), argument);
    }
    key->sk_argument = argument;
    return key;
  }

  void add_node_keys(AttrNumber column, Ticks nodes) {
    if (nodes.low == nodes.high) {
      add_key(column, BTEqualStrategyNumber, Int64GetDatum(nodes.low));
    } else {
      add_key(column, BTGreaterEqualStrategyNumber, Int64GetDatum(nodes.low));
      add_key(column, BTLessEqualStrategyNumber, Int64GetDatum(nodes.high));
    }
  }

  void add_bound_key(AttrNumber column) {
    if (bounds_.low != kLeastNode) {
      add_key(column, BTGreaterEqualStrategyNumber, Int64GetDatum(bounds_.low));
    } else if (bounds_.high != kGreatestNode) {
      add_key(column, BTLessEqualStrategyNumber, Int64GetDatum(bounds_.high));
    }
  }

  void add_value_keys(AttrNumber column) {
    if (!values_->restricts()) return;
    const Oid type = lookup_type_cache(values_->type, TYPECACHE_BTREE_OPFAMILY)->btree_opintype;
    if (values_->is_point) {
      add_key(column, BTEqualStrategyNumber, values_->least.value, type);
      return;
    }
    if (!values_->least.isnull) {
      add_key(column, BTGreaterEqualStrategyNumber, values_->least.value, type);
    }
    if (!values_->greatest.isnull) {
      add_key(column, BTLessEqualStrategyNumber, values_->greatest.value, type);
    }
  }

  // The cell of a NULL is 0.
  CellBox key_box(Ticks nodes, bool null_values) const {
    const unsigned of_value = order_ == kCurveB ? 1 : 0;
    const Ticks other = order_ == kCurveB ? nodes : bounds_;
    CellBox box{};
    box.low[1 - of_value] = ordinal_of_signed(other.low);
    box.high[1 - of_value] = ordinal_of_signed(other.high);
    if (!null_values) box.high[of_value] = ~Cell{0};
    if (!values_->restricts()) return box;
    const CellOfValue cell_of = key_cell_function(values_->type);
    if (!values_->least.isnull) box.low[of_value] = cell_of(values_->least.value);
    if (!values_->greatest.isnull) box.high[of_value] = cell_of(values_->greatest.value);
    return box;
  }

  void search_curve(Ticks nodes, bool null_values) {
    const KeyBox box(curve_, key_box(nodes, null_values));
    std::optional<Address> next = box.next_in(Address::of(0));
    if (!next) return;

    const AttrNumber column = order_ == kCurveB ? 1 : 2;
    const unsigned nulls = null_values ? (order_ == kCurveB ? 2 : 1) : 0;
    key_count_ = 0;
    if (order_ == kNCurve) add_node_keys(1, nodes);
    ScanKey start = add_key(column, BTGreaterEqualStrategyNumber, PairKey{nulls, *next}.datum());
    add_key(column, BTLessEqualStrategyNumber, PairKey{nulls, box.limit()}.datum());
    rescan();

    // Behind a node that varies, the addresses start afresh again and again.
    const bool ascending = order_ == kCurveB || nodes.low == nodes.high;
    for (unsigned misses = 0; next_entry();) {
      const Address at = PairKey::of(entry_column(column).value).address;
      if (box.holds(at)) {
        misses = 0;
        if (order_ == kNCurve || bound_fits()) fetch_row();
      } else if (ascending && ++misses == kMissesBeforeJump) {
        next = box.next_in(at);
        if (!next) return;
        misses = 0;
        pfree(DatumGetPointer(start->sk_argument));
        start->sk_argument = PairKey{nulls, *next}.datum();
        rescan();
      }
    }
  }

  // As a scan key, this would hide the entries that tell when to jump.
  bool bound_fits() const {
    const int64 bound = DatumGetInt64(entry_column(2).value);
    return bounds_.low <= bound && bound <= bounds_.high;
  }

  void rescan() {
    if (scan_ == nullptr) {
      scan_ = compat::index_beginscan(table_, index_, GetActiveSnapshot(), key_count_);
      scan_->xs_want_itup = true;
    }
    index_rescan(scan_, keys_.data(), key_count_, nullptr, 0);
  }

  bool next_entry() {
    CHECK_FOR_INTERRUPTS();
    return index_getnext_tid(scan_, ForwardScanDirection) != nullptr;
  }

  // Only a value can be NULL in an entry that has a node.
  NullableDatum entry_column(AttrNumber column) const {
    bool is_null = false;
    const Datum value = index_getattr(scan_->xs_itup, column, scan_->xs_itupdesc, &is_null);
    return {value, is_null};
  }

  bool included_value_fits() const {
    return !values_->restricts() || values_->holds(entry_column(3));
  }

  void fetch_row() {
    if (index_fetch_heap(scan_, row_)) sink_->add(row_);
  }

  Relation table_;
  Relation index_;
  TupleTableSlot* row_;
  IndexScanDesc scan_ = nullptr;
  RiOrder order_;
  IndexCurve curve_;
  Ticks bounds_;
  const ValueRange* values_;
  RowSink* sink_;
  std::array<ScanKeyData, 5> keys_;
  int key_count_ = 0;
};

}  // namespace

void scan_ri_tree(Relation table, std::span<const RiIndex> indexes, const RiInterval& interval,
                  const ValueRange& values, RowSink& sink) {
  const int64 lower = interval.lower_tick();
  const int64 upper = interval.upper_tick();
  const auto subquery = [&](Side side, Ticks bounds) {
    return Subquery(table, choose_index(indexes, side, lower == upper, values), bounds, values,
                    sink);
  };

  Subquery left = subquery(Side::kLeft, {.low = lower});
  left.search_each(RiPath::left_of(lower).nodes());
  left.close();

  Subquery inner = subquery(Side::kInner, {});
  inner.search({lower, upper});
  inner.close();

  // The path to the root passes dozens of nodes that are greater than any in use.
  Subquery top = subquery(Side::kRight, {});
  RiPath right_nodes = RiPath::right_of(upper, top.greatest_node());
  top.close();
  if (upper < kEndlessNode) right_nodes.add(kEndlessNode);
  Subquery right = subquery(Side::kRight, {.high = upper});
  right.search_each(right_nodes.nodes());
  right.close();
}

}  // namespace ubtree
