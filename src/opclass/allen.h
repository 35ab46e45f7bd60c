// Allen's thirteen relations between two ranges that are not empty.
#pragma once

#include "server/server.h"

namespace ubtree {

// Each is as far from the end of the list as its converse is from the start.
enum class Allen : uint8_t {
  kBefore,
  kMeets,
  kOverlaps,
  kStarts,
  kDuring,
  kFinishes,
  kEquals,
  kFinishedBy,
  kContains,
  kStartedBy,
  kOverlappedBy,
  kMetBy,
  kAfter,
};

constexpr Allen converse(Allen relation) {
  return static_cast<Allen>(static_cast<int>(Allen::kAfter) - static_cast<int>(relation));
}

const char* allen_name(Allen relation);

// Ignores case, blanks, hyphens and underscores. Raises an error for any other name.
Allen parse_allen(std::string_view name);
Allen allen_of_text(Datum name);

// The right operand of `range @@ ROW(relation, other range)`.
struct AllenQuestion {
  Allen relation;
  Datum range;
};

// None if a field is NULL. Raises an error unless the record is such a pair, for `range_type`.
std::optional<AllenQuestion> allen_question(Datum record, Oid range_type);

}  // namespace ubtree
