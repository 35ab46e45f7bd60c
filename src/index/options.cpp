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
  std::array<double, kMaxDimensions> single_weights;  // zero where none is given
};

relopt_kind option_kind;

// One for each key column, since an ORM may be unable to quote a list.
constexpr std::array<const char*, kMaxDimensions> kSingleWeights{
    "weight_1",  "weight_2",  "weight_3",  "weight_4",  "weight_5",  "weight_6",
    "weight_7",  "weight_8",  "weight_9",  "weight_10", "weight_11", "weight_12",
    "weight_13", "weight_14", "weight_15", "weight_16"};

// The number of the last column that has a weight of its own, or zero.
size_t last_single_weight(const Options& options) {
  size_t last = kMaxDimensions;
  while (last > 0 && options.single_weights[last - 1] == 0) --last;
  return last;
}

class Weights {
 public:
  // Positive numbers, parted by commas or blanks, and perhaps in braces.
  explicit Weights(const char* list) {
    constexpr const char* kSeparators = " \t\n\r,{}[]()";
    for (const char* at = list; *(at += std::strspn(at, kSeparators)) != '\0';) {
      char* end = nullptr;
      const double weight = strtod(at, &end);
      if (end == at || !(weight > 0) || !std::isfinite(weight) || count_ == weights_.size()) {
        refuse(list, "It must be a list of positive numbers, one for each key column.");
      }
      add(weight);
      at = end;
    }
    if (const char* detail = imbalance()) refuse(list, detail);
  }

  // A column without one has the weight 1.
  explicit Weights(std::span<const double> singles) {
    for (const double weight : singles) add(weight > 0 ? weight : 1);
    if (const char* detail = imbalance()) {
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("weights of the key columns are too far apart"),
              errdetail_internal("%s", detail), errhint("A column's weight is 1 by default."));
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
  void add(double weight) {
    weights_[count_++] = weight;
    greatest_ = std::max(greatest_, weight);
  }

  // What is wrong with the ratios, or null.
  const char* imbalance() const {
    constexpr int kMostRatio = 1 << Axis::kMaxCoarseness;
    const bool balanced = std::all_of(weights_.begin(), weights_.begin() + count_,
                                      [&](double w) { return greatest_ / w <= kMostRatio; });
    return balanced ? nullptr
                    : psprintf("No weight may be more than %d times another.", kMostRatio);
  }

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

Weights checked_single_weights(const Options& options, Relation index) {
  const size_t keys = IndexRelationGetNumberOfKeyAttributes(index);
  if (const size_t last = last_single_weight(options); last > keys) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("option \"%s\" is for a key column that index \"%s\" does not have",
                   kSingleWeights[last - 1], RelationGetRelationName(index)));
  }
  return Weights(std::span(options.single_weights).first(std::min<size_t>(keys, kMaxDimensions)));
}

// None if the options give no weight in either form.
std::optional<Weights> given_weights(const Options* options, Relation index) {
  if (const char* list = weights_text(options)) return checked_weights(list, index);
  if (options == nullptr || last_single_weight(*options) == 0) return std::nullopt;
  return checked_single_weights(*options, index);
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
  const Options* altered = altered_options(index);
  const char* after = weights_text(altered);
  if (before == nullptr || after == nullptr || strcmp(before, after) != 0) {
    given_weights(altered, index);
  }
}

void register_options() {
  constexpr Fill kDefaults;
  static std::array<relopt_enum_elt_def, 4> curves{
      {{"z", static_cast<int>(CurveKind::kZ)},
       {"hilbert", static_cast<int>(CurveKind::kHilbert)},
       {"kd", static_cast<int>(CurveKind::kSlabs)},
       {nullptr, 0}}};
  option_kind = add_reloption_kind();
  add_int_reloption(option_kind, "fillfactor", "How full a build or a bulk load leaves a page",
                    kDefaults.fillfactor, 10, 100, ShareUpdateExclusiveLock);
  add_int_reloption(option_kind, "min_fill", "The least share of a page that a split leaves a side",
                    kDefaults.min_fill, 10, 50, ShareUpdateExclusiveLock);
  add_enum_reloption(option_kind, "curve", "The curve that the next build follows", curves.data(),
                     static_cast<int>(CurveKind::kZ),
                     "Valid values are \"z\", \"hilbert\" and \"kd\".", ShareUpdateExclusiveLock);
  add_string_reloption(
      option_kind, "weights", "How finely the next build divides each key column", nullptr,
      [](const char* list) {
        if (list != nullptr) static_cast<void>(Weights(list));
      },
      ShareUpdateExclusiveLock);
  for (const char* name : kSingleWeights) {
    add_real_reloption(option_kind, name, "How finely the next build divides one key column", 0,
                       1e-6, 1e9, ShareUpdateExclusiveLock);
  }
}

bytea* parse_options(Datum options, bool validate) {
  static constexpr auto kTable = [] {
    std::array<relopt_parse_elt, kMaxDimensions + 4> table{
        field("fillfactor", RELOPT_TYPE_INT, offsetof(Options, fillfactor)),
        field("min_fill", RELOPT_TYPE_INT, offsetof(Options, min_fill)),
        field("curve", RELOPT_TYPE_ENUM, offsetof(Options, curve)),
        field("weights", RELOPT_TYPE_STRING, offsetof(Options, weights_offset))};
    for (size_t i = 0; i < kMaxDimensions; ++i) {
      table[table.size() - kMaxDimensions + i] =
          field(kSingleWeights[i], RELOPT_TYPE_REAL,
                static_cast<int>(offsetof(Options, single_weights) + i * sizeof(double)));
    }
    return table;
  }();
  auto* parsed = static_cast<Options*>(build_reloptions(
      options, validate, option_kind, sizeof(Options), kTable.data(), kTable.size()));
  if (validate && weights_text(parsed) != nullptr && last_single_weight(*parsed) > 0) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("options \"weights\" and \"%s\" cannot be given together",
                   kSingleWeights[last_single_weight(*parsed) - 1]),
            errhint("ALTER INDEX ... RESET takes an option away."));
  }
  return reinterpret_cast<bytea*>(parsed);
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
  const std::optional<Weights> weights = given_weights(options, index);
  if (!weights) return frame;
  for (size_t i = 0; const Schema::Attribute& key : schema.keys()) {
    for (unsigned d = 0; d < key.operator_class->dimensions; ++d) {
      frame.axes[key.first_slot + d].coarseness = weights->coarseness(i);
    }
    ++i;
  }
  return frame;
}

}  // namespace ubtree
