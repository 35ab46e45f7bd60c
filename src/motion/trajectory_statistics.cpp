// What ANALYZE keeps of a column of trajectories, and the estimate of && that is made from it.
//
// The server's own statistics leave out values of more than 1 kB. These are histograms of both ends
// in x, y and time: of whole trajectories, and of single segments.
#include "base/bits.h"
#include "motion/stored_trajectory.h"
#include "motion/stored_window.h"
#include "server/compat.h"
#include "server/context_allocator.h"
#include "server/functions.h"

namespace ubtree::motion {
namespace {

// From the range that pg_statistic.h leaves to extensions. Other contents need another number.
constexpr int16 kTrajectoryStatistics = 21836;

constexpr size_t kQuantiles = 33;
constexpr int kMostRowsRead = 3000;

using Sides = std::array<Band, 3>;  // x, y and time

// Evenly spaced quantiles, from the least value to the greatest.
struct Histogram {
  std::array<double, kQuantiles> quantiles;

  double below(double value) const {
    return share(value, std::ranges::lower_bound(quantiles, value));
  }
  double up_to(double value) const {
    return share(value, std::ranges::upper_bound(quantiles, value));
  }

  double share(double value, const double* next) const {
    if (next == quantiles.begin()) return 0;
    if (next == quantiles.end()) return 1;
    const double within = (value / 2 - next[-1] / 2) / (next[0] / 2 - next[-1] / 2);
    const auto passed = static_cast<double>(next - quantiles.begin() - 1);
    return (passed + (std::isnan(within) ? 0 : within)) / (kQuantiles - 1);
  }
};

// Where some boxes lie. Their sides are taken to be independent.
struct Spread {
  std::array<Histogram, 3> lows;
  std::array<Histogram, 3> highs;

  // Requires a box, and reorders them.
  static Spread of(std::span<Sides> boxes) {
    Spread spread;
    for (size_t d = 0; d < 3; ++d) {
      for (const auto end : {&Band::low, &Band::high}) {
        std::ranges::sort(boxes, {}, [&](const Sides& box) { return box[d].*end; });
        Histogram& histogram = end == &Band::low ? spread.lows[d] : spread.highs[d];
        for (size_t i = 0; i < kQuantiles; ++i) {
          histogram.quantiles[i] = boxes[i * (boxes.size() - 1) / (kQuantiles - 1)][d].*end;
        }
      }
    }
    return spread;
  }

  double share_meeting(const Sides& window) const {
    double share = 1;
    for (size_t d = 0; d < 3; ++d) share *= meeting(d, window[d]);
    return share;
  }

  // Of the boxes whose diagonal meets the window: it starts inside, or enters across one side.
  double share_crossing(const Sides& window) const {
    double inside = 1;
    double entering = 0;
    for (size_t d = 0; d < 3; ++d) {
      const double starting = lows[d].up_to(window[d].high) - lows[d].below(window[d].low);
      entering = entering * starting + inside * std::max(0.0, meeting(d, window[d]) - starting);
      inside *= starting;
    }
    return inside + entering;
  }

