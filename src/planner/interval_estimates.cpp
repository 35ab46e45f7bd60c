#include "planner/interval_estimates.h"

#include "planner/planned_index.h"
#include "server/compat.h"
#include "server/lists.h"
#include "tree/cursor.h"

namespace ubtree {
namespace {

// These two spare the usual clauses a look into the catalog, which would take a tenth of the time
// of a small query.

bool has_only_plain_operands(Node* comparison) {
  return std::ranges::all_of(items<Node>(castNode(OpExpr, comparison)->args), [](Node* operand) {
    return IsA(operand, Var) || IsA(operand, Const);
  });
}

bool share_a_value(Expr* first, Expr* second, const RelOptInfo& table) {
  return std::ranges::any_of(items<Node>(castNode(OpExpr, first)->args), [&](Node* operand) {
    const bool is_column =
        IsA(operand, Var) && castNode(Var, operand)->varno == static_cast<int>(table.relid);
    return !is_column && list_member(castNode(OpExpr, second)->args, operand);
  });
}

class IntervalEstimator {
 public:
  IntervalEstimator(PlannerInfo* root, IndexOptInfo& index, const Implications& implications)
      : root_(root), index_(&index), implications_(&implications) {}

  // Of OVERLAPS, or of a comparison with the end of a range.
  std::optional<Selectivity> share_of(RestrictInfo& clause) const;

  // Of two clauses together, if they put one value between two columns.
  std::optional<Selectivity> share_of_both(RestrictInfo& first, RestrictInfo& second) const;

 private:
  const Schema::Attribute& attribute_of(const Implication& comparison) const {
    return implications_->schema().keys()[comparison.operand.column];
  }
  Node* column_of(const Implication& comparison) const {
    return reinterpret_cast<Node*>(
        nth<TargetEntry>(index_->indextlist, comparison.operand.column)->expr);
  }
  std::optional<Comparison> known(const Implication* comparison) const;
  std::optional<Selectivity> share_of_values(const Implication* comparison) const;
  std::optional<Selectivity> share_of_ends(const Implication& comparison, const Span& span) const;
  std::optional<size_t> count_entries(const std::array<const Implication*, 2>& pair,
                                      const std::array<Comparison, 2>& values) const;

