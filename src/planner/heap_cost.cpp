// What a scan's visits to the table cost. The server works that out from a correlation, as if every
// index kept the order of one column.
#include "planner/planned_index.h"
#include "server/lists.h"

namespace ubtree {
namespace {

// Letting go of one block, and finding, pinning and locking another in shared buffers, which the
// processor's cache does not hold. In operator calls.
constexpr double kOperatorsPerVisit = 30;

// For fewer rows, looking for another path takes longer than it could save.
constexpr double kFewestRowsForBitmap = 256;

// With so much of the table all-visible, no bitmap scan beats an index-only one.
constexpr double kMostlyVisible = 0.9;

// A filter may or may not depend on the column that is read in order. If it does, the rows that
// pass it begin anywhere: on average, half way.
constexpr double kShareBeforeFirstMatch = 0.5 * 0.5;

struct BlockCosts {
  explicit BlockCosts(const RelOptInfo& table) {
    get_tablespace_page_costs(table.reltablespace, &random, &sequential);
  }
  Cost random = 0;
  Cost sequential = 0;
};

double blocks_of_scattered_rows(PlannerInfo* root, const IndexOptInfo& index, double rows,
                                double blocks) {
  return index_pages_fetched(rows, static_cast<BlockNumber>(std::max(1.0, std::ceil(blocks))),
                             index.pages, root);
}

// Of reading each block once that holds one of so many rows, in a stretch of so many blocks.
Cost cost_of_stretch(PlannerInfo* root, const IndexOptInfo& index, double rows, double stretch) {
  const BlockCosts block(*index.rel);
  const double blocks = blocks_of_scattered_rows(root, index, rows, stretch);
  const double density = std::sqrt(blocks / std::max(blocks, stretch));
  return block.random + (blocks - 1) * std::lerp(block.random, block.sequential, density);
}

// The square of the correlation between a column and the order of the table, as ANALYZE found it.
double orderliness(PlannerInfo* root, const IndexOptInfo& index, int column) {
  const bool is_expression = index.indexkeys[column] == 0;
  const Oid relation =
      is_expression ? index.indexoid : root->simple_rte_array[index.rel->relid]->relid;
  HeapTuple row = SearchSysCache3(
      STATRELATTINH, ObjectIdGetDatum(relation),
      Int16GetDatum(static_cast<int16>(is_expression ? column + 1 : index.indexkeys[column])),
      BoolGetDatum(false));
  if (!HeapTupleIsValid(row)) return 0;
  double correlation = 0;
  AttStatsSlot slot;
  if (get_attstatsslot(&slot, row, STATISTIC_KIND_CORRELATION, InvalidOid, ATTSTATSSLOT_NUMBERS)) {
    if (slot.nnumbers > 0) correlation = slot.numbers[0];
    free_attstatsslot(&slot);
  }
  ReleaseSysCache(row);
  return correlation * correlation;
}

// A condition on a column that follows the order of the table keeps the rows in one stretch of it.
// Returns the most that any column saves on the cost of reading them from all over the table,
// `scattered`. The more of its stretch a scan needs, the more the reads are like those of a
// sequential scan, as the server assumes for a bitmap on the whole table.
Cost saving_by_stretch(PlannerInfo* root, const IndexOptInfo& index, const List* followed,
                       double rows, Cost scattered) {
  const RelOptInfo& table = *index.rel;
  Cost saving = 0;
  for (int column = 0; column < index.nkeycolumns; ++column) {
    List* quals = quals_on(column, followed);
    const double order = quals == NIL ? 0 : orderliness(root, index, column);
    if (order * scattered <= saving) continue;
    const Selectivity extent =
        clauselist_selectivity(root, quals, static_cast<int>(table.relid), JOIN_INNER, nullptr);
    saving = std::max(
        saving, order * (scattered - cost_of_stretch(root, index, rows, extent * table.pages)));
  }
  return saving;
}

// Whether an index other than `own` can search for the clause.
bool is_served_elsewhere(const IndexOptInfo& own, Expr* clause) {
  List* operands = list_make1(clause);
  const Oid operator_oid = operator_of(clause);
  if (is_opclause(clause)) {
    operands = castNode(OpExpr, clause)->args;
  } else if (IsA(clause, ScalarArrayOpExpr)) {
    operands = castNode(ScalarArrayOpExpr, clause)->args;
  } else if (IsA(clause, NullTest)) {
    operands = list_make1(castNode(NullTest, clause)->arg);
  } else if (is_notclause(clause)) {
    operands = castNode(BoolExpr, clause)->args;
  } else if (is_orclause(clause) || is_andclause(clause)) {
    const auto arms = items<Expr>(castNode(BoolExpr, clause)->args);
    const auto served = [&](Expr* arm) { return is_served_elsewhere(own, arm); };
    return is_orclause(clause) ? std::ranges::all_of(arms, served)
                               : std::ranges::any_of(arms, served);
  }
  for (IndexOptInfo* other : items<IndexOptInfo>(own.rel->indexlist)) {
    if (other == &own || (other->indpred != NIL && !other->predOK)) continue;
    if (other->indpred != NIL && predicate_implied_by(list_make1(clause), other->indpred, false)) {
      return true;
    }
    for (int column = 0; column < (other->relam == BTREE_AM_OID ? 1 : other->nkeycolumns);
         ++column) {
      for (Node* operand : items<Node>(operands)) {
        if (match_index_to_operand(operand, column, other) &&
            (!OidIsValid(operator_oid) || op_in_opfamily(operator_oid, other->opfamily[column]) ||
             op_in_opfamily(get_commutator(operator_oid), other->opfamily[column]))) {
          return true;
        }
      }
    }
  }
  return false;
}

}  // namespace

double heap_correlation(PlannerInfo* root, const IndexPath& path, const List* followed,
                        Selectivity selectivity, double clustered) {
  const IndexOptInfo& index = *path.indexinfo;
  const RelOptInfo& table = *index.rel;
  if (path.path.pathtype == T_IndexOnlyScan && table.allvisfrac >= 1) return std::sqrt(clustered);

  // The server charges one of these at a correlation of 0, and the other at 1.
  const BlockCosts block(table);
  const double rows = clamp_row_est(selectivity * table.tuples);
  const Cost scattered = block.random * blocks_of_scattered_rows(root, index, rows, table.pages);
  const Cost together =
      block.random + block.sequential * std::max(0.0, std::ceil(selectivity * table.pages) - 1);
  if (scattered <= together) return std::sqrt(clustered);

  // The scan goes to and fro in its stretch.
  const Cost visits = rows * kOperatorsPerVisit * cpu_operator_cost;
  const Cost saving = saving_by_stretch(root, index, followed, rows, scattered - visits);
  return std::sqrt(std::lerp(std::min(1.0, saving / (scattered - together)), 1.0, clustered));
}

// The server knows of no correlation in a bitmap scan.
void add_bitmap_path(PlannerInfo* root, IndexOptInfo& index) {
  RelOptInfo& table = *index.rel;
  if (table.rows < kFewestRowsForBitmap || !bms_is_empty(table.lateral_relids)) return;
  const IndexPath* kept = kept_path(index);
  if (kept != nullptr && kept->path.pathtype == T_IndexOnlyScan &&
      table.allvisfrac > kMostlyVisible) {
    return;
  }
  const IndexPath* plain = plain_path(root, table, index);
  if (plain == nullptr || plain->indexorderbys != NIL) return;
  const double rows = clamp_row_est(plain->indexselectivity * table.tuples);
  const Cost saving = saving_by_stretch(root, index, plain->indexclauses, rows,
                                        cost_of_stretch(root, index, rows, table.pages));
  if (saving <= 0) return;
  Path& path =
      create_bitmap_heap_path(root, &table, const_cast<Path*>(&plain->path), nullptr, 1, 0)->path;
  path.total_cost = std::max(path.startup_cost, path.total_cost - saving);
  add_path(&table, &path);
}

// Under a LIMIT the server assumes that the rows which pass a filter are spread evenly. If they are
// not, each row that is passed over costs a visit to the table. That is a few times the cost of
// reading the whole table at worst, and worth trying; but not in place of an index on the filter.
Cost cost_of_hope(PlannerInfo* root, const IndexPath& path, Selectivity selectivity,
                  Cost run_cost) {
  const IndexOptInfo& index = *path.indexinfo;
  const RelOptInfo& table = *index.rel;
  List* filter = NIL;
  for (RestrictInfo* clause : items<RestrictInfo>(index.indrestrictinfo)) {
    if (!clause->pseudoconstant && !is_redundant_with_indexclauses(clause, path.indexclauses) &&
        is_served_elsewhere(index, clause->clause)) {
      filter = lappend(filter, clause);
    }
  }
  if (filter == NIL) return 0;
  const double failing =
      1 - clauselist_selectivity(root, filter, static_cast<int>(table.relid), JOIN_INNER, nullptr);
  const double share = kShareBeforeFirstMatch * failing;
  const double rows = share * selectivity * table.tuples;
  const double visited = path.path.pathtype == T_IndexOnlyScan ? 1 - table.allvisfrac : 1;
  return share * run_cost + rows * cpu_tuple_cost +
         visited * BlockCosts(table).random *
             std::min(rows, blocks_of_scattered_rows(root, index, rows, table.pages));
}

}  // namespace ubtree
