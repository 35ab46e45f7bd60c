// esql_during(at, every [, zone]) tests one time against a schedule, so it needs no period. Its
// planner support gives an index the windows of the time in which most of the column's values lie.
#include "esql/during.h"

#include "schedule/recurring.h"
#include "schedule/typed_text.h"
#include "server/compat.h"
#include "server/context_allocator.h"
#include "server/lists.h"

extern "C" PGDLLEXPORT Datum ubtree_esql_every(PG_FUNCTION_ARGS);

namespace ubtree::esql {
namespace {

using language::Edge;

// The most that are listed for an index.
constexpr double kMostIndexWindows = 100'000;
// Listing and planning a window costs about what testing this many rows does.
constexpr double kRowsPerWindow = 8;

// Nothing for an infinite time. A date stands for its midnight.
std::optional<Edge> edge_before(Datum time, Oid type) {
  if (type == DATEOID) {
    if (DATE_NOT_FINITE(DatumGetDateADT(time))) return std::nullopt;
    return Edge{DatumGetDateADT(time) * language::kSecondsPerDay};
  }
  if (TIMESTAMP_NOT_FINITE(DatumGetTimestamp(time))) return std::nullopt;
  return edge_of(DatumGetTimestamp(time), false);
}

std::string_view bytes_of(Datum string) {
  const text* bytes = DatumGetTextPP(string);
  return {VARDATA_ANY(bytes), VARSIZE_ANY_EXHDR(bytes)};
}

// A schedule and its zone, read once for many rows. It lives in the current memory context.
class Timetable {
 public:
  Timetable(Datum every, std::optional<Datum> zone)
      : every_(TextDatumGetCString(every)), schedule_(allocator_) {
    const TypedText typed(every, "schedule");
    if (const auto error = schedule_.parse(typed.utf8(), language::End::kIncluded)) {
      typed.report(*error, ERRCODE_INVALID_DATETIME_FORMAT);
    }
    if (!zone) return;
    const char* name = TextDatumGetCString(*zone);
    zone_name_ = name;
    if (!zone_name_.empty()) zone_.rules = pg_tzset(name);
    if (zone_.rules == nullptr) {
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("time zone \"%s\" not recognized", name));
    }
  }

  static Timetable* make(Datum every, std::optional<Datum> zone) {
    return ContextAllocator().make<Timetable>(every, zone);
  }

  bool is_for(Datum every, std::optional<Datum> zone) const {
    return bytes_of(every) == every_ && (!zone || bytes_of(*zone) == zone_name_);
  }

  const language::Schedule& schedule() const { return schedule_; }

  bool holds(Edge before) const { return in_schedule(schedule_, before, zone_); }

  // Of all values of the type.
  Selectivity share(Oid type) const {
    double seconds = 0;
    if (type == DATEOID) {
      for (int day = 0; day < language::kDaysPerWeek; ++day) {
        if (holds({day * language::kSecondsPerDay})) seconds += language::kSecondsPerDay;
      }
    } else {
      for (const language::Window& window : schedule_.week()) {
        seconds += static_cast<double>(window.end.second - window.start.second);
      }
    }
    return seconds / language::kSecondsPerWeek;
  }

