#include "esql/scope.h"

#include "schedule/typed_text.h"
#include "server/functions.h"
#include "server/relations.h"

namespace ubtree::esql {
namespace {

// The name in the catalog, by the rules of SQL.
char* folded(const language::Identifier& identifier) {
  char* name = server_string(identifier.text);
  if (!identifier.quoted) return downcase_truncate_identifier(name, strlen(name), false);
  truncate_identifier(name, strlen(name), false);
  return name;
}

bool is_same_name(const language::Identifier& a, const language::Identifier& b) {
  return strcmp(folded(a), folded(b)) == 0;
}

// Before it is locked, so that nobody holds up a table that they may not read.
void check_before_lock(const RangeVar* /*name*/, Oid relation, Oid /*previous*/, void* /*state*/) {
  if (OidIsValid(relation)) check_may_select(relation);
}

Column column_of(Oid relation, AttrNumber number, const char* name, const char* sql) {
  const Oid declared = get_atttype(relation, number);
  const Oid type = getBaseType(declared);
  return {name, sql, type, type != declared};
}

}  // namespace

const char* identifier_sql(const char* name) {
  const char* quoted = quote_identifier(name);
  return quoted[0] == '"' ? quoted : psprintf("\"%s\"", quoted);
}

const char* name_sql(const language::DottedName& name) {
  const char* sql = identifier_sql(folded(name.parts[0]));
  for (size_t i = 1; i < name.count; ++i) {
    sql = psprintf("%s.%s", sql, identifier_sql(folded(name.parts[i])));
  }
  return sql;
}

const char* string_sql(std::string_view utf8) { return quote_literal_cstr(server_string(utf8)); }

const char* number_sql(const language::Number& number) {
  return psprintf("%s%s", number.negative ? "-" : "", server_string(number.digits));
}

const char* float_sql(double value, Oid type) {
  return type == FLOAT4OID ? psprintf("pg_catalog.float4 '%s'",
                                      float_to_shortest_decimal(static_cast<float>(value)))
                           : psprintf("pg_catalog.float8 '%s'", double_to_shortest_decimal(value));
}

const char* operation_sql(const char* left, const char* symbol, const char* right,
                          const char* schema_sql) {
  return psprintf("%s OPERATOR(%s.%s) %s", left, schema_sql, symbol, right);
}

// format_type_be_qualified() would spell bpchar and bit so that they have a length of one.
const char* cast_sql(const char* value, Oid type) {
  HeapTuple row = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));
  if (!HeapTupleIsValid(row)) elog(ERROR, "cache lookup failed for type %u", type);
  const auto* form = reinterpret_cast<Form_pg_type>(GETSTRUCT(row));
  const char* name =
      quote_qualified_identifier(get_namespace_name(form->typnamespace), NameStr(form->typname));
  ReleaseSysCache(row);
  return psprintf("%s::%s", value, name);
}

void check_may_select(Oid relation) {
  const char* name = relation_name(relation);
  if (pg_class_aclcheck(relation, GetUserId(), ACL_SELECT) != ACLCHECK_OK &&
      pg_attribute_aclcheck_all(relation, GetUserId(), ACL_SELECT, ACLMASK_ANY) != ACLCHECK_OK) {
    aclcheck_error(ACLCHECK_NO_PRIV, get_relkind_objtype(get_rel_relkind(relation)), name);
  }
}

bool is_superusers_function(Oid schema, const char* name, Oid argument) {
  const Oid owner =
      GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_proowner, CStringGetDatum(name),
                      PointerGetDatum(buildoidvector(&argument, 1)), ObjectIdGetDatum(schema));
  return OidIsValid(owner) && superuser_arg(owner);
}

Oid Scope::relation(size_t table, bool missing_ok) {
  CHECK_FOR_INTERRUPTS();
  if (relations_ == nullptr) relations_ = static_cast<Oid*>(palloc0(tables_.size() * sizeof(Oid)));
  if (!OidIsValid(relations_[table])) {
    const language::DottedName& name = tables_[table];
    char* schema = name.count > 1 ? folded(name.parts[0]) : nullptr;
    const RangeVar* variable = makeRangeVar(schema, folded(name.parts[name.count - 1]), -1);
    relations_[table] = RangeVarGetRelidExtended(
        variable, AccessShareLock, missing_ok ? RVR_MISSING_OK : 0, check_before_lock, nullptr);
  }
  return relations_[table];
}

bool Scope::has_column(const language::Identifier& name) {
  const char* column = folded(name);
  for (size_t table = 0; table < tables_.size(); ++table) {
    if (get_attnum(relation(table), column) > 0) return true;
  }
  return false;
}

Column Scope::column(const char* name, const char* argument) {
  std::optional<Column> found;
  for (size_t table = 0; table < tables_.size(); ++table) {
    const AttrNumber number = get_attnum(relation(table), name);
    if (number <= 0) continue;
    if (found) {
      ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
              errmsg("column reference \"%s\" is ambiguous", name),
              errdetail("More than one table of the query has such a column."));
    }
    found = column_of(relation(table), number, name, identifier_sql(name));
  }
  if (!found) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN), errmsg("column \"%s\" does not exist", name),
            errhint("Name the right column in the argument \"%s\".", argument));
  }
  return *found;
}

Column Scope::column(const language::DottedName& name) {
  const char* column = folded(name.parts[name.count - 1]);
  Oid searched = InvalidOid;
  for (size_t table = 0; table < tables_.size(); ++table) {
    const language::DottedName& from = tables_[table];
    if (name.count > 1 && !is_same_name(name.parts[name.count - 2], from.parts[from.count - 1])) {
      continue;
    }
    const Oid candidate = relation(table, true);
    if (!OidIsValid(candidate)) continue;
    if (name.count > 2 &&
        get_rel_namespace(candidate) != LookupExplicitNamespace(folded(name.parts[0]), true)) {
      continue;
    }
    searched = candidate;
    const AttrNumber number = get_attnum(searched, column);
    if (number != InvalidAttrNumber) return column_of(searched, number, column, name_sql(name));
  }
  // SQL would take table.name for a call of name(table), and look for that on the search path.
  if (name.count > 1 && OidIsValid(searched)) {
    ereport(
        ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
        errmsg("column \"%s\" of relation \"%s\" does not exist", column, relation_name(searched)));
  }
  return {column, name_sql(name), InvalidOid, false};
}

const char* Extension::function_sql(const char* name) const {
  return psprintf("%s.%s", identifier_sql(get_namespace_name(schema_)), name);
}

bool Extension::is_updated() const {
  return OidIsValid(own_function(schema_, "esql_during_support", std::array<Oid, 1>{INTERNALOID}));
}

}  // namespace ubtree::esql