  PlannerInfo* root_;
  IndexOptInfo* index_;
  const Implications* implications_;
};

std::optional<Comparison> IntervalEstimator::known(const Implication* comparison) const {
  if (comparison == nullptr) return std::nullopt;
  Node* value = estimate_expression_value(root_, reinterpret_cast<Node*>(comparison->value));
  if (!IsA(value, Const) || castNode(Const, value)->constisnull) return std::nullopt;
  return Comparison{static_cast<StrategyNumber>(comparison->connective), comparison->type,
                    castNode(Const, value)->constvalue, 0};
}

// The histogram of a range column has the quantiles of the lower ends, paired with those of the
// upper ends.
std::optional<Selectivity> IntervalEstimator::share_of_ends(const Implication& comparison,
                                                            const Span& span) const {
  const Schema::Attribute& attribute = attribute_of(comparison);
  VariableStatData statistics;
  examine_variable(root_, column_of(comparison), 0, &statistics);
  AttStatsSlot slot;
  double buckets = 0;
  double inside = 0;
  if (HeapTupleIsValid(statistics.statsTuple) && statistics.acl_ok &&
      get_attstatsslot(&slot, statistics.statsTuple, STATISTIC_KIND_BOUNDS_HISTOGRAM, InvalidOid,
                       ATTSTATSSLOT_VALUES)) {
    const OrdinalRange wanted = span.ordinals(Mark::kAt);
    Coordinate before(Mark::kNull);
    for (const Datum range : std::span(slot.values, slot.nvalues)) {
      std::array<Coordinate, 2> ends;
      attribute.operator_class->encode(attribute.column, range, ends.data());
      const Coordinate end = ends[comparison.operand.dimension - attribute.first_slot];
      if (has_ordinal(before.mark()) && has_ordinal(end.mark())) {
        ++buckets;
        inside += wanted.empty() ? 0 : covered({before.ordinal(), end.ordinal()}, {&wanted, 1});
      }
      before = end;
    }
    free_attstatsslot(&slot);
  }
  ReleaseVariableStats(statistics);
  return buckets > 0 ? std::optional(inside / buckets) : std::nullopt;
}

// Among the rows whose operand is not NULL.
std::optional<Selectivity> IntervalEstimator::share_of_values(const Implication* comparison) const {
  const std::optional<Comparison> value = known(comparison);
  if (!value) return std::nullopt;
  const Schema::Attribute& attribute = attribute_of(*comparison);
  if (comparison->operand.is_end) {
    return share_of_ends(*comparison, span_compared(attribute, *value, nullptr));
  }
  const Oid operator_oid =
      get_opfamily_member(index_->opfamily[comparison->operand.column], attribute.column.input,
                          value->type, static_cast<int16>(value->strategy));
  if (!OidIsValid(operator_oid)) return std::nullopt;
  Node* column = column_of(*comparison);
  const Selectivity share = restriction_selectivity(
      root_, operator_oid, list_make2(column, comparison->value), InvalidOid, 0);
  if (share == DEFAULT_INEQ_SEL) return std::nullopt;
  return share /
         std::max(share, nulltestsel(root_, IS_NOT_NULL, column, 0, JOIN_INNER, nullptr) + 1e-10);
}

// A period misses another by starting after it or by ending before it, and cannot do both.
std::optional<Selectivity> IntervalEstimator::share_of(RestrictInfo& clause) const {
  Node* test = reinterpret_cast<Node*>(clause.clause);
  if (const std::optional<Implications::Periods> periods = implications_->periods(test)) {
    const auto started = share_of_values(
        implications_->compared(periods->start, Connective::kAtMost, periods->latest));
    const auto lasting = share_of_values(
        implications_->compared(periods->end, Connective::kAtLeast, periods->earliest));
    return started && lasting ? std::min(std::abs(*started + *lasting - 1), 1.0)
                              : DEFAULT_RANGE_INEQ_SEL;
  }
  const Implication* comparison =
      is_opclause(test) && !has_only_plain_operands(test) ? implications_->of(test) : nullptr;
  if (comparison == nullptr || !comparison->operand.is_end ||
      comparison->connective == Connective::kEqual) {
    return std::nullopt;
  }
  return share_of_values(comparison);
}

// None if the entries lie in so many pages that they are not few.
std::optional<size_t> IntervalEstimator::count_entries(
    const std::array<const Implication*, 2>& pair, const std::array<Comparison, 2>& values) const {
  constexpr size_t kPagesPerGeneration = 8;
  ContextAllocator allocator(new_context("ubtree estimate"));
  Relation relation = index_open(index_->indexoid, NoLock);
  OpenIndex& index = *allocator.make<OpenIndex>(relation, allocator);
  Cursor cursor(index.layout(), allocator);
  const Meta meta = index.read_meta();
  cursor.limit_pages(kPagesPerGeneration * meta.live().size());
  for (const Generation& generation : meta.live()) {
    const Tree* tree = index.tree(meta, generation);
    if (tree == nullptr) continue;
    Region& region = *allocator.make<Region>(index.layout().dimensions);
    region.keep_first_parts();
    for (size_t i = 0; i < pair.size(); ++i) {
      region.narrow(pair[i]->operand.dimension,
                    span_compared(attribute_of(*pair[i]), values[i], &tree->grid().map()));
    }
    cursor.add(*tree, region);
  }
  size_t count = 0;
  while (const LockedPage leaf = cursor.next()) {
    cursor.matches().for_each([&](size_t /*place*/) { ++count; });
    index.pager().unlock(leaf);
  }
  const bool complete = !cursor.gave_up();
  index_close(relation, NoLock);
  MemoryContextDelete(allocator.context());
  return complete ? std::optional(count) : std::nullopt;
}

// If the columns are the ends of intervals, the shares of the clauses add up to little more than
// one. So they do for two unrelated columns with the same values, and only the index can tell.
std::optional<Selectivity> IntervalEstimator::share_of_both(RestrictInfo& first,
                                                            RestrictInfo& second) const {
  if (&first == &second || !is_opclause(first.clause) || !is_opclause(second.clause) ||
      !share_a_value(first.clause, second.clause, *index_->rel)) {
    return std::nullopt;
  }
  const Implication* low = implications_->of(reinterpret_cast<Node*>(first.clause));
  if (low == nullptr || low->operand.is_end || low->connective >= Connective::kEqual) {
    return std::nullopt;
  }
  const Implication* high = implications_->of(reinterpret_cast<Node*>(second.clause));
  if (high == nullptr || high->operand.is_end || high->connective <= Connective::kEqual ||
      low->operand.column == high->operand.column || !equal(low->value, high->value)) {
    return std::nullopt;
  }
  const std::optional<Comparison> below = known(low);
  const std::optional<Comparison> above = known(high);
  if (!below || !above || has_hidden_rows(root_, *index_->rel)) return DEFAULT_RANGE_INEQ_SEL;
  const Selectivity a =
      clause_selectivity(root_, reinterpret_cast<Node*>(&first), 0, JOIN_INNER, nullptr);
  const Selectivity b =
      clause_selectivity(root_, reinterpret_cast<Node*>(&second), 0, JOIN_INNER, nullptr);
  const std::optional<size_t> count =
      a + b - 1 < a * b / 2 ? count_entries({low, high}, {*below, *above}) : std::nullopt;
  if (!count) return std::nullopt;
  return std::max(1.0, static_cast<double>(*count)) / std::max(1.0, index_->tuples);
}

// Returns the second clause of such a pair and its copy, or nulls.
std::pair<RestrictInfo*, RestrictInfo*> copy_enclosing_clause(PlannerInfo* root,
                                                              const List* clauses,
                                                              const IntervalEstimator& estimator) {
  for (RestrictInfo* first : items<RestrictInfo>(clauses)) {
    for (RestrictInfo* second : items<RestrictInfo>(clauses)) {
      CHECK_FOR_INTERRUPTS();
      const std::optional<Selectivity> both = estimator.share_of_both(*first, *second);
      if (!both) continue;
      const auto share = [&](RestrictInfo* clause) {
        return clause_selectivity(root, reinterpret_cast<Node*>(clause), 0, JOIN_INNER, nullptr);
      };
      if (*both >= share(first) * share(second)) continue;
      RestrictInfo* copy = compat::make_restrictinfo(root, second->clause, *second);
      copy->norm_selec = copy->outer_selec = *both / share(first);
      return {second, copy};
    }
  }
  return {};
}

List* with_replaced(const List* list, const RestrictInfo* old, RestrictInfo* replacement) {
  List* result = NIL;
  for (RestrictInfo* clause : items<RestrictInfo>(list)) {
    result = lappend(result, clause == old ? replacement : clause);
  }
  return result;
}

}  // namespace

bool estimate_intervals(PlannerInfo* root, IndexOptInfo& index, const Implications& implications) {
  const IntervalEstimator estimator(root, index, implications);
  RelOptInfo& rel = *index.rel;
  bool changed = false;
  for (RestrictInfo* clause : items<RestrictInfo>(rel.baserestrictinfo)) {
    const std::optional<Selectivity> share = estimator.share_of(*clause);
    if (share) clause->norm_selec = clause->outer_selec = *share;
    changed |= share.has_value();
  }
  const auto [original, copy] = copy_enclosing_clause(root, index.indrestrictinfo, estimator);
  if (!changed && copy == nullptr) return false;
  index.indrestrictinfo = with_replaced(index.indrestrictinfo, original, copy);
  set_rows(
      root, rel,
      rel.tuples * clauselist_selectivity(root, with_replaced(rel.baserestrictinfo, original, copy),
                                          0, JOIN_INNER, nullptr));
  return copy != nullptr;
}

}  // namespace ubtree