  double meeting(size_t d, const Band& band) const {
    return std::max(0.0, lows[d].up_to(band.high) - highs[d].below(band.low));
  }
};

// Stored as one array of double precision.
struct Statistics {
  Spread wholes;
  Spread segments;
  double segments_a_row;
};
using Numbers = std::array<double, sizeof(Statistics) / sizeof(double)>;

Band band_of(Time first, Time last) {
  return {static_cast<double>(first), static_cast<double>(last)};
}

// None if all rows that were looked at are NULL.
std::optional<Statistics> gather(VacAttrStats* column, AnalyzeAttrFetchFunc fetch, int rows) {
  ContextAllocator allocator;
  Vector<Sides> wholes(allocator);
  Vector<Sides> segments(allocator);
  double segment_count = 0;
  for (int row = 0; row < rows; row += 1 + rows / (kMostRowsRead + 1)) {
    compat::vacuum_delay_point(true);
    bool null = false;
    const Datum value = fetch(column, row, &null);
    if (null) continue;
    StoredTrajectory trajectory(value);
    const Outline& outline = trajectory.outline();
    const size_t segment = scramble(row) % outline.segments();
    const Sample from = trajectory.sample(segment);
    const Sample to = trajectory.sample(std::min(segment + 1, outline.samples - 1));
    trajectory.close();
    wholes.push_back({outline.x, outline.y, band_of(outline.start, outline.end)});
    segments.push_back({Band::spanning(from.position.x, to.position.x),
                        Band::spanning(from.position.y, to.position.y),
                        band_of(from.time, to.time)});
    segment_count += static_cast<double>(outline.segments());
  }
  if (wholes.empty()) return std::nullopt;
  return Statistics{Spread::of(wholes), Spread::of(segments),
                    segment_count / static_cast<double>(wholes.size())};
}

// The server's own way of computing statistics, which still serves the comparison operators.
struct Standard {
  AnalyzeAttrComputeStatsFunc compute;
  void* extra_data;
};

void compute_statistics(VacAttrStats* column, AnalyzeAttrFetchFunc fetch, int rows,
                        double all_rows) {
  auto* standard = static_cast<Standard*>(column->extra_data);
  column->extra_data = standard->extra_data;
  standard->compute(column, fetch, rows, all_rows);
  column->extra_data = standard;

  const std::optional<Statistics> statistics = gather(column, fetch, rows);
  const size_t slot = std::ranges::find(column->stakind, 0) - std::begin(column->stakind);
  if (!statistics || slot == STATISTIC_NUM_SLOTS) return;
  const auto numbers = std::bit_cast<Numbers>(*statistics);
  column->stakind[slot] = kTrajectoryStatistics;
  column->stavalues[slot] =
      static_cast<Datum*>(MemoryContextAlloc(column->anl_context, numbers.size() * sizeof(Datum)));
  std::ranges::transform(numbers, column->stavalues[slot], Float8GetDatum);
  column->numvalues[slot] = numbers.size();
  column->statypid[slot] = FLOAT8OID;
  column->statyplen[slot] = sizeof(float8);
  column->statypbyval[slot] = true;
  column->statypalign[slot] = TYPALIGN_DOUBLE;
}

// A row matches only if its outline does, and one of its segments.
Selectivity share_passing(HeapTuple stored, const PlaneWindow& window) {
  AttStatsSlot slot;
  if (!HeapTupleIsValid(stored) ||
      !get_attstatsslot(&slot, stored, kTrajectoryStatistics, InvalidOid, ATTSTATSSLOT_VALUES)) {
    return DEFAULT_MATCHING_SEL;
  }
  Numbers numbers{};
  std::transform(slot.values, slot.values + std::min<size_t>(slot.nvalues, numbers.size()),
                 numbers.begin(), DatumGetFloat8);
  free_attstatsslot(&slot);

  const auto statistics = std::bit_cast<Statistics>(numbers);
  const Sides sides{window.bands[0], window.bands[1],
                    band_of(window.period.first.floor(), window.period.last.ceiling())};
  const double not_null = 1 - reinterpret_cast<Form_pg_statistic>(GETSTRUCT(stored))->stanullfrac;
  return not_null * std::min(statistics.wholes.share_meeting(sides),
                             statistics.segments.share_crossing(sides) * statistics.segments_a_row);
}

// From the arguments of a restriction estimator.
Selectivity overlap_selectivity(FunctionCallInfo fcinfo, bool trajectory_on_left) {
  VariableStatData column;
  Node* query = nullptr;
  bool column_on_left = false;
  if (!estimates_for(fcinfo,
                     trajectory_on_left ? "trajectory_overlaps" : "trajectory_query_overlaps") ||
      !get_restriction_variable(reinterpret_cast<PlannerInfo*>(PG_GETARG_POINTER(0)),
                                reinterpret_cast<List*>(PG_GETARG_POINTER(2)), PG_GETARG_INT32(3),
                                &column, &query, &column_on_left)) {
    return DEFAULT_MATCHING_SEL;
  }
  Selectivity share = DEFAULT_MATCHING_SEL;
  if (column_on_left == trajectory_on_left && IsA(query, Const)) {
    const Const& constant = *castNode(Const, query);
    const PlaneWindow window =
        constant.constisnull ? PlaneWindow::nothing() : window_of<2>(constant.constvalue);
    if (window.empty()) {
      share = 0;
    } else if (statistic_proc_security_check(&column, get_opcode(PG_GETARG_OID(1)))) {
      // EXPLAIN shows the estimate, which tells where the rows are.
      share = share_passing(column.statsTuple, window);
    }
  }
  ReleaseVariableStats(column);
  return share;
}

}  // namespace

UBTREE_SQL_FUNCTION(trajectory_typanalyze) {
  auto* column = reinterpret_cast<VacAttrStats*>(PG_GETARG_POINTER(0));
  if (!std_typanalyze(column)) PG_RETURN_BOOL(false);
  column->extra_data =
      ContextAllocator().make<Standard>(Standard{column->compute_stats, column->extra_data});
  column->compute_stats = compute_statistics;
  PG_RETURN_BOOL(true);
}

UBTREE_SQL_FUNCTION(trajectory_overlaps_selectivity) {
  PG_RETURN_FLOAT8(overlap_selectivity(fcinfo, true));
}

UBTREE_SQL_FUNCTION(trajectory_query_overlaps_selectivity) {
  PG_RETURN_FLOAT8(overlap_selectivity(fcinfo, false));
}

}  // namespace ubtree::motion
