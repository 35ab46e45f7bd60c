// ri_create_indexes and ri_drop_indexes. They run ordinary DDL, as the caller.
#include "functions/ri_index.h"

#include "functions/ri_interval.h"
#include "functions/sort_key.h"
#include "server/context_allocator.h"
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

// Ownership is checked first, so that nobody else can queue for the lock.
Relation open_own_table(Oid table, LOCKMODE lock) {
  if (!pg_class_ownercheck(table, GetUserId())) {
    aclcheck_error(ACLCHECK_NOT_OWNER, get_relkind_objtype(get_rel_relkind(table)),
                   get_rel_name(table));
  }
  return open_ri_table(table, lock);
}

void run(const char* statement) {
  SPI_connect();
  if (SPI_execute(statement, false, 0) != SPI_OK_UTILITY) {
    elog(ERROR, "could not execute \"%s\"", statement);
  }
  SPI_finish();
}

struct NamedColumn {
  const char* quoted;
  Oid type;
};

NamedColumn column_named(Relation table, Name name) {
  const AttrNumber number = get_attnum(RelationGetRelid(table), NameStr(*name));
  if (number <= 0) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
            errmsg("column \"%s\" of relation \"%s\" does not exist", NameStr(*name),
                   RelationGetRelationName(table)));
  }
  return {quote_identifier(pstrdup(NameStr(*name))), attnumTypeId(table, number)};
}

// The cast picks our own ri_fork, whatever other functions of that name the schema holds.
const char* cast_to(const NamedColumn& column, Oid type) {
  if (column.type == type) return column.quoted;
  return psprintf("%s::%s", column.quoted, format_type_be_qualified(type));
}

const char* fork_arguments(const NamedColumn& lower, const NamedColumn& upper) {
  const BoundType type = BoundType::of(lower.type);
  const Oid argument = type.fork_argument();
  if (BoundType::of(upper.type).fork_argument() != argument) {
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("bounds of types %s and %s cannot be matched", format_type_be(lower.type),
                   format_type_be(upper.type)));
  }
  if (!type.is_range()) {
    return psprintf("%s, %s", cast_to(lower, argument), cast_to(upper, argument));
  }
  if (strcmp(lower.quoted, upper.quoted) != 0) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("a range column must be named for both bounds"));
  }
  return cast_to(lower, argument);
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

// The pieces of SQL that the definitions of one table's indexes are made of.
struct Definition {
  const char* table;
  const char* our_schema;
  const char* fork_arguments;
  NamedColumn lower;
  NamedColumn upper;
  std::optional<NamedColumn> value;
  bool hilbert;

  void create(RiOrder order, bool on_upper) const {
    StringInfo sql = makeStringInfo();
    appendStringInfo(sql, "CREATE INDEX ON %s USING btree ", table);
    append_list(sql, spelling_of(order), on_upper);
    if (order == kNB && value) appendStringInfo(sql, " INCLUDE (%s)", value->quoted);
    run(sql->data);
  }

  void append_list(StringInfo sql, std::string_view spelling, bool on_upper) const {
    const char* separator = "(";
    for (const char letter : spelling) {
      if (letter != ')') appendStringInfoString(sql, separator);
      separator = letter == '(' ? "(" : ", ";
      if (letter == 'N') {
        appendStringInfo(sql, "%s.ri_fork(%s)", our_schema, fork_arguments);
      } else if (letter == 'B') {
        appendStringInfo(sql, "%s.ri_%s(%s)", our_schema, on_upper ? "upper" : "lower",
                         on_upper ? upper.quoted : lower.quoted);
      } else if (letter == 'V' && value) {
        appendStringInfoString(sql, value->quoted);
      } else if (letter == '(') {
        appendStringInfo(sql, "%s.%s_key", our_schema, hilbert ? "hilbert" : "z");
      } else {
        appendStringInfoChar(sql, ')');
      }
    }
    appendStringInfoChar(sql, ')');
  }
};

// ri_search is given only the table, so it must be clear which columns it is about.
void check_has_no_tree(Relation table, Oid our_schema) {
  ContextAllocator allocator;
  Vector<RiIndex> indexes(allocator);
  find_ri_indexes(table, our_schema, indexes);
  if (std::any_of(indexes.begin(), indexes.end(), [](const RiIndex& i) { return i.valid; })) {
    ereport(ERROR, errcode(ERRCODE_DUPLICATE_OBJECT),
            errmsg("table \"%s\" already has RI-tree indexes", RelationGetRelationName(table)),
            errhint("ri_drop_indexes() drops them."));
  }
}

}  // namespace

UBTREE_SQL_FUNCTION(ubtree_ri_create_indexes) {
  if (PG_ARGISNULL(0) || PG_ARGISNULL(1) || PG_ARGISNULL(2)) {
    ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
            errmsg("the table and the columns of its bounds must not be null"));
  }
  // No scheme is clearly faster on a mix of the four query types. This one also holds values of
  // any type, and still reads only the nodes it needs when a search leaves the value open.
  const char* default_scheme = PG_ARGISNULL(3) ? "plain" : "node-value-bound";
  const Scheme& scheme =
      scheme_named(PG_ARGISNULL(4) ? default_scheme : text_to_cstring(PG_GETARG_TEXT_PP(4)));
  const Oid our_schema = get_func_namespace(fcinfo->flinfo->fn_oid);

  // The lock of CREATE INDEX would let two callers both find that there is no tree yet.
  Relation table = open_own_table(PG_GETARG_OID(0), ShareRowExclusiveLock);
  const NamedColumn lower = column_named(table, PG_GETARG_NAME(1));
  const NamedColumn upper = column_named(table, PG_GETARG_NAME(2));
  const Definition definition{.table = relation_sql(RelationGetRelid(table)),
                              .our_schema = quote_identifier(get_namespace_name(our_schema)),
                              .fork_arguments = fork_arguments(lower, upper),
                              .lower = lower,
                              .upper = upper,
                              .value = PG_ARGISNULL(3)
                                           ? std::nullopt
                                           : std::optional(column_named(table, PG_GETARG_NAME(3))),
                              .hilbert = scheme.hilbert};
  check_value(scheme, definition.value);
  check_has_no_tree(table, our_schema);
  relation_close(table, NoLock);

  for (const RiOrder order : {kNB, kVNB, kNVB, kNBV, kCurveB, kNCurve}) {
    const bool for_both = (scheme.for_both_bounds & set_of(order)) != 0;
    if (for_both || (scheme.for_inner_nodes & set_of(order)) != 0) definition.create(order, false);
    if (for_both) definition.create(order, true);
  }
  PG_RETURN_VOID();
}

UBTREE_SQL_FUNCTION(ubtree_ri_drop_indexes) {
  Relation table = open_own_table(PG_GETARG_OID(0), AccessExclusiveLock);
  ContextAllocator allocator;
  Vector<RiIndex> indexes(allocator);
  find_ri_indexes(table, get_func_namespace(fcinfo->flinfo->fn_oid), indexes);
  if (indexes.empty()) no_ri_tree(table);
  relation_close(table, NoLock);

  for (const RiIndex& index : indexes) run(psprintf("DROP INDEX %s", relation_sql(index.oid)));
  PG_RETURN_VOID();
}

}  // namespace ubtree
