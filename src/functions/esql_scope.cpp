#include "functions/esql_scope.h"

#include "functions/typed_text.h"

namespace ubtree::esql {
namespace {

// The name in the catalog, by the rules of SQL.
char* folded(const language::Identifier& identifier) {
  char* name = server_string(identifier.text);
  if (!identifier.quoted) return downcase_truncate_identifier(name, strlen(name), false);
  truncate_identifier(name, strlen(name), false);
  return name;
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

Oid Scope::relation(size_t table) {
  CHECK_FOR_INTERRUPTS();
  if (relations_ == nullptr) relations_ = static_cast<Oid*>(palloc0(tables_.size() * sizeof(Oid)));
  if (!OidIsValid(relations_[table])) {
    const language::DottedName& name = tables_[table];
    char* schema = name.count > 1 ? folded(name.parts[0]) : nullptr;
    const RangeVar* variable = makeRangeVar(schema, folded(name.parts[name.count - 1]), -1);
    relations_[table] = RangeVarGetRelid(variable, AccessShareLock, false);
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
    const Oid declared = get_atttype(relation(table), number);
    const Oid type = getBaseType(declared);
    found = {name, identifier_sql(name), name_sql(tables_[table]), type, type != declared};
  }
  if (!found) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN), errmsg("column \"%s\" does not exist", name),
            errhint("Name the right column in the argument \"%s\".", argument));
  }
  return *found;
}

}  // namespace ubtree::esql
