// Rows that lie beyond a column's statistics, because they came after the last ANALYZE. The server
// asks a B-tree for the column's present ends, and no other index.
#include "index/index_cache.h"
#include "planner/planned_index.h"
#include "scan/search.h"
#include "server/lists.h"
#include "tree/tally.h"

namespace ubtree {
namespace {

constexpr size_t kTalliedPages = 16;  // of each level of a generation
constexpr size_t kMostPagesToTheEnd = 64;

// A few rows lie beyond any sample. An end with no more than this share is left to the server, and
// not looked at again for a while, unless the table grows.
constexpr double kFewRows = 2e-4;
constexpr int kQuietMilliseconds = 1000;

// One end of a column, and the table's comparisons of that column with known values.
struct ColumnEnd {
  int column;
  bool upper;
  std::span<ScanKeyData> keys;  // the last is room for one more
  List* outward;                // the clauses that hold beyond that end
};

// Which way a comparison of a scalar is open: 1 for up, -1 for down, or 0.
int direction_of(const ScanKeyData& key) {
  if (key.sk_strategy == BTLessStrategyNumber || key.sk_strategy == BTLessEqualStrategyNumber) {
    return -1;
  }
  return key.sk_strategy == BTGreaterStrategyNumber ||
                 key.sk_strategy == BTGreaterEqualStrategyNumber
             ? 1
             : 0;
}

// The last of the values in a column's statistics, towards one end.
class KnownEnd {
 public:
  KnownEnd(const VariableStatData& statistics, FmgrInfo& compare, Oid collation, bool upper) {
    const auto offer = [&](Datum value) {
      const int order =
          value_ ? DatumGetInt32(FunctionCall2Coll(&compare, collation, value, *value_)) : 0;
      if (!value_ || (upper ? order > 0 : order < 0)) value_ = value;
    };
    // The slots are not freed, since the values may point into them.
    AttStatsSlot slot;
    if (get_attstatsslot(&slot, statistics.statsTuple, STATISTIC_KIND_HISTOGRAM, InvalidOid,
                         ATTSTATSSLOT_VALUES) &&
        slot.nvalues > 1) {
      buckets_ = slot.nvalues - 1;
      inner_bound_ = slot.values[upper ? buckets_ - 1 : 1];
      offer(slot.values[upper ? buckets_ : 0]);
    }
    if (get_attstatsslot(&slot, statistics.statsTuple, STATISTIC_KIND_MCV, InvalidOid,
                         ATTSTATSSLOT_VALUES)) {
      std::for_each_n(slot.values, slot.nvalues, offer);
    }
  }

  const std::optional<Datum>& value() const { return value_; }

  // Of the histogram. Its outermost bucket begins at the inner bound.
  int buckets() const { return buckets_; }
  Datum inner_bound() const { return inner_bound_; }

