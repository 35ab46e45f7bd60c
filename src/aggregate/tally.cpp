#include "aggregate/tally.h"

#include "aggregate/decimals.h"
#include "aggregate/pure/kernels.h"

namespace ubtree {
namespace {

// The sum of `count` values of a column, from that of their numbers.
SignedWide sum_of(const Column& column, uint64 count, Wide numbers) {
  return SignedWide{signed_of_ordinal(column.base)} * count +
         static_cast<SignedWide>(numbers * column.stride);
}

}  // namespace

std::optional<Function> function_of(const Aggref& call) {
  if (call.aggfnoid == F_COUNT_ || call.aggfnoid == F_COUNT_ANY) return Function::kCount;
  if (call.aggfnoid >= FirstGenbkiObjectId) return std::nullopt;
  const std::string_view name = get_func_name(call.aggfnoid);
  if (name == "sum" || name == "avg") return Function::kSum;
  if (name == "min" || name == "bool_and" || name == "every") return Function::kLeast;
  if (name == "max" || name == "bool_or") return Function::kGreatest;
  return std::nullopt;
}

Tally::Tally(const Aggref& call, Expr* argument, const Schema& schema, Allocator& allocator,
             Allocator& memory)
    : schema_(&schema),
      function_(function_of(call).value_or(Function::kCount)),
      argument_(argument),
      state_type_(call.aggtranstype),
      values_(allocator),
      cells_(memory) {
  if (argument == nullptr) return;
  type_ = type_of(argument);
  columns_ = columns_of(argument);
  if (function_ == Function::kCount) {
    column_ = column_of(argument);
  } else if (const int column = scalar_column_of(argument, schema); column >= 0) {
    const bool suits =
        function_ == Function::kSum
            ? is_integer(type_)
            : schema.attributes()[column].operator_class->ordered && get_typbyval(type_);
    if (suits) column_ = column;
  }
  if (column_ < 0) formula_ = Formula::of(argument, schema, allocator);
}

void Tally::clear() {
  cells_.release();
  scale_.reset();
}

inline void Tally::Cell::add(SignedWide more) {
  const SignedWide total = sum() + more;
  low = static_cast<uint64>(total);
  high = static_cast<int64>(total >> 64);
}

template <Function kFunction>
inline void Tally::Cell::take(int64 value) {
  if constexpr (kFunction == Function::kSum) add(value);
  if constexpr (kFunction == Function::kLeast) low = std::min(static_cast<int64>(low), value);
  if constexpr (kFunction == Function::kGreatest) low = std::max(static_cast<int64>(low), value);
}

bool Tally::add(Batch& batch, PlaceSet rows, const Grouping& grouping, size_t groups) {
  while (cells_.size() < groups) {
    const int64 start = function_ == Function::kLeast      ? PG_INT64_MAX
                        : function_ == Function::kGreatest ? PG_INT64_MIN
                                                           : 0;
    cells_.push_back({0, static_cast<uint64>(start), 0});
  }

  // With no row left, a formula has not shown that its parts cannot overflow beside the NULLs.
  batch.keep_present(columns_, rows);
  if (rows.empty()) return formula_ == nullptr;
  if (grouping.common && formula_ == nullptr) {
    add_packed(batch, rows, cells_[*grouping.common]);
    return true;
  }

  if (grouping.classes && formula_ == nullptr && add_by_class(batch, rows, grouping)) return true;

  Selection selection;
  rows.list(selection);
  const int64* values = nullptr;
  if (formula_ != nullptr) {
    const std::optional<Formula::Values> results = formula_->evaluate(batch, selection);
    if (!results || results->scale != scale_.value_or(results->scale)) return false;
    scale_ = results->scale;
    values = results->units;
  } else if (function_ != Function::kCount) {
    values_.resize(selection.count);
    batch.unpack(schema_->attributes()[column_].first_slot, selection, values_.data());
    values = values_.data();
  }
  constexpr std::array kByFunction{
      &Tally::add_values<Function::kCount>, &Tally::add_values<Function::kSum>,
      &Tally::add_values<Function::kLeast>, &Tally::add_values<Function::kGreatest>};
  (this->*kByFunction[static_cast<size_t>(function_)])(values, selection, grouping);
  return true;
}

void Tally::add_packed(const Batch& batch, const PlaceSet& rows, Cell& cell) const {
  const auto count = static_cast<int64>(rows.count());
  cell.count += count;
  if (function_ == Function::kCount) return;

  const unsigned slot = schema_->attributes()[column_].first_slot;
  const Column& column = batch.leaf().column(slot);
  const auto value = [&](uint64 number) {
    return signed_of_ordinal(column.base + number * column.stride);
  };
  const Summary summary = summarize(batch.leaf().numbers(slot), rows.words());
  if (function_ == Function::kSum) {
    cell.add(sum_of(column, count, summary.sum));
  } else if (function_ == Function::kLeast) {
    cell.take<Function::kLeast>(value(summary.least));
  } else {
    cell.take<Function::kGreatest>(value(summary.greatest));
  }
}

bool Tally::add_by_class(const Batch& batch, const PlaceSet& rows, const Grouping& grouping) {
  const bool summing = function_ == Function::kSum;
  if (!summing && function_ != Function::kCount) return false;
  const unsigned slot = summing ? schema_->attributes()[column_].first_slot : 0;
  const Column& column = batch.leaf().column(slot);
  PackedArray numbers = batch.leaf().numbers(slot);
  if (!summing) numbers.width = 0;
  if (numbers.width > Classes::kWidestSummed) return false;

  Classes::Totals counts;
  Classes::Totals sums;
  grouping.classes->add_up(rows, numbers, counts, sums);
  for (size_t c = 0; c < grouping.classes->size(); ++c) {
    if (counts[c] == 0) continue;
    Cell& cell = cells_[grouping.groups[c]];
    cell.count += static_cast<int64>(counts[c]);
    if (summing) cell.add(sum_of(column, counts[c], sums[c]));
  }
  return true;
}

template <Function kFunction>
void Tally::add_values(const int64* values, const Selection& rows, const Grouping& grouping) {
  const size_t count = rows.count;
  Cell* cells = cells_.data();
  if (grouping.common) {
    Cell cell = cells[*grouping.common];
    cell.count += static_cast<int64>(count);
    for (size_t i = 0; kFunction != Function::kCount && i < count; ++i) {
      cell.take<kFunction>(values[i]);
    }
    cells[*grouping.common] = cell;
    return;
  }
  for (size_t i = 0; i < count; ++i) {
    Cell& cell = cells[grouping.of(rows.places[i])];
    ++cell.count;
    if constexpr (kFunction != Function::kCount) cell.take<kFunction>(values[i]);
  }
}

Datum Tally::extreme(int64 value) const {
  if (column_ >= 0) {
    const Schema::Attribute& attribute = schema_->attributes()[column_];
    const Coordinate coordinate(ordinal_of_signed(value));
    return attribute.operator_class->decode(attribute.column, &coordinate, nullptr);
  }
  if (type_ != NUMERICOID) return Int64GetDatum(value);
  return NumericGetDatum(int64_div_fast_to_numeric(value, scale_.value_or(0)));
}

NullableDatum Tally::state(uint32 group) const {
  if (group >= cells_.size() || cells_[group].count == 0) return {0, true};
  const Cell& cell = cells_[group];
  const auto low = static_cast<int64>(cell.low);
  if (function_ == Function::kCount) return {Int64GetDatum(cell.count), false};
  if (function_ != Function::kSum) return {extreme(low), false};
  if (state_type_ == INT8OID) return {Int64GetDatum(low), false};
  if (state_type_ == INTERNALOID) {
    return {serialized_sum(type_, cell.count, cell.sum(), scale_.value_or(0)), false};
  }
  std::array<Datum, 2> pair{Int64GetDatum(cell.count), Int64GetDatum(low)};
  return {PointerGetDatum(construct_array(pair.data(), pair.size(), INT8OID, sizeof(int64), true,
                                          TYPALIGN_DOUBLE)),
          false};
}

}  // namespace ubtree
