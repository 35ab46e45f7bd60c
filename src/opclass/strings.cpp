// text and char(n). Their keys are in the order of the bytes, whatever the collation. That serves
// equality and prefixes under any, and comparisons under those that sort by bytes too.
#include "opclass/collations.h"
#include "opclass/scalar.h"

namespace ubtree {
namespace {

constexpr StrategyNumber kLikeStrategy = 42;

// What all strings that match a pattern start with.
struct Prefix {
  std::string_view bytes;
  bool suffices;  // every string that starts so does match
  bool is_all;    // nothing may follow
};

// No server encoding has a byte of ASCII within another character.
Prefix prefix_of_pattern(std::string_view pattern) {
  auto* bytes = static_cast<char*>(palloc(pattern.size() + 1));
  size_t length = 0;
  size_t at = 0;
  for (; at < pattern.size() && pattern[at] != '%' && pattern[at] != '_'; ++at) {
    if (pattern[at] == '\\' && ++at == pattern.size()) return {{bytes, length}, false, false};
    bytes[length++] = pattern[at];
  }
  const bool open = at < pattern.size();
  return {
      {bytes, length}, open && pattern.find_first_not_of('%', at) == std::string_view::npos, !open};
}

Prefix prefix_of(StrategyNumber strategy, Datum value) {
  const std::string_view bytes = bytes_of_varlena(value);
  return strategy == kLikeStrategy ? prefix_of_pattern(bytes) : Prefix{bytes, true, false};
}

bool asks_for_prefix(StrategyNumber strategy) {
  return strategy == kLikeStrategy || strategy == RTPrefixStrategyNumber;
}

std::string_view without_blanks(std::string_view bytes) {
  return bytes.substr(0, bytes.find_last_not_of(' ') + 1);
}

// The blanks that pad a char(n) count for nothing in a comparison, so they are carried beside the
// key. A pattern does see them.
template <Oid TypeOid, bool Ordered>
struct Strings {
  static constexpr bool kPadded = TypeOid == BPCHAROID;
  static constexpr auto kMembers = ordered_members<TypeOid, 2>(
      {{{kLikeStrategy, "~~", TEXTOID}, {RTPrefixStrategyNumber, "^@", TEXTOID}}});

  static std::string_view encode(const ColumnType& /*column*/, Datum value, Coordinate* slots) {
    const std::string_view bytes = bytes_of_varlena(value);
    if (!kPadded) return bytes;
    slots[1] = Coordinate(bytes.size() - without_blanks(bytes).size());
    return without_blanks(bytes);
  }

  static Datum decode(const ColumnType& column, const Coordinate* slots, std::string_view key) {
    if (!kPadded) return varlena_of(key);
    const uint64 blanks = slots[1].ordinal();
    if (blanks > MaxAllocSize) damaged_string(column);
    auto* value = static_cast<varlena*>(palloc(VARHDRSZ + key.size() + blanks));
    SET_VARSIZE(value, VARHDRSZ + key.size() + blanks);
    std::memset(VARDATA(value) + key.copy(VARDATA(value), key.size()), ' ', blanks);
    return PointerGetDatum(value);
  }

  static bool narrows(const ColumnType& /*column*/, StrategyNumber strategy,
                      std::optional<Datum> value) {
    if (asks_for_prefix(strategy)) return !value || !prefix_of(strategy, *value).bytes.empty();
    return Ordered ? strategy != RTNotEqualStrategyNumber : strategy == BTEqualStrategyNumber;
  }

  static void narrow(const ColumnType& column, const Comparison& comparison, Condition& condition) {
    if (asks_for_prefix(comparison.strategy)) {
      const Prefix prefix = prefix_of(comparison.strategy, comparison.value);
      const std::string_view key = kPadded ? without_blanks(prefix.bytes) : prefix.bytes;
      add_keys({key, true}, prefix.is_all ? KeyBound{key, true} : end_of_prefix(key), condition);
      if (prefix.is_all ? kPadded : !prefix.suffices || key != prefix.bytes) {
        condition.doubt(kNotNull);
      }
    } else if (comparison.strategy == BTEqualStrategyNumber ||
               comparison.strategy == RTNotEqualStrategyNumber ||
               (Ordered && comparison.strategy != RTContainedByStrategyNumber)) {
      narrow_scalar(kClass, column, comparison, condition);
    } else {
      condition.add_box();
      condition.doubt(kNotNull);
    }
  }

  static constexpr OperatorClass kClass{.carried = kPadded ? 1 : 0,
                                        .ordered = Ordered,
                                        .compares_bytes = true,
                                        .members = kMembers,
                                        .narrow = narrow,
                                        .keeping = Keeping::kKey,
                                        .encode_string = encode,
                                        .decode_string = decode,
                                        .show_string = show_characters,
                                        .narrows = narrows};
};

template <Oid TypeOid>
const OperatorClass* class_under(Oid collation) {
  return sorts_by_bytes(collation) ? &Strings<TypeOid, true>::kClass
                                   : &Strings<TypeOid, false>::kClass;
}

const OperatorClass* string_class(ColumnType& column) {
  if (!column.keeps_strings) return nullptr;
  if (column.input == TEXTOID) return class_under<TEXTOID>(column.collation);
  return column.input == BPCHAROID ? class_under<BPCHAROID>(column.collation) : nullptr;
}

const ClassFinder kStringFinder(string_class);

}  // namespace
}  // namespace ubtree
