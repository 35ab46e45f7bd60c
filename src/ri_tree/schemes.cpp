// ri_create_indexes and ri_drop_indexes. They run ordinary DDL, as the caller.
#include "ri_tree/index.h"

#include "curve_functions/sort_key.h"
#include "ri_tree/interval.h"
#include "server/compat.h"
#include "server/context_allocator.h"
#include "server/functions.h"
#include "server/lists.h"
#include "server/relations.h"

namespace ubtree {
namespace {

using enum RiOrder;

using OrderSet = unsigned;
constexpr OrderSet set_of(RiOrder order) { return 1U << static_cast<unsigned>(order); }
constexpr OrderSet kCurveOrders = set_of(kCurveB) | set_of(kNCurve);

// The nodes inside a query's interval need no bound, so one index of an order is enough for them.
struct Scheme {
  const char* name;
  OrderSet for_both_bounds;
  OrderSet for_inner_nodes = 0;
  bool hilbert = false;
};

constexpr std::array kSchemes{
    Scheme{"plain", set_of(kNB)},
    Scheme{"value-node-bound", set_of(kVNB)},
    Scheme{"node-value-bound", set_of(kNVB)},
    Scheme{"node-bound-value", set_of(kNBV)},
    Scheme{"z(node,value)-bound", set_of(kCurveB)},
    Scheme{"hilbert(node,value)-bound", set_of(kCurveB), 0, true},
    Scheme{"node-z(value,bound)", set_of(kNCurve)},
    Scheme{"node-hilbert(value,bound)", set_of(kNCurve), 0, true},
    Scheme{"z-stabbing-mix", set_of(kNCurve), set_of(kNVB)},
    Scheme{"hilbert-stabbing-mix", set_of(kNCurve), set_of(kNVB), true},
    Scheme{"z-interval-mix", set_of(kNCurve), set_of(kCurveB)},
    Scheme{"hilbert-interval-mix", set_of(kNCurve), set_of(kCurveB), true},
    Scheme{"z-full-mix", set_of(kVNB) | set_of(kNCurve), set_of(kNVB) | set_of(kCurveB)},
    Scheme{"hilbert-full-mix", set_of(kVNB) | set_of(kNCurve), set_of(kNVB) | set_of(kCurveB),
           true},
};

const Scheme& scheme_named(const char* name) {
  for (const Scheme& scheme : kSchemes) {
    if (pg_strcasecmp(name, scheme.name) == 0) return scheme;
  }
  StringInfoData names;
  initStringInfo(&names);
  for (const Scheme& scheme : kSchemes) {
    appendStringInfo(&names, names.len == 0 ? "\"%s\"" : ", \"%s\"", scheme.name);
  }
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("unrecognized RI-tree scheme \"%s\"", name),
          errhint("The schemes are %s.", names.data));
}

// This comes before all else, so that nobody but the owner can queue for a lock.
void check_owner(Oid table) {
  const char* name = relation_name(table);
  if (!compat::owns_relation(table, GetUserId())) {
    aclcheck_error(ACLCHECK_NOT_OWNER, get_relkind_objtype(get_rel_relkind(table)), name);
  }
}

void run(const char* statement) {
  SPI_connect();
  if (SPI_execute(statement, false, 0) != SPI_OK_UTILITY) {
    elog(ERROR, "could not execute \"%s\"", statement);
  }
  SPI_finish();
}

struct NamedColumn {
  char* name;
  Oid type;
  Node* variable;
};

NamedColumn column_named(Relation table, Name name) {
  const AttrNumber number = get_attnum(RelationGetRelid(table), NameStr(*name));
  if (number <= 0) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
            errmsg("column \"%s\" of relation \"%s\" does not exist", NameStr(*name),
                   RelationGetRelationName(table)));
  }
  return {pstrdup(NameStr(*name)), attnumTypeId(table, number),
          column_variable(RelationGetDescr(table), number)};
}

