#include "am/parts_estimate.h"

#include "am/search.h"

namespace ubtree {
namespace {

// A query that takes more is hardly selective, and keeps the server's estimate.
constexpr size_t kMostLeaves = 64;
constexpr size_t kMostEntries = 8192;

std::optional<size_t> count_rows(Search& search, Allocator& allocator) {
  EntryArray entries(0, allocator);
  Vector<RowId> rows(allocator);
  for (size_t leaves = 0; search.read_leaf(entries); ++leaves) {
    if (leaves == kMostLeaves || rows.size() > kMostEntries) return std::nullopt;
    for (size_t i = 0; i < entries.size(); ++i) rows.push_back(without_part(entries[i].key.row));
  }
  std::sort(rows.begin(), rows.end());
  return std::unique(rows.begin(), rows.end()) - rows.begin();
}

std::optional<size_t> count_candidates(const IndexOptInfo& info, const ScanKeyData& key) {
  ContextAllocator allocator(new_context("ubtree estimate"));
  Relation relation = index_open(info.indexoid, NoLock);
  Search search(*allocator.make<OpenIndex>(relation, allocator), allocator);
  search.start({&key, 1}, {});
  const std::optional<size_t> rows = count_rows(search, allocator);
  index_close(relation, NoLock);
  MemoryContextDelete(allocator.context());
  return rows;
}

}  // namespace

// A partial index does not know of all rows, and an estimate must not tell of hidden ones.
bool estimate_by_parts(PlannerInfo* root, IndexOptInfo& info, RestrictInfo& clause) {
  if (!is_opclause(clause.clause) || get_rightop(clause.clause) == nullptr || info.indpred != NIL ||
      !restriction_is_securely_promotable(&clause, info.rel)) {
    return false;
  }
  for (int column = 0; column < info.nkeycolumns; ++column) {
    if (info.opcintype[column] != ANYMULTIRANGEOID && info.opcintype[column] != PATHOID) continue;
    Oid operator_oid = castNode(OpExpr, clause.clause)->opno;
    Node* indexed = get_leftop(clause.clause);
    Node* query = get_rightop(clause.clause);
    if (!match_index_to_operand(indexed, column, &info)) {
      std::swap(indexed, query);
      operator_oid = get_commutator(operator_oid);
    }
    if (!match_index_to_operand(indexed, column, &info) ||
        !op_in_opfamily(operator_oid, info.opfamily[column])) {
      continue;
    }
    query = estimate_expression_value(root, query);
    if (!IsA(query, Const) || castNode(Const, query)->constisnull) return false;

    ScanKeyData key{};
    int strategy = 0;
    Oid left_type = InvalidOid;
    get_op_opfamily_properties(operator_oid, info.opfamily[column], false, &strategy, &left_type,
                               &key.sk_subtype);
    key.sk_attno = static_cast<AttrNumber>(column + 1);
    key.sk_strategy = static_cast<StrategyNumber>(strategy);
    key.sk_argument = castNode(Const, query)->constvalue;
    const std::optional<size_t> rows = count_candidates(info, key);
    if (!rows) return false;
    clause.norm_selec = std::min(1.0, static_cast<double>(*rows) / std::max(1.0, info.rel->tuples));
    return true;
  }
  return false;
}

}  // namespace ubtree
