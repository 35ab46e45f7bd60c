// CREATE INDEX ... WITH (...)
#include "am/entry_points.h"

namespace ubtree {
namespace {

struct Options {
  int32 varlena_header;
  int fillfactor;
  int min_fill;
};

relopt_kind option_kind;

}  // namespace

void register_options() {
  constexpr Fill kDefaults;
  option_kind = add_reloption_kind();
  add_int_reloption(option_kind, "fillfactor", "How full a build or a bulk load leaves a page",
                    kDefaults.fillfactor, 10, 100, ShareUpdateExclusiveLock);
  add_int_reloption(option_kind, "min_fill", "The least share of a page that a split leaves a side",
                    kDefaults.min_fill, 10, 50, ShareUpdateExclusiveLock);
}

bytea* parse_options(Datum options, bool validate) {
  static constexpr std::array<relopt_parse_elt, 2> kTable{{
      {"fillfactor", RELOPT_TYPE_INT, offsetof(Options, fillfactor)},
      {"min_fill", RELOPT_TYPE_INT, offsetof(Options, min_fill)},
  }};
  return static_cast<bytea*>(build_reloptions(options, validate, option_kind, sizeof(Options),
                                              kTable.data(), kTable.size()));
}

Fill fill_of(Relation index) {
  const auto* options = reinterpret_cast<const Options*>(index->rd_options);
  if (options == nullptr) return {};
  return {static_cast<unsigned>(options->fillfactor), static_cast<unsigned>(options->min_fill)};
}

}  // namespace ubtree
