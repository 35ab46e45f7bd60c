#include "opclass/allen.h"

namespace ubtree {
namespace {

struct Spelling {
  const char* name;
  Allen relation;
};

// The first thirteen are in the order of the enumeration.
constexpr std::array<Spelling, 17> kSpellings{{
    {"before", Allen::kBefore},
    {"meets", Allen::kMeets},
    {"overlaps", Allen::kOverlaps},
    {"starts", Allen::kStarts},
    {"during", Allen::kDuring},
    {"finishes", Allen::kFinishes},
    {"equals", Allen::kEquals},
    {"finished by", Allen::kFinishedBy},
    {"contains", Allen::kContains},
    {"started by", Allen::kStartedBy},
    {"overlapped by", Allen::kOverlappedBy},
    {"met by", Allen::kMetBy},
    {"after", Allen::kAfter},
    {"precedes", Allen::kBefore},
    {"preceded by", Allen::kAfter},
    {"follows", Allen::kAfter},
    {"equal", Allen::kEquals},
}};

bool spells(std::string_view typed, const char* name) {
  for (const char c : typed) {
    if (c == '-' || c == '_' || scanner_isspace(c)) continue;
    if (*name == ' ') ++name;
    if (*name == '\0' || *name++ != static_cast<char>(pg_ascii_tolower(c))) return false;
  }
  return *name == '\0';
}

}  // namespace

const char* allen_name(Allen relation) { return kSpellings[static_cast<size_t>(relation)].name; }

Allen parse_allen(std::string_view name) {
  for (const Spelling& spelling : kSpellings) {
    if (spells(name, spelling.name)) return spelling.relation;
  }
  const int shown = pg_mbcliplen(name.data(), static_cast<int>(name.size()), NAMEDATALEN);
  ereport(
      ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
      errmsg("\"%.*s\" is not one of Allen's relations", shown, name.data()),
      errhint("They are before, meets, overlaps, starts, during, finishes, equals, finished by, "
              "contains, started by, overlapped by, met by and after."));
}

Allen allen_of_text(Datum name) {
  const text* typed = DatumGetTextPP(name);
  return parse_allen({VARDATA_ANY(typed), VARSIZE_ANY_EXHDR(typed)});
}

std::optional<AllenQuestion> allen_question(Datum record, Oid range_type) {
  HeapTupleHeader header = DatumGetHeapTupleHeader(record);
  TupleDesc fields =
      lookup_rowtype_tupdesc(HeapTupleHeaderGetTypeId(header), HeapTupleHeaderGetTypMod(header));
  const bool is_pair = fields->natts == 2 && TupleDescAttr(fields, 0)->atttypid == TEXTOID &&
                       !TupleDescAttr(fields, 1)->attisdropped &&
                       getBaseType(TupleDescAttr(fields, 1)->atttypid) == range_type;
  ReleaseTupleDesc(fields);
  if (!is_pair) {
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("the right operand must be a row of text and %s", format_type_be(range_type)),
            errhint("Call allen_holds() instead."));
  }
  bool no_name = false;
  bool no_range = false;
  const Datum name = GetAttributeByNum(header, 1, &no_name);
  const Datum range = GetAttributeByNum(header, 2, &no_range);
  if (no_name || no_range) return std::nullopt;
  return AllenQuestion{allen_of_text(name), range};
}

}  // namespace ubtree
