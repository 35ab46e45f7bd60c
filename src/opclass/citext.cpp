// citext, for the extension ubtree_citext. Its operators compare what the database's default
// collation makes of a value in lower case. A key starts with the same, so it changes with the
// locale's definition only where a B-tree's order does:
//
//   | the value in lower case | 0 and the value itself, if that differs |
#include "opclass/collations.h"
#include "opclass/scalar.h"

namespace ubtree {
namespace {

std::string_view in_lower_case(std::string_view bytes) {
  return str_tolower(bytes.data(), bytes.size(), DEFAULT_COLLATION_OID);
}

std::string_view joined(std::string_view first, char middle, std::string_view last) {
  const size_t length = first.size() + 1 + last.size();
  auto* bytes = static_cast<char*>(palloc_extended(length, MCXT_ALLOC_HUGE));
  bytes[first.copy(bytes, first.size())] = middle;
  last.copy(bytes + first.size() + 1, last.size());
  return {bytes, length};
}

std::string_view encode_citext(const ColumnType& /*column*/, Datum value, Coordinate* /*slots*/) {
  const std::string_view bytes = bytes_of_varlena(value);
  const std::string_view lower = in_lower_case(bytes);
  return lower == bytes ? bytes : joined(lower, '\0', bytes);
}

Datum decode_citext(const ColumnType& /*column*/, const Coordinate* /*slots*/,
                    std::string_view key) {
  const size_t zero = key.find('\0');
  return varlena_of(zero == std::string_view::npos ? key : key.substr(zero + 1));
}

constexpr auto kCitextMembers = ordered_members<InvalidOid>();

// Keys that differ may be equal, so the class does not call itself ordered even under "C".
template <bool SortsByBytes>
struct Citext {
  static bool narrows(const ColumnType& /*column*/, StrategyNumber strategy,
                      std::optional<Datum> /*value*/) {
    return SortsByBytes ? strategy != RTNotEqualStrategyNumber : strategy == BTEqualStrategyNumber;
  }

  static void narrow(const ColumnType& column, const Comparison& comparison, Condition& condition) {
    if (!narrows(column, comparison.strategy, comparison.value)) {
      condition.add_box();
      return condition.doubt(kNotNull);
    }
    // The keys of all spellings lie from the first of these up to the second.
    const std::string_view first = in_lower_case(bytes_of_varlena(comparison.value));
    const std::string_view end = joined(first, '\1', {});
    switch (comparison.strategy) {
      case BTLessStrategyNumber:
        return add_keys({"", true}, KeyBound{first, false}, condition);
      case BTLessEqualStrategyNumber:
        return add_keys({"", true}, KeyBound{end, false}, condition);
      case BTEqualStrategyNumber:
        return add_keys({first, true}, KeyBound{end, false}, condition);
      case BTGreaterEqualStrategyNumber:
        return add_keys({first, true}, std::nullopt, condition);
      default:
        return add_keys({end, true}, std::nullopt, condition);
    }
  }

  static constexpr OperatorClass kClass{.members = std::span(kCitextMembers).subspan(2),  // no <@
                                        .narrow = narrow,
                                        .keeping = Keeping::kKey,
                                        .encode_string = encode_citext,
                                        .decode_string = decode_citext,
                                        .show_string = show_characters,
                                        .narrows = narrows};
};

}  // namespace

UBTREE_SQL_FUNCTION(ubtree_citext_class) {
  const auto& column = *reinterpret_cast<ColumnType*>(PG_GETARG_POINTER(0));
  if (!column.keeps_strings) PG_RETURN_POINTER(nullptr);
  PG_RETURN_POINTER(sorts_by_bytes(column.collation) ? &Citext<true>::kClass
                                                     : &Citext<false>::kClass);
}

}  // namespace ubtree
