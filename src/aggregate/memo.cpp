#include "aggregate/memo.h"

#include "server/compat.h"

namespace ubtree {
namespace {

// A column's records follow each other, so none is longer than the distance to the next.
bool may_be_cut(const Leaf& leaf, const Memo::Term& term) {
  const Column& column = leaf.column(term.slot);
  const ColumnStrings records = leaf.strings(term.slot);
  const size_t last = records.rest(column.high).value_or("").size();
  return records.prefix().size() + std::max(last, column.high - column.low) > term.string_limit;
}

std::optional<ValueRuns> runs_of(const Leaf& leaf, const Memo::Term& term) {
  const Column& column = leaf.column(term.slot);
  if (column.low > column.high) return ValueRuns{1};
  if (term.string_limit != 0 && may_be_cut(leaf, term)) return std::nullopt;
  const int64 least = signed_of_ordinal(column.low);
  const uint64 first = (column.low - column.base) / column.stride;
  if (const std::optional<int64> start =
          term.grain.even_start(least, signed_of_ordinal(column.high))) {
    const auto size = static_cast<uint64>(term.grain.size());
    const auto offset = static_cast<uint64>(least - *start);
    return ValueRuns{(column.high - column.low + offset) / size + 1, first, column.stride, offset,
                     size};
  }
  const uint64 steps = (column.high - column.low) / column.stride;
  return steps < Classes::kMost ? std::optional(ValueRuns{steps + 1, first}) : std::nullopt;
}

}  // namespace

Memo::Memo(List* expressions, const Schema& schema, Allocator& allocator)
    : schema_(&schema), terms_(allocator), words_(allocator), tags_(allocator), cells_(allocator) {
  auto* all = reinterpret_cast<Node*>(expressions);
  find_terms(all, this);
  usable_ = terms_.size() <= kMaxTerms && !contain_volatile_functions(all);
}

bool Memo::find_terms(Node* node, void* memo) {
  if (node == nullptr) return false;
  Memo& self = *static_cast<Memo*>(memo);
  const auto attributes = self.schema_->attributes();
  if (const std::optional<Grain> grain = Grain::of(reinterpret_cast<Expr*>(node), *self.schema_)) {
    self.add({attributes[grain->column()].first_slot, *grain});
    return false;
  }
  if (IsA(node, Var)) {
    const Schema::Attribute& attribute = attributes[castNode(Var, node)->varattno - 1];
    const OperatorClass& kind = *attribute.operator_class;
    const bool in_string = kind.keeping == Keeping::kWhole || kind.keeping == Keeping::kKey;
    for (unsigned i = in_string ? kind.dimensions : 0; i < kind.slots(); ++i) {
      self.add({attribute.slot(i), {}});
    }
    if (attribute.string_slot != 0) self.add({attribute.string_slot, {}, attribute.string_limit});
  }
  return expression_tree_walker(node, compat::as_callback(find_terms), memo);
}

void Memo::add(const Term& term) {
  if (std::ranges::find(terms_, term) == terms_.end()) terms_.push_back(term);
}

bool Memo::uniform(const Batch& batch) const {
  return usable_ &&
         std::ranges::all_of(terms_, [&](const Term& term) { return uniform(batch.leaf(), term); });
}

bool Memo::uniform(const Leaf& leaf, const Term& term) {
  const Column& column = leaf.column(term.slot);
  if (column.marks_offset != 0) return false;
  if (column.low > column.high) return true;
  if (term.string_limit != 0) return column.low == column.high && !may_be_cut(leaf, term);
  std::array<int64, 2> ends{signed_of_ordinal(column.low), signed_of_ordinal(column.high)};
  term.grain.coarsen(ends, ends[0], ends[1]);
  return ends[0] == ends[1];
}

bool Memo::classify(const Batch& batch, Classes& classes) const {
  if (!usable_) return false;
  const Leaf leaf = batch.leaf();
  std::array<std::pair<PackedArray, ValueRuns>, 2 * kMaxTerms> splits;
  size_t count = 0;
  uint64 product = 1;
  const auto add_split = [&](const PackedArray& numbers, const ValueRuns& runs) {
    if (runs.count != 1) splits[count++] = {numbers, runs};
    return runs.count <= Classes::kMost && (product *= runs.count) <= Classes::kMost;
  };
  for (const Term& term : terms_) {
    const std::optional<ValueRuns> runs = runs_of(leaf, term);
    if (!runs || !add_split(leaf.numbers(term.slot), *runs)) return false;
    if (leaf.column(term.slot).marks_offset != 0 &&
        !add_split(leaf.marks(term.slot), {kMarkCount})) {
      return false;
    }
  }
  for (const auto& [numbers, runs] : std::span(splits.data(), count)) classes.split(numbers, runs);
  return count > 0;
}

// Returns whether there is one term, and every tag would be kUsed alone. No tag is written then.
bool Memo::sign(const Batch& batch, const Selection& rows) {
  const Leaf leaf = batch.leaf();
  const auto is_plain = [&](const Term& term) {
    return leaf.column(term.slot).marks == mark_set(Mark::kAt);
  };
  const bool simple = terms_.size() == 1 && is_plain(terms_[0]);
  words_.resize(terms_.size() * rows.count);
  if (!simple) {
    tags_.resize(rows.count);
    std::fill(tags_.begin(), tags_.end(), kUsed);
  }

  for (size_t t = 0; t < terms_.size(); ++t) {
    const Term& term = terms_[t];
    const Column& column = leaf.column(term.slot);
    const std::span<int64> words(&words_[t * rows.count], rows.count);
    batch.unpack(term.slot, rows, words.data());
    if (term.string_limit != 0) {
      for (int64& word : words) word += static_cast<int64>(batch.serial() * BLCKSZ);
    } else if (column.low <= column.high) {
      term.grain.coarsen(words, signed_of_ordinal(column.low), signed_of_ordinal(column.high));
    }
    for (size_t i = 0; !is_plain(term) && i < rows.count; ++i) {
      const Mark mark = leaf.coordinate(term.slot, rows.places[i]).mark();
      tags_[i] |= (static_cast<uint32>(mark) ^ static_cast<uint32>(Mark::kAt)) << (t * kMarkBits);
      if (!has_ordinal(mark)) words[i] = 0;
    }
  }
  return simple;
}

// A cell holds the last signature that fell on it. Many misses mean that there are too few.
void Memo::make_room() {
  constexpr unsigned kFirstBits = 10;
  constexpr size_t kMostBytes = size_t{1} << 20;
  const size_t budget = std::min(kMostBytes, static_cast<size_t>(work_mem) * 1024 / 8);
  if (cell_bits_ > 0 &&
      (misses_ < (size_t{1} << cell_bits_) / 2 || 4 * cells_.size() * sizeof(uint64) > budget)) {
    return;
  }
  cell_bits_ = std::max(kFirstBits, cell_bits_ + 2);
  cells_.release();
  cells_.resize((1 + terms_.size()) << cell_bits_);
  forget();
  misses_ = 0;
}

}  // namespace ubtree
