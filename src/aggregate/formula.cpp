#include "aggregate/formula.h"

#include "aggregate/decimals.h"
#include "server/lists.h"

namespace ubtree {
namespace {

constexpr int kMaxScale = 63;

// The types in the order in which a cast loses nothing. Zero for others.
int breadth_of(Oid type) {
  constexpr std::array<Oid, 4> kTypes{INT2OID, INT4OID, INT8OID, NUMERICOID};
  const auto* found = std::ranges::find(kTypes, type);
  return found == kTypes.end() ? 0 : static_cast<int>(found - kTypes.begin()) + 1;
}

bool is_widening(const FuncExpr& call) {
  if (call.funcid >= FirstGenbkiObjectId || list_length(call.args) != 1) return false;
  const bool cast =
      call.funcformat == COERCE_IMPLICIT_CAST || call.funcformat == COERCE_EXPLICIT_CAST;
  return cast && breadth_of(type_of(nth<Expr>(call.args, 0))) < breadth_of(call.funcresulttype);
}

int64 greatest_of(Oid type) {
  if (type == INT2OID) return PG_INT16_MAX;
  return type == INT4OID ? PG_INT32_MAX : PG_INT64_MAX;
}

}  // namespace

Formula* Formula::of(Expr* expression, const Schema& schema, Allocator& allocator) {
  check_stack_depth();
  const Oid type = type_of(expression);
  if (breadth_of(type) == 0) return nullptr;
  if (IsA(expression, OpExpr)) return of_operator(*castNode(OpExpr, expression), schema, allocator);
  if (IsA(expression, FuncExpr)) {
    const FuncExpr& call = *castNode(FuncExpr, expression);
    return is_widening(call) ? of(nth<Expr>(call.args, 0), schema, allocator) : nullptr;
  }
  if (const Const* constant = constant_of(expression)) {
    const std::optional<Decimal64> value =
        type == NUMERICOID ? decimal_of(constant->constvalue) : Decimal64{integer_of(*constant), 0};
    if (!value) return nullptr;
    auto* formula = allocator.make<Formula>(Kind::kConstant, type, allocator);
    formula->constant_ = value->units;
    formula->scale_ = value->scale;
    return formula;
  }
  const int column = scalar_column_of(expression, schema);
  if (column < 0) return nullptr;
  auto* formula = allocator.make<Formula>(Kind::kColumn, type, allocator);
  formula->column_ = column;
  return formula;
}

Formula* Formula::of_operator(const OpExpr& call, const Schema& schema, Allocator& allocator) {
  if (call.opno >= FirstGenbkiObjectId || list_length(call.args) != 2) return nullptr;
  const std::string_view name = get_opname(call.opno);
  if (name != "+" && name != "-" && name != "*") return nullptr;
  const Kind kind = name == "+" ? Kind::kAdd : name == "-" ? Kind::kSubtract : Kind::kMultiply;
  auto* formula = allocator.make<Formula>(kind, call.opresulttype, allocator);
  formula->left_ = of(nth<Expr>(call.args, 0), schema, allocator);
  formula->right_ = of(nth<Expr>(call.args, 1), schema, allocator);
  return formula->left_ != nullptr && formula->right_ != nullptr ? formula : nullptr;
}

std::optional<Formula::Values> Formula::evaluate(Batch& batch, const Selection& rows) {
  if (kind_ == Kind::kConstant || kind_ == Kind::kColumn) {
    units_.resize(rows.count);
    if (kind_ == Kind::kColumn) {
      return type_ == NUMERICOID ? read_decimals(batch, rows) : read_column(batch, rows);
    }
    std::fill(units_.begin(), units_.end(), constant_);
    return Values{units_.data(), scale_, constant_, constant_};
  }
  const std::optional<Values> left = left_->evaluate(batch, rows);
  const std::optional<Values> right = left ? right_->evaluate(batch, rows) : std::nullopt;
  return right ? combine(*left, *right, rows.count) : std::nullopt;
}

std::optional<Formula::Values> Formula::read_column(Batch& batch, const Selection& rows) {
  const unsigned slot = batch.schema().attributes()[column_].first_slot;
  const Column& column = batch.leaf().column(slot);
  batch.unpack(slot, rows, units_.data());
  return Values{units_.data(), 0, signed_of_ordinal(column.low), signed_of_ordinal(column.high)};
}

// The scale of a result depends on those of its operands, so it must be the same in all rows. It is
// then the leaf's only string, of one byte.
std::optional<Formula::Values> Formula::read_decimals(Batch& batch, const Selection& rows) {
  const Schema::Attribute& attribute = batch.schema().attributes()[column_];
  const Leaf leaf = batch.leaf();
  const Column& strings = leaf.column(attribute.string_slot);
  const ColumnStrings records = leaf.strings(attribute.string_slot);
  const std::optional<std::string_view> rest = records.rest(strings.low);
  if (strings.low != strings.high || !rest || records.prefix().size() + rest->size() != 1) {
    return std::nullopt;
  }
  const int scale = static_cast<uint8>((rest->empty() ? records.prefix() : *rest)[0]);

  const Column& column = leaf.column(attribute.first_slot);
  const std::optional<int64> least = units_of(column.low, scale);
  const std::optional<int64> greatest = units_of(column.high, scale);
  if (!least || !greatest) return std::nullopt;
  batch.unpack(attribute.first_slot, rows, units_.data());
  convert_to_units(units_, scale);
  return Values{units_.data(), scale, *least, *greatest};
}

// The result takes the place of the left operand.
std::optional<Formula::Values> Formula::combine(const Values& left, const Values& right,
                                                size_t count) const {
  const bool product = kind_ == Kind::kMultiply;
  const int scale = product ? left.scale + right.scale : std::max(left.scale, right.scale);
  if (scale > kMaxScale || std::abs(left.scale - right.scale) > kMaxPowerOfTen) return std::nullopt;
  const int64 left_factor = product ? 1 : kPowersOfTen[scale - left.scale];
  const int64 right_factor =
      product ? 1 : kPowersOfTen[scale - right.scale] * (kind_ == Kind::kSubtract ? -1 : 1);

  Values result{left.units, scale, PG_INT64_MAX, PG_INT64_MIN};
  for (const SignedWide a : {left.least, left.greatest}) {
    for (const SignedWide b : {right.least, right.greatest}) {
      const SignedWide corner = product ? a * b : a * left_factor + b * right_factor;
      if (corner > greatest_of(type_) || corner < -greatest_of(type_)) return std::nullopt;
      result.least = std::min(result.least, static_cast<int64>(corner));
      result.greatest = std::max(result.greatest, static_cast<int64>(corner));
    }
  }
  if (product) {
    for (size_t i = 0; i < count; ++i) left.units[i] *= right.units[i];
  } else {
    for (size_t i = 0; i < count; ++i) {
      left.units[i] = left.units[i] * left_factor + right.units[i] * right_factor;
    }
  }
  return result;
}

}  // namespace ubtree
