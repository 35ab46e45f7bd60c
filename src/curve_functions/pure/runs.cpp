#include "curve_functions/pure/runs.h"

#include <functional>

namespace ubtree {
namespace {

constexpr unsigned kStepsBetweenInterrupts = 1U << 14;

// A cover is chosen among blocks so small that about this many are cut by the set's outline. A run
// has two ends, so two for each run would just be enough to find an exact answer.
size_t cut_block_budget(size_t runs) {
  return 2 * runs + std::min<size_t>(6 * runs + 512, size_t{1} << 16);
}

}  // namespace

struct Runs::Search {
  LongAddress address;  // where to start, and then the answer
  bool inside;
  bool forward;
};

template <typename Visit>
bool Runs::descend(unsigned depth, unsigned bit, Visit visit) {
  if (++steps_ % kStepsBetweenInterrupts == 0) interrupts_->check_interrupts();
  const unsigned position = address_bits_ - 1 - depth;
  walk_->down(bit);
  if (bit != 0) first_.flip(position);
  const bool result = visit();
  if (bit != 0) first_.flip(position);
  walk_->up();
  return result;
}

// Calls `edge` at each block where the curve enters or leaves the set, until that returns false.
// Blocks of `max_depth` that overlap the set count as inside.
template <typename Edge>
bool Runs::find_edges(unsigned depth, unsigned max_depth, bool& inside, Edge& edge) {
  const Overlap state = walk_->state();
  if (state == Overlap::kOverlaps && depth < max_depth) {
    const auto half = [&] { return find_edges(depth + 1, max_depth, inside, edge); };
    return descend(depth, 0, half) && descend(depth, 1, half);
  }
  if (inside == (state != Overlap::kMisses)) return true;
  inside = !inside;
  return edge();
}

// Calls `visit` with each run, until that returns false.
template <typename Visit>
void Runs::each_run(unsigned max_depth, Visit visit) {
  bool inside = false;
  LongAddress start;
  auto edge = [&] {
    if (!inside) return visit(start, first_.predecessor());
    start = first_;
    return true;
  };
  find_edges(0, max_depth, inside, edge);
  if (inside) visit(start, LongAddress().with_low_bits_set(address_bits_));
}

// `on_path` says that the block holds the address to start from.
bool Runs::seek(unsigned depth, bool on_path, Search& search) {
  const Overlap state = walk_->state();
  const unsigned free_bits = address_bits_ - depth;
  if (state != Overlap::kOverlaps || free_bits == 0) {
    if (search.inside != (state != Overlap::kMisses)) return false;
    if (!on_path) search.address = search.forward ? first_ : first_.with_low_bits_set(free_bits);
    return true;
  }
  const unsigned far = search.forward ? 1 : 0;
  const unsigned near = on_path ? search.address.bit(free_bits - 1) : far ^ 1;
  return descend(depth, near, [&] { return seek(depth + 1, on_path, search); }) ||
         (near != far && descend(depth, far, [&] { return seek(depth + 1, false, search); }));
}

std::optional<LongAddress> Runs::seek(const LongAddress& from, bool inside, bool forward) {
  Search search{from, inside, forward};
  if (from.width() > address_bits_ || !seek(0, true, search)) return std::nullopt;
  return search.address;
}

std::optional<LongAddress> Runs::next_in(const LongAddress& from) { return seek(from, true, true); }

std::optional<LongAddress> Runs::next_out(const LongAddress& from) {
  return seek(from, false, true);
}

size_t Runs::count(size_t limit) {
  size_t runs = 0;
  each_run(address_bits_, [&](const LongAddress&, const LongAddress&) { return ++runs < limit; });
  return runs;
}

void Runs::list(RunSink& sink) {
  each_run(address_bits_, [&](const LongAddress& first, const LongAddress& last) {
    sink.add(first, last);
    return true;
  });
}

// Lowers `max_depth` to the first depth at which more than `budget` blocks are cut.
void Runs::count_cut_blocks(unsigned depth, unsigned& max_depth, size_t budget,
                            std::span<size_t> counts) {
  if (depth >= max_depth || walk_->state() != Overlap::kOverlaps) return;
  if (++counts[depth] > budget) max_depth = depth;
  for (const unsigned bit : {0, 1}) {
    descend(depth, bit, [&] {
      count_cut_blocks(depth + 1, max_depth, budget, counts);
      return true;
    });
  }
}

// Deepening by stages keeps the count from spending the whole budget on every one of the depths.
unsigned Runs::affordable_depth(size_t budget) {
  std::array<size_t, kLongAddressBits> counts;
  for (unsigned tried = 0; tried < address_bits_;) {
    tried = std::min(address_bits_, tried + std::max(8U, tried / 4));
    std::fill_n(counts.begin(), tried, 0);
    unsigned depth = tried;
    count_cut_blocks(0, depth, budget, counts);
    if (depth < tried) return depth;
  }
  return address_bits_;
}

// Goes through the coarse runs twice, for the widths of their gaps and to join them, so that the
// addresses of only the joined runs need memory.
void Runs::cover(size_t max_runs, Allocator& allocator, RunSink& sink) {
  const unsigned depth = affordable_depth(cut_block_budget(max_runs));

  Vector<double> gaps(allocator);
  std::optional<LongAddress> end;
  each_run(depth, [&](const LongAddress& first, const LongAddress& last) {
    if (end) gaps.push_back(first.distance_from(*end));
    end = last;
    return true;
  });

  // Gaps wider than `joined` stay, and so do `ties` of those that are just as wide.
  double joined = 0;
  size_t ties = 0;
  if (gaps.size() >= max_runs) {
    double* widest_joined = gaps.begin() + (max_runs - 1);
    std::nth_element(gaps.begin(), widest_joined, gaps.end(), std::greater());
    joined = *widest_joined;
    ties = std::count(gaps.begin(), widest_joined, joined);
  }
  gaps.release();

  Vector<uint64_t> words(allocator);  // of the first and the last address of each joined run
  const unsigned width = (address_bits_ + 63) / 64;
  const auto push = [&](const LongAddress& address) {
    for (unsigned i = 0; i < width; ++i) words.push_back(address.word(i));
  };
  end.reset();
  each_run(depth, [&](const LongAddress& first, const LongAddress& last) {
    const double gap = end ? first.distance_from(*end) : 0;
    if (!end || gap > joined || (gap == joined && ties > 0)) {
      if (end && gap == joined) --ties;
      push(first);
    } else {
      words.resize(words.size() - width);
    }
    push(last);
    end = last;
    return true;
  });

  // The ends of a coarse run may be outside the set.
  for (size_t at = 0; at < words.size(); at += 2 * width) {
    const auto first = seek(LongAddress(std::span(&words[at], width)), true, true);
    const auto last = seek(LongAddress(std::span(&words[at + width], width)), true, false);
    if (first && last && !(*last < *first)) sink.add(*first, *last);
  }
  words.release();
}

}  // namespace ubtree