Node* cast_to(const NamedColumn& column, Oid type) {
  return coerce_to_target_type(nullptr, column.variable, column.type, type, -1, COERCION_EXPLICIT,
                               COERCE_EXPLICIT_CAST, -1);
}

List* fork_arguments(const NamedColumn& lower, const NamedColumn& upper) {
  const BoundType type = BoundType::of(lower.type);
  const Oid argument = type.fork_argument();
  if (BoundType::of(upper.type).fork_argument() != argument) {
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("bounds of types %s and %s cannot be matched", format_type_be(lower.type),
                   format_type_be(upper.type)));
  }
  if (!type.is_range()) return list_make2(cast_to(lower, argument), cast_to(upper, argument));
  if (strcmp(lower.name, upper.name) != 0) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("a range column must be named for both bounds"));
  }
  return list_make1(cast_to(lower, argument));
}

void check_value(const Scheme& scheme, const std::optional<NamedColumn>& value) {
  if (!value) {
    if (scheme.for_both_bounds == set_of(kNB)) return;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("scheme \"%s\" needs a value column", scheme.name));
  }
  const bool on_curve = (scheme.for_both_bounds & kCurveOrders) != 0;
  if (on_curve ? key_cell_function(value->type) == nullptr
               : !OidIsValid(lookup_type_cache(value->type, TYPECACHE_BTREE_OPFAMILY)->btree_opf)) {
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("scheme \"%s\" cannot hold values of type %s", scheme.name,
                   format_type_be(value->type)));
  }
}

// The definitions of one table's indexes. They are made as parse trees, with our functions given by
// OID. In text, even a qualified ri_lower(date) could be another user's function in our schema,
// which matches more closely than ri_lower(anyelement).
struct Definition {
  Oid table;
  Oid our_schema;
  List* fork_arguments;
  NamedColumn lower;
  NamedColumn upper;
  std::optional<NamedColumn> value;
  bool hilbert;

  void create(RiOrder order, bool on_upper) const {
    IndexStmt* index = makeNode(IndexStmt);
    index->relation =
        makeRangeVar(get_namespace_name(get_rel_namespace(table)), get_rel_name(table), -1);
    index->accessMethod = pstrdup("btree");
    index->transformed = true;
    for (std::string_view rest = spelling_of(order); !rest.empty();) {
      index->indexParams = lappend(index->indexParams, key(take_part(rest, on_upper)));
    }
    if (order == kNB && value) index->indexIncludingParams = list_make1(key(value->variable));

    PlannedStmt* statement = makeNode(PlannedStmt);
    statement->commandType = CMD_UTILITY;
    statement->utilityStmt = reinterpret_cast<Node*>(index);
    statement->stmt_location = -1;
    // As a read-only tree it is copied, so the indexes can share their expressions.
    ProcessUtility(statement, "CREATE INDEX", true, PROCESS_UTILITY_QUERY, nullptr, nullptr,
                   None_Receiver, nullptr);
    CommandCounterIncrement();
  }

  // The expression that a spelling starts with.
  Node* take_part(std::string_view& spelling, bool on_upper) const {
    const char letter = spelling.front();
    spelling.remove_prefix(1);
    if (letter == 'V' && value) return value->variable;
    if (letter == 'N') {
      const Oid type = exprType(nth(fork_arguments, 0));
      return list_length(fork_arguments) == 1 ? call("ri_fork", {type}, fork_arguments)
                                              : call("ri_fork", {type, type}, fork_arguments);
    }
    if (letter == 'B') {
      return call(on_upper ? "ri_upper" : "ri_lower", {ANYELEMENTOID},
                  list_make1((on_upper ? upper : lower).variable));
    }
    List* pair = NIL;
    while (spelling.front() != ')') pair = lappend(pair, take_part(spelling, on_upper));
    spelling.remove_prefix(1);
    return call(hilbert ? "hilbert_key" : "z_key", {ANYOID}, pair);
  }

