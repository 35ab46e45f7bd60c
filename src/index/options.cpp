// CREATE INDEX ... WITH (...)
#include "index/entry_points.h"
#include "index/exclusion.h"
#include "index/schema.h"

namespace ubtree {
namespace {

struct Options {
  int32 varlena_header;
  int fillfactor;
  int min_fill;
  int curve;
  int weights_offset;
};

relopt_kind option_kind;

// Positive numbers, parted by commas or blanks, and perhaps in braces.
class Weights {
 public:
  explicit Weights(const char* list) {
    constexpr const char* kSeparators = " \t\n\r,{}[]()";
    for (const char* at = list; *(at += std::strspn(at, kSeparators)) != '\0';) {
      char* end = nullptr;
      const double weight = strtod(at, &end);
      if (end == at || !(weight > 0) || !std::isfinite(weight) || count_ == weights_.size()) {
        refuse(list, "It must be a list of positive numbers, one for each key column.");
      }
      weights_[count_++] = weight;
      greatest_ = std::max(greatest_, weight);
      at = end;
    }
    for (size_t i = 0; i < count_; ++i) {
      if (greatest_ / weights_[i] > 1 << Axis::kMaxCoarseness) {
        refuse(list,
               psprintf("No weight may be more than %d times another.", 1 << Axis::kMaxCoarseness));
      }
    }
  }

  size_t size() const { return count_; }

  // Cells can only be halved, so a ratio is rounded to a power of two.
  uint8_t coarseness(size_t i) const {
    return static_cast<uint8_t>(std::lround(std::log2(greatest_ / weights_[i])));
  }

  [[noreturn]] static void refuse(const char* list, const char* detail) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("invalid value for option \"weights\": \"%s\"", list),
            errdetail_internal("%s", detail));
  }

 private:
  std::array<double, kMaxDimensions> weights_{};
  size_t count_ = 0;
  double greatest_ = 0;
};

constexpr relopt_parse_elt field(const char* name, relopt_type type, int offset) {
  relopt_parse_elt result{};
  result.optname = name;
  result.opttype = type;
  result.offset = offset;
  return result;
}

const Options* options_of(Relation index) {
  return reinterpret_cast<const Options*>(index->rd_options);
}

// Null if the option is not set.
const char* weights_text(const Options* options) {
  if (options == nullptr || options->weights_offset == 0) return nullptr;
  return reinterpret_cast<const char*>(options) + options->weights_offset;
}

Weights checked_weights(const char* list, Relation index) {
  const Weights weights(list);
  const size_t keys = IndexRelationGetNumberOfKeyAttributes(index);
  if (weights.size() != keys) {
    Weights::refuse(
        list, psprintf("Index \"%s\" needs one number for each of its key columns, and has %zu.",
                       RelationGetRelationName(index), keys));
  }
  return weights;
}

// The options as the running command has left them, which the caches do not show yet.
const Options* altered_options(Relation index) {
  Relation classes = table_open(RelationRelationId, AccessShareLock);
  ScanKeyData key;
  ScanKeyInit(&key, Anum_pg_class_oid, BTEqualStrategyNumber, F_OIDEQ,
              ObjectIdGetDatum(RelationGetRelid(index)));
  SysScanDesc scan = systable_beginscan(classes, ClassOidIndexId, true, SnapshotSelf, 1, &key);
  HeapTuple row = systable_getnext(scan);
  const bytea* options =
      row == nullptr ? nullptr : extractRelOptions(row, RelationGetDescr(classes), parse_options);
  systable_endscan(scan);
  table_close(classes, AccessShareLock);
  return reinterpret_cast<const Options*>(options);
}

}  // namespace

// A failed concurrent build of release 1.0 may have left an index with wrong weights, whose table
// must still be open to change.
void check_altered_options(Relation index) {
  const char* before = weights_text(options_of(index));
  const char* after = weights_text(altered_options(index));
  if (after != nullptr && (before == nullptr || strcmp(before, after) != 0)) {
    checked_weights(after, index);
  }
}

void register_options() {
  constexpr Fill kDefaults;
  static std::array<relopt_enum_elt_def, 3> curves{
      {{"z", static_cast<int>(CurveKind::kZ)},
       {"hilbert", static_cast<int>(CurveKind::kHilbert)},
       {nullptr, 0}}};
  option_kind = add_reloption_kind();
  add_int_reloption(option_kind, "fillfactor", "How full a build or a bulk load leaves a page",
                    kDefaults.fillfactor, 10, 100, ShareUpdateExclusiveLock);
  add_int_reloption(option_kind, "min_fill", "The least share of a page that a split leaves a side",
                    kDefaults.min_fill, 10, 50, ShareUpdateExclusiveLock);
  add_enum_reloption(option_kind, "curve", "The curve that the next build follows", curves.data(),
                     static_cast<int>(CurveKind::kZ), "Valid values are \"z\" and \"hilbert\".",
                     ShareUpdateExclusiveLock);
  add_string_reloption(
      option_kind, "weights", "How finely the next build divides each key column", nullptr,
      [](const char* list) {
        if (list != nullptr) static_cast<void>(Weights(list));
      },
      ShareUpdateExclusiveLock);
}

bytea* parse_options(Datum options, bool validate) {
  static constexpr std::array kTable{
      field("fillfactor", RELOPT_TYPE_INT, offsetof(Options, fillfactor)),
      field("min_fill", RELOPT_TYPE_INT, offsetof(Options, min_fill)),
      field("curve", RELOPT_TYPE_ENUM, offsetof(Options, curve)),
      field("weights", RELOPT_TYPE_STRING, offsetof(Options, weights_offset))};
  return static_cast<bytea*>(build_reloptions(options, validate, option_kind, sizeof(Options),
                                              kTable.data(), kTable.size()));
}

Fill fill_of(Relation index) {
  const Options* options = options_of(index);
  if (options == nullptr) return {};
  return {static_cast<unsigned>(options->fillfactor), static_cast<unsigned>(options->min_fill)};
}

Frame frame_of(Relation index, const Schema& schema) {
  Frame frame = schema.frame();
  weigh_by_constraint(index, schema, frame);
  const Options* options = options_of(index);
  if (options == nullptr) return frame;
  frame.curve = static_cast<CurveKind>(options->curve);
  const char* list = weights_text(options);
  if (list == nullptr) return frame;
  const Weights weights = checked_weights(list, index);
  for (size_t i = 0; const Schema::Attribute& key : schema.keys()) {
    for (unsigned d = 0; d < key.operator_class->dimensions; ++d) {
      frame.axes[key.first_slot + d].coarseness = weights.coarseness(i);
    }
    ++i;
  }
  return frame;
}

}  // namespace ubtree
