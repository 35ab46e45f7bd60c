#include "index/exclusion.h"

namespace ubtree {

// Only a build asks, and by then the server has made the constraint's row visible. The IndexInfo
// would not do: TRUNCATE and some kinds of REINDEX leave the operators out of it.
void weigh_by_constraint(Relation index, const Schema& schema, Frame& frame) {
  if (!index->rd_index->indisexclusion) return;
  Oid* operators = nullptr;
  Oid* functions = nullptr;
  uint16* strategies = nullptr;
  RelationGetExclusionInfo(index, &operators, &functions, &strategies);
  const auto is_equality = [](Oid op) { return get_oprrest(op) == F_EQSEL; };
  if (std::none_of(operators, operators + schema.keys().size(), is_equality)) return;

  // The others must keep enough bits to tell apart the rows of one value.
  constexpr unsigned kBitsKept = 12;
  const unsigned spare = std::max(kAddressBits / frame.dimensions, kBitsKept) - kBitsKept;
  const auto coarseness = static_cast<uint8_t>(std::min(spare * 2 / 3, Axis::kMaxStoredCoarseness));
  for (const Schema::Attribute& key : schema.keys()) {
    if (is_equality(*operators++)) continue;
    for (unsigned d = 0; d < key.operator_class->dimensions; ++d) {
      frame.axes[key.first_slot + d].coarseness = coarseness;
    }
  }
}

}  // namespace ubtree