  Node* call(const char* name, std::initializer_list<Oid> declared, List* arguments) const {
    const Oid function = own_function(our_schema, name, declared);
    if (!OidIsValid(function)) {
      ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
              errmsg("function %s of extension \"ubtree\" does not exist", name));
    }
    return reinterpret_cast<Node*>(makeFuncExpr(function, get_func_rettype(function), arguments,
                                                InvalidOid, InvalidOid, COERCE_EXPLICIT_CALL));
  }

  IndexElem* key(Node* part) const {
    IndexElem* element = makeNode(IndexElem);
    if (IsA(part, Var)) {
      element->name = get_attname(table, castNode(Var, part)->varattno, false);
    } else {
      element->expr = part;
      element->indexcolname = get_func_name(castNode(FuncExpr, part)->funcid);
    }
    return element;
  }
};

// ri_search is given only the table, so it must be clear which columns it is about.
void check_has_no_tree(Relation table) {
  ContextAllocator allocator;
  Vector<RiIndex> indexes(allocator);
  find_ri_indexes(table, indexes);
  if (std::any_of(indexes.begin(), indexes.end(), [](const RiIndex& i) { return i.valid; })) {
    ereport(ERROR, errcode(ERRCODE_DUPLICATE_OBJECT),
            errmsg("table \"%s\" already has RI-tree indexes", RelationGetRelationName(table)),
            errhint("ri_drop_indexes() drops them."));
  }
}

}  // namespace

UBTREE_SQL_FUNCTION(ubtree_ri_create_indexes) {
  if (!PG_ARGISNULL(0)) check_owner(PG_GETARG_OID(0));
  if (PG_ARGISNULL(0) || PG_ARGISNULL(1) || PG_ARGISNULL(2)) {
    ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
            errmsg("the table and the columns of its bounds must not be null"));
  }
  // No scheme is clearly faster on a mix of the four query types. This one also holds values of
  // any type, and still reads only the nodes it needs when a search leaves the value open.
  const char* default_scheme = PG_ARGISNULL(3) ? "plain" : "node-value-bound";
  const Scheme& scheme =
      scheme_named(PG_ARGISNULL(4) ? default_scheme : text_to_cstring(PG_GETARG_TEXT_PP(4)));

  // The lock of CREATE INDEX would let two callers both find that there is no tree yet.
  Relation table = open_ri_table(PG_GETARG_OID(0), ShareRowExclusiveLock);
  const NamedColumn lower = column_named(table, PG_GETARG_NAME(1));
  const NamedColumn upper = column_named(table, PG_GETARG_NAME(2));
  const Definition definition{.table = RelationGetRelid(table),
                              .our_schema = get_func_namespace(fcinfo->flinfo->fn_oid),
                              .fork_arguments = fork_arguments(lower, upper),
                              .lower = lower,
                              .upper = upper,
                              .value = PG_ARGISNULL(3)
                                           ? std::nullopt
                                           : std::optional(column_named(table, PG_GETARG_NAME(3))),
                              .hilbert = scheme.hilbert};
  check_value(scheme, definition.value);
  check_has_no_tree(table);
  relation_close(table, NoLock);

  for (const RiOrder order : {kNB, kVNB, kNVB, kNBV, kCurveB, kNCurve}) {
    const bool for_both = (scheme.for_both_bounds & set_of(order)) != 0;
    if (for_both || (scheme.for_inner_nodes & set_of(order)) != 0) definition.create(order, false);
    if (for_both) definition.create(order, true);
  }
  PG_RETURN_VOID();
}

UBTREE_SQL_FUNCTION(ubtree_ri_drop_indexes) {
  check_owner(PG_GETARG_OID(0));
  Relation table = open_ri_table(PG_GETARG_OID(0), AccessExclusiveLock);
  ContextAllocator allocator;
  Vector<RiIndex> indexes(allocator);
  find_ri_indexes(table, indexes);
  if (indexes.empty()) no_ri_tree(table);
  relation_close(table, NoLock);

  for (const RiIndex& index : indexes) run(psprintf("DROP INDEX %s", relation_sql(index.oid)));
  PG_RETURN_VOID();
}

}  // namespace ubtree