 private:
  ContextAllocator allocator_;
  std::string_view every_;
  std::string_view zone_name_;
  language::Schedule schedule_;
  Zone zone_;
};

// The arguments of a call whose schedule and zone are constants.
struct PlannedCall {
  Node* time;
  Oid type;
  Datum every;
  std::optional<Datum> zone;
};

std::optional<PlannedCall> planned_call(List* arguments) {
  for (int i = 1; i < list_length(arguments); ++i) {
    if (!IsA(nth(arguments, i), Const) || nth<Const>(arguments, i)->constisnull) {
      return std::nullopt;
    }
  }
  PlannedCall call{nth(arguments, 0), exprType(nth(arguments, 0)),
                   nth<Const>(arguments, 1)->constvalue, std::nullopt};
  if (list_length(arguments) > 2) call.zone = nth<Const>(arguments, 2)->constvalue;
  return call;
}

bool is_during(FunctionCallInfo fcinfo, Oid type) {
  struct Cache {
    MemoryContext context;
    Timetable* timetable;
    bool constant;  // the schedule and the zone, so that no row need compare them
  };
  FmgrInfo& call = *fcinfo->flinfo;
  if (call.fn_extra == nullptr) {
    const auto* expression = reinterpret_cast<const FuncExpr*>(call.fn_expr);
    const bool constant =
        expression != nullptr && IsA(expression, FuncExpr) && planned_call(expression->args);
    call.fn_extra =
        ContextAllocator(call.fn_mcxt)
            .make<Cache>(Cache{new_context("esql_during", call.fn_mcxt), nullptr, constant});
  }
  Cache& cache = *static_cast<Cache*>(call.fn_extra);

  const Datum every = PG_GETARG_DATUM(1);
  const auto zone = PG_NARGS() > 2 ? std::optional(PG_GETARG_DATUM(2)) : std::nullopt;
  if (cache.timetable == nullptr || !(cache.constant || cache.timetable->is_for(every, zone))) {
    cache.timetable = nullptr;
    MemoryContextReset(cache.context);
    MemoryContext outer = MemoryContextSwitchTo(cache.context);
    cache.timetable = Timetable::make(every, zone);
    MemoryContextSwitchTo(outer);
  }
  const std::optional<Edge> before = edge_before(PG_GETARG_DATUM(0), type);
  return before && cache.timetable->holds(*before);
}

struct SampledTime {
  int64 second;
  Datum value;
};

// The finite times in the column's statistics, in order. EXPLAIN shows two of them, so the user
// must have the right to read all rows.
void sample_times(const SupportRequestIndexCondition& request, const PlannedCall& call,
                  Vector<SampledTime>& times) {
  VariableStatData column;
  examine_variable(request.root, call.time, static_cast<int>(request.index->rel->relid), &column);
  if (HeapTupleIsValid(column.statsTuple) &&
      statistic_proc_security_check(&column, request.funcid)) {
    for (const int kind : {STATISTIC_KIND_MCV, STATISTIC_KIND_HISTOGRAM}) {
      AttStatsSlot slot;
      if (!get_attstatsslot(&slot, column.statsTuple, kind, InvalidOid, ATTSTATSSLOT_VALUES)) {
        continue;
      }
      for (const Datum value : std::span(slot.values, slot.nvalues)) {
        if (const auto edge = edge_before(value, call.type)) times.push_back({edge->second, value});
      }
      free_attstatsslot(&slot);
    }
  }
  ReleaseVariableStats(column);
  std::ranges::sort(times, {}, &SampledTime::second);
}

// The rows that the table's other conditions leave.
double rows_to_test(const SupportRequestIndexCondition& request) {
  const RelOptInfo& table = *request.index->rel;
  List* others = NIL;
  for (int i = 0; i < list_length(table.baserestrictinfo); ++i) {
    auto* condition = nth<RestrictInfo>(table.baserestrictinfo, i);
    if (!equal(condition->clause, request.node)) others = lappend(others, condition);
  }
  return table.tuples * clauselist_selectivity(request.root, others, 0, JOIN_INNER, nullptr);
}

// The windows from one time to another, and all that is before or after.
Const* windows_and_beyond(const PlannedCall& call, Datum first, Datum last) {
  const Oid range_type = call.type == DATEOID        ? DATERANGEOID
                         : call.type == TIMESTAMPOID ? TSRANGEOID
                                                     : TSTZRANGEOID;
  TypeCacheEntry* type = lookup_type_cache(range_type, TYPECACHE_RANGE_INFO);
  const auto range = [type](RangeBound lower, RangeBound upper) {
    return compat::make_range(type, &lower, &upper);
  };
  const Datum during =
      RangeTypePGetDatum(range({first, false, true, true}, {last, false, false, false}));
  const Datum windows = call.zone
                            ? DirectFunctionCall3(ubtree_esql_every, during, call.every, *call.zone)
                            : DirectFunctionCall2(ubtree_esql_every, during, call.every);

  const Oid multirange_type = get_range_multirange(range_type);
  RangeType* beyond[] = {range({0, true, false, true}, {first, false, false, false}),
                         range({last, false, true, true}, {0, true, false, false})};
  const Datum all =
      OidFunctionCall2(F_MULTIRANGE_UNION, windows,
                       MultirangeTypePGetDatum(make_multirange(multirange_type, type, 2, beyond)));
  return makeConst(multirange_type, -1, InvalidOid, -1, all, false, false);
}

// Times far from the median are left out until the list is worth its cost, and there is none if
// that takes half of them.
List* window_condition(SupportRequestIndexCondition& request) {
  if (request.indexarg != 0 || !is_funcclause(request.node) ||
      !op_in_opfamily(OID_MULTIRANGE_ELEM_CONTAINED_OP, request.opfamily)) {
    return NIL;
  }
  const auto call = planned_call(castNode(FuncExpr, request.node)->args);
  if (!call) return NIL;
  ContextAllocator allocator;
  Vector<SampledTime> times(allocator);
  sample_times(request, *call, times);
  if (times.empty()) return NIL;

  const language::Schedule& schedule = Timetable::make(call->every, call->zone)->schedule();
  const double most = std::min(kMostIndexWindows, rows_to_test(request) / kRowsPerWindow);
  const int64 median = times[times.size() / 2].second;
  std::span<const SampledTime> kept(times.data(), times.size());
  while (windows_in(static_cast<double>(kept.back().second - kept.front().second), schedule) >
         most) {
    const bool first_is_farther = median - kept.front().second > kept.back().second - median;
    kept = kept.subspan(first_is_farther ? 1 : 0, kept.size() - 1);
    if (2 * kept.size() <= times.size()) return NIL;
  }
  if (kept.front().second == kept.back().second) return NIL;

  request.lossy = true;
  Const* windows = windows_and_beyond(*call, kept.front().value, kept.back().value);
  return lappend(NIL, make_opclause(OID_MULTIRANGE_ELEM_CONTAINED_OP, BOOLOID, false,
                                    reinterpret_cast<Expr*>(call->time), &windows->xpr, InvalidOid,
                                    InvalidOid));
}

void* support_during(Node* request) {
  if (IsA(request, SupportRequestIndexCondition)) {
    return window_condition(*castNode(SupportRequestIndexCondition, request));
  }
  if (!IsA(request, SupportRequestSelectivity)) return nullptr;
  auto* estimate = castNode(SupportRequestSelectivity, request);
  const auto call = planned_call(estimate->args);
  if (!call) return nullptr;
  estimate->selectivity = Timetable::make(call->every, call->zone)->share(call->type);
  return estimate;
}

}  // namespace
}  // namespace ubtree::esql

UBTREE_SQL_FUNCTION(ubtree_esql_during_timestamp) {
  PG_RETURN_BOOL(ubtree::esql::is_during(fcinfo, TIMESTAMPOID));
}

UBTREE_SQL_FUNCTION(ubtree_esql_during_date) {
  PG_RETURN_BOOL(ubtree::esql::is_during(fcinfo, DATEOID));
}

UBTREE_SQL_FUNCTION(ubtree_esql_during_support) {
  PG_RETURN_POINTER(ubtree::esql::support_during(reinterpret_cast<Node*>(PG_GETARG_POINTER(0))));
}
