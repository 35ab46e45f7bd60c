#pragma once

#include "aggregate/batch.h"
#include "aggregate/grain.h"
#include "aggregate/pure/classes.h"

namespace ubtree {

// Remembers a small answer about some expressions, such as the number of their group, by the stored
// numbers that it depends on. So the server evaluates them about once for each value or bucket,
// whatever they are, and only on rows that exist.
class Memo {
 public:
  // A Memo of volatile expressions remembers nothing.
  Memo(List* expressions, const Schema& schema, Allocator& allocator);

  // A stored number that the answer depends on.
  struct Term {
    unsigned slot;
    Grain grain;
    size_t string_limit = 0;  // if the slot is a string

    friend bool operator==(const Term&, const Term&) = default;
  };
  std::span<const Term> terms() const { return terms_; }

  // Whether all entries of the leaf have one answer.
  bool uniform(const Batch& batch) const;

  // Splits `classes` until each has one answer, unless that would take too many. That is
  // quicker than a signature for each row.
  bool classify(const Batch& batch, Classes& classes) const;

  // Writes an answer for each row. `compute` gives that of a place, from the batch's row there.
  template <typename Compute>
  void answer(const Batch& batch, const Selection& rows, uint32* answers, Compute compute);

  void forget() { std::fill(cells_.begin(), cells_.end(), 0); }

 private:
  // A row's signature is a word for each term, and a tag that holds their marks.
  static constexpr size_t kMaxTerms = 10;
  static constexpr unsigned kMarkBits = 3;
  static constexpr uint32 kUsed = 1U << 31;

  static bool find_terms(Node* node, void* memo);
  static bool uniform(const Leaf& leaf, const Term& term);
  void add(const Term& term);
  bool sign(const Batch& batch, const Selection& rows);
  void make_room();

  template <bool kSimple, typename Compute>
  void look_up(const Batch& batch, const Selection& rows, uint32* answers, Compute compute);

  const Schema* schema_;
  bool usable_;
  Vector<Term> terms_;
  Vector<int64> words_;  // of all rows for the first term, then for the next
  Vector<uint32> tags_;
  Vector<uint64> cells_;  // each is a tag and an answer in one word, and then the signature's words
  unsigned cell_bits_ = 0;
  size_t misses_ = 0;
};

template <typename Compute>
void Memo::answer(const Batch& batch, const Selection& rows, uint32* answers, Compute compute) {
  if (!usable_) {
    std::ranges::transform(places_of(rows), answers, compute);
    return;
  }
  make_room();
  if (sign(batch, rows)) {
    look_up<true>(batch, rows, answers, compute);
  } else {
    look_up<false>(batch, rows, answers, compute);
  }
}

template <bool kSimple, typename Compute>
void Memo::look_up(const Batch& batch, const Selection& rows, uint32* answers, Compute compute) {
  constexpr uint64 kGolden = 0x9e3779b97f4a7c15;
  const size_t terms = kSimple ? 1 : terms_.size();
  const size_t count = rows.count;
  const unsigned shift = 64 - cell_bits_;
  const int64* words = words_.data();
  uint64* cells = cells_.data();
  for (size_t i = 0; i < count; ++i) {
    const uint32 tag = kSimple ? kUsed : tags_[i];
    uint64 hash = tag - kUsed;
    for (size_t t = 0; t < terms; ++t) {
      hash = (std::rotl(hash, 32) + words[t * count + i]) * kGolden;
    }
    uint64* cell = cells + (hash >> shift) * (1 + terms);
    bool known = cell[0] >> 32 == tag;
    for (size_t t = 0; t < terms; ++t) known &= cell[1 + t] == uint64(words[t * count + i]);
    if (!known) [[unlikely]] {
      const uint32 answer = compute(rows.places[i]);
      cell[0] = uint64{batch.row_is_cut() ? 0 : tag} << 32 | answer;
      for (size_t t = 0; t < terms; ++t) cell[1 + t] = words[t * count + i];
      ++misses_;
    }
    answers[i] = static_cast<uint32>(cell[0]);
  }
}

}  // namespace ubtree
