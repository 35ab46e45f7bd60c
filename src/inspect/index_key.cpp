// ubtree_key(index, VARIADIC "any")
#include "index/row_encoder.h"
#include "inspect/index_argument.h"
#include "server/functions.h"
#include "types/address.h"

namespace ubtree {
namespace {

// Lives as long as the query, which therefore sorts by one map whatever its inserts do to the
// index.
class AddressMaker {
 public:
  AddressMaker(FunctionCallInfo fcinfo, IndexArgument& argument)
      : index_oid_(RelationGetRelid(argument.index().relation())),
        schema_(argument.index().schema()),
        encoder_(schema_.layout(), allocator_),
        context_(CreateStandaloneExprContext()) {
    const size_t keys = schema_.keys().size();
    if (get_fn_expr_variadic(fcinfo->flinfo) || static_cast<size_t>(PG_NARGS()) != keys + 1) {
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("index \"%s\" needs one argument for each of its key columns",
                     get_rel_name(index_oid_)),
              errdetail("It has %zu.", keys));
    }
    for (size_t i = 0; i < keys; ++i) {
      casts_[i] = prepare_cast(fcinfo, i, argument.index().relation());
    }

    map_ = argument.index().newest_tree().grid().map();
    grid_.emplace(map_);
  }

  // The rights were checked for one role.
  bool serves(Oid index_oid) const { return index_oid == index_oid_ && GetUserId() == user_; }
  MemoryContext memory() const { return allocator_.context(); }

  // Of the row's first entry.
  Address address(FunctionCallInfo fcinfo) {
    std::array<Datum, INDEX_MAX_KEYS> values{};
    std::array<bool, INDEX_MAX_KEYS> nulls;
    nulls.fill(true);
    for (size_t i = 0; i < schema_.keys().size(); ++i) {
      values[i] = context_->caseValue_datum = PG_GETARG_DATUM(i + 1);
      nulls[i] = context_->caseValue_isNull = PG_ARGISNULL(i + 1);
      if (casts_[i] != nullptr) values[i] = ExecEvalExpr(casts_[i], context_, &nulls[i]);
    }
    Entry& entry = encoder_.encode(schema_, values.data(), nulls.data(), 0)[0];
    grid_->place(entry);
    return entry.key.address;
  }

 private:
  // Converts an argument as an INSERT would. Null if it has the column's type already.
  ExprState* prepare_cast(FunctionCallInfo fcinfo, size_t i, Relation index) const {
    CaseTestExpr* value = makeNode(CaseTestExpr);
    value->typeId = argument_type(fcinfo, static_cast<int>(i + 1));
    value->typeMod = -1;
    value->collation = get_typcollation(value->typeId);
    const Oid type = schema_.keys()[i].column.type;
    if (value->typeId == type) return nullptr;

    const FormData_pg_attribute& column = *TupleDescAttr(RelationGetDescr(index), i);
    const bool literal = value->typeId == UNKNOWNOID;
    if (literal) value->typeId = CSTRINGOID;
    Node* cast =
        literal ? text_cast(value, type)
                : coerce_to_target_type(nullptr, reinterpret_cast<Node*>(value), value->typeId,
                                        type, -1, COERCION_ASSIGNMENT, COERCE_IMPLICIT_CAST, -1);
    if (cast == nullptr) {
      ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
              errmsg("column \"%s\" is of type %s but the argument is of type %s",
                     NameStr(column.attname), format_type_be(type), format_type_be(value->typeId)));
    }
    return ExecInitExpr(expression_planner(reinterpret_cast<Expr*>(cast)), nullptr);
  }

  static Node* text_cast(CaseTestExpr* value, Oid type) {
    CoerceViaIO* cast = makeNode(CoerceViaIO);
    cast->arg = &value->xpr;
    cast->resulttype = type;
    return reinterpret_cast<Node*>(cast);
  }

  ContextAllocator allocator_;
  Oid index_oid_;
  Oid user_ = GetUserId();
  Schema schema_;
  RowEncoder encoder_;
  ExprContext* context_;
  std::array<ExprState*, kMaxDimensions> casts_{};
  Map map_;
  std::optional<Grid> grid_;
};

}  // namespace
}  // namespace ubtree

UBTREE_SQL_FUNCTION(ubtree_key) {
  using namespace ubtree;
  if (PG_ARGISNULL(0)) PG_RETURN_NULL();
  auto* maker = static_cast<AddressMaker*>(fcinfo->flinfo->fn_extra);
  if (maker == nullptr || !maker->serves(PG_GETARG_OID(0))) {
    fcinfo->flinfo->fn_extra = nullptr;
    if (maker != nullptr) MemoryContextDelete(maker->memory());
    IndexArgument argument(PG_GETARG_OID(0));
    MemoryContext outer = MemoryContextSwitchTo(new_context("ubtree_key", fcinfo->flinfo->fn_mcxt));
    fcinfo->flinfo->fn_extra = maker = ContextAllocator().make<AddressMaker>(fcinfo, argument);
    MemoryContextSwitchTo(outer);
    argument.close();
  }
  return bytea_of_address(maker->address(fcinfo));
}