 private:
  std::optional<Datum> value_;
  int buckets_ = 0;
  Datum inner_bound_ = 0;
};

double count_entries(OpenIndex& index, std::span<const ScanKeyData> keys, Allocator& allocator) {
  double entries = 0;
  const Meta meta = index.read_meta();
  for (const Generation& generation : meta.live()) {
    const Tree* tree = index.tree(meta, generation);
    if (tree == nullptr) continue;
    const Query query(index.schema(), &tree->grid().map(), keys);
    entries += tally_entries(*tree, query.region(), kTalliedPages, allocator);
  }
  return entries;
}

bool has_new_rows(OpenIndex& index, const RelOptInfo& table, const ColumnEnd& end,
                  Allocator& allocator) {
  SeenEnds ends = cached_ends(index.relation());
  const TimestampTz now = GetCurrentTimestamp();
  if (ends.table_pages != table.pages ||
      TimestampDifferenceExceeds(ends.since, now, kQuietMilliseconds)) {
    ends = {now, table.pages};
  }
  const uint64_t bit = uint64_t{1} << (2 * end.column + (end.upper ? 1 : 0));
  if ((ends.seen & bit) == 0) {
    ends.seen |= bit;
    if (count_entries(index, end.keys.last(1), allocator) > kFewRows * table.tuples) {
      ends.busy |= bit;
    }
    cached_ends(index.relation()) = ends;
  }
  return (ends.busy & bit) != 0;
}

// The outermost ordinal of the entries that meet `beyond`, if it is found soon.
std::optional<Ordinal> present_end(OpenIndex& index, const ScanKeyData& beyond, bool upper,
                                   ContextAllocator& allocator) {
  const unsigned slot = index.schema().attributes()[beyond.sk_attno - 1].first_slot;
  const ColumnRanking::Term term{.dimension = slot, .descending = upper};
  const ColumnRanking ranking({&term, 1});
  Search search(index, allocator);
  search.start({&beyond, 1}, {&ranking, nullptr, nullptr});
  search.limit_pages(kMostPagesToTheEnd);
  EntryArray entries(index.layout().all_slots(), allocator);
  std::optional<Rank> best;
  std::optional<Ordinal> end;
  for (; search.append_leaf(entries, best); entries.clear()) {
    for (size_t i = 0; i < entries.size(); ++i) {
      const Rank rank = ranking.rank(entries[i].slots() + ranking.first());
      if (best && *best <= rank) continue;
      best = rank;
      end = entries[i].slots()[slot].ordinal();
    }
  }
  return search.gave_up() ? std::nullopt : end;
}

// For a user who may not see all rows, a count would be a way to search them. Like the server, this
// goes by the column's end alone, and stretches the outermost bucket that far.
Selectivity share_of_stretch(OpenIndex& index, const ColumnEnd& end, const KnownEnd& known,
                             ContextAllocator& allocator) {
  const Schema::Attribute& attribute = index.schema().attributes()[end.column];
  if (known.buckets() == 0 || attribute.operator_class->place == nullptr) return 0;
  const std::optional<Ordinal> last = present_end(index, end.keys.back(), end.upper, allocator);
  const Query query(index.schema(), nullptr, end.keys);
  if (!last || query.region().empty()) return 0;

  const Place place =
      attribute.operator_class->place(end.keys.back().sk_subtype, known.inner_bound());
  const auto inner = static_cast<Ordinal>(std::clamp<SignedWide>(place.first, 0, kLastOrdinal));
  const OrdinalRange bucket{std::min(inner, *last), std::max(inner, *last)};
  const OrdinalRange asked = query.region().box()[attribute.first_slot].ordinals(Mark::kAt);
  return covered(bucket, {&asked, 1}) / known.buckets();
}

Selectivity share_beyond(PlannerInfo* root, IndexOptInfo& info, const ColumnEnd& end,
                         VariableStatData& statistics) {
  const TypeCacheEntry* type = lookup_type_cache(
      statistics.atttype, TYPECACHE_LT_OPR | TYPECACHE_GT_OPR | TYPECACHE_CMP_PROC_FINFO);
  const Oid beyond = end.upper ? type->gt_opr : type->lt_opr;
  if (!HeapTupleIsValid(statistics.statsTuple) ||
      !op_in_opfamily(beyond, info.opfamily[end.column])) {
    return 0;
  }
  const bool sees_all = statistics.acl_ok && !has_hidden_rows(root, *info.rel);
  if (!sees_all && !get_func_leakproof(get_opcode(beyond))) return 0;
  FmgrInfo compare = type->cmp_proc_finfo;
  const KnownEnd known(statistics, compare, info.indexcollations[end.column], end.upper);
  if (!known.value()) return 0;
  end.keys.back() = key_for(info, end.column, beyond, *known.value());

  ContextAllocator allocator;
  Relation relation = index_open(info.indexoid, NoLock);
  OpenIndex& index = *allocator.make<OpenIndex>(relation, allocator);
  Selectivity share = 0;
  if (!sees_all) {
    share = share_of_stretch(index, end, known, allocator);
  } else if (has_new_rows(index, *info.rel, end, allocator)) {
    const Profile profile = profile_of(info);
    const double parts =
        profile.parted_column < 0 ? 0 : static_cast<double>(profile.counted_entries);
    share = count_entries(index, end.keys, allocator) / std::max({1.0, info.rel->tuples, parts});
  }
  index_close(relation, NoLock);
  return share;
}

void add_share(PlannerInfo* root, IndexOptInfo& info, const ColumnEnd& end) {
  auto* column = reinterpret_cast<Node*>(nth<TargetEntry>(info.indextlist, end.column)->expr);
  Selectivity share = 0;
  // From a B-tree, the server has had the ends already.
  if (btree_led_by(info, end.column) == nullptr) {
    VariableStatData statistics;
    examine_variable(root, column, static_cast<int>(info.rel->relid), &statistics);
    MemoryContext scratch = new_context("ubtree new rows");
    in_scratch(scratch, [&] { share = share_beyond(root, info, end, statistics); });
    MemoryContextDelete(scratch);
    ReleaseVariableStats(statistics);
  }
  // The server takes a range for the overlap of two halves, so that gains as much.
  for (RestrictInfo* clause : items<RestrictInfo>(end.outward)) {
    clause->norm_selec = clause->outer_selec = std::min(1.0, clause->norm_selec + share);
  }
}

bool is_comparison(const RestrictInfo& clause) {
  return is_opclause(clause.clause) && get_rightop(clause.clause) != nullptr;
}

// `rare` keeps few rows by the server's estimate. Does nothing unless it is an inequality on the
// column, which then reaches into the outermost bucket or beyond.
void estimate_end(PlannerInfo* root, IndexOptInfo& info, int column, const RestrictInfo& rare) {
  const std::optional<ScanKeyData> first =
      key_of(root, info, column, *castNode(OpExpr, rare.clause));
  if (!first || direction_of(*first) == 0 ||
      !schema_of(info).attributes()[column].operator_class->is_scalar()) {
    return;
  }
  const List* clauses = info.rel->baserestrictinfo;
  auto* keys = static_cast<ScanKeyData*>(palloc((list_length(clauses) + 1) * sizeof(ScanKeyData)));
  size_t count = 0;
  List* outward = NIL;
  for (RestrictInfo* clause : items<RestrictInfo>(clauses)) {
    if (!is_comparison(*clause) || clause->norm_selec < 0) continue;
    const std::optional<ScanKeyData> key =
        key_of(root, info, column, *castNode(OpExpr, clause->clause));
    if (!key || direction_of(*key) == 0) continue;
    keys[count++] = *key;
    if (direction_of(*key) == direction_of(*first)) outward = lappend(outward, clause);
  }
  add_share(root, info, {column, direction_of(*first) > 0, {keys, count + 1}, outward});
}

}  // namespace

void estimate_new_rows(PlannerInfo* root, IndexOptInfo& info) {
  // A partial index does not know of all rows.
  if (info.indpred != NIL) return;
  const Selectivity bucket = 1.0 / std::min(default_statistics_target, 100);
  for (const RestrictInfo* clause : items<RestrictInfo>(info.rel->baserestrictinfo)) {
    if (clause->norm_selec < 0 || clause->norm_selec > bucket || !is_comparison(*clause)) continue;
    for (int column = 0; column < info.nkeycolumns && !is_answered(*clause); ++column) {
      estimate_end(root, info, column, *clause);
    }
  }
}

}  // namespace ubtree
