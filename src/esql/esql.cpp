// esql(query, x, y, at, streets), which writes SQL, and esql_run(), which also runs it.
#include "esql/conditions.h"
#include "server/context_allocator.h"
#include "server/results.h"

namespace ubtree::esql {
namespace {

using language::Comparison;
using language::Output;
using language::Select;

enum Argument { kQuery, kX, kY, kAt, kStreets };

// For a query without FROM. The default names of the columns are those of this table too.
constexpr language::DottedName kDefaultTable{{{{"vpddb"}}}, 1};

void write_select_from(const Select& select, Scope& scope, StringInfo sql) {
  if (select.outputs.empty()) appendStringInfoString(sql, "SELECT *");
  const char* separator = "SELECT ";
  for (const Output& output : select.outputs) {
    appendStringInfo(sql, "%s%s", std::exchange(separator, ", "), output_sql(output, scope));
  }
  separator = "\nFROM ";
  for (const language::DottedName& table : select.tables) {
    appendStringInfo(sql, "%s%s", std::exchange(separator, ", "), name_sql(table));
  }
}

// ESQL has no GROUP BY: the plain columns beside an aggregate make the groups.
void write_groups(const Select& select, StringInfo sql) {
  const auto is_plain = [](const Output& output) { return output.aggregate.empty(); };
  if (std::ranges::all_of(select.outputs, is_plain)) return;
  const char* separator = "\nGROUP BY ";
  for (size_t i = 0; i < select.outputs.size(); ++i) {
    if (!is_plain(select.outputs[i])) continue;
    appendStringInfo(sql, "%s%zu", std::exchange(separator, ", "), i + 1);
  }
}

const char* conditions_sql(const Vector<Comparison>& conditions, Scope& scope) {
  constexpr const char* kLinks[] = {"", " AND ", " OR "};
  StringInfoData sql;
  initStringInfo(&sql);
  for (const Comparison& comparison : conditions) {
    CHECK_FOR_INTERRUPTS();
    appendStringInfoString(&sql, kLinks[comparison.link]);
    for (unsigned i = 0; i < comparison.opens; ++i) appendStringInfoChar(&sql, '(');
    appendStringInfoString(&sql, comparison_sql(comparison, scope));
    for (unsigned i = 0; i < comparison.closes; ++i) appendStringInfoChar(&sql, ')');
  }
  return conditions.size() == 1 ? sql.data : psprintf("(%s)", sql.data);
}

Oid streets_of(FunctionCallInfo fcinfo) {
  return PG_ARGISNULL(kStreets) ? InvalidOid : PG_GETARG_OID(kStreets);
}

// Returns false if the result is null: the functions are strict in all arguments but `streets`.
bool check_arguments(FunctionCallInfo fcinfo) {
  if (OidIsValid(streets_of(fcinfo))) check_may_select(streets_of(fcinfo));
  return !(PG_ARGISNULL(kQuery) || PG_ARGISNULL(kX) || PG_ARGISNULL(kY) || PG_ARGISNULL(kAt));
}

// The command counter moves on only past a command that wrote. In parallel mode none can.
CommandId next_command() {
  if (!IsInParallelMode()) CommandCounterIncrement();
  return GetCurrentCommandId(false);
}

// SPI's read_only would still let a volatile function in a view or a policy write. A read-only
// transaction stops most of that. What it allows, as in temporary tables and large objects, is
// undone by the error here. After any error, the abort of the transaction or subtransaction
// restores the flag.
template <typename Work>
void without_writing(Work work) {
  const CommandId command = next_command();
  const bool was_read_only = std::exchange(XactReadOnly, true);
  work();
  if (next_command() != command) {
    ereport(ERROR, errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
            errmsg("cannot write during an ESQL query"),
            errdetail("A function that one of its views or tables calls has tried to."));
  }
  XactReadOnly = was_read_only;
}

const char* translation(FunctionCallInfo fcinfo) {
  ContextAllocator allocator;
  const TypedText query(PG_GETARG_DATUM(kQuery), "ESQL query");
  Select select(allocator);
  if (const auto error = language::parse_query(query.utf8(), allocator, select)) {
    query.report(*error, ERRCODE_SYNTAX_ERROR);
  }
  if (select.tables.empty()) select.tables.push_back(kDefaultTable);

  Scope scope({select.tables.data(), select.tables.size()});
  const auto column = [&](Argument argument, const char* argument_name) {
    return scope.column(NameStr(*PG_GETARG_NAME(argument)), argument_name);
  };
  StringInfo sql = makeStringInfo();
  write_select_from(select, scope, sql);
  const Extension extension(get_func_namespace(fcinfo->flinfo->fn_oid));
  WhereClause where(sql);
  if (select.area.shape != language::Area::kEverywhere) {
    const Column x = column(kX, "x");
    const Column y = column(kY, "y");
    add_area(select.area, x, y, streets_of(fcinfo), extension, where);
  }
  if (!select.conditions.empty()) where.add(conditions_sql(select.conditions, scope));
  if (!select.times.start.empty() || !select.times.schedule.empty()) {
    add_times(select.times, query, column(kAt, "at"), extension, where);
  }
  write_groups(select, sql);
  return sql->data;
}

// An object keeps one value for each key, so a repeated name gets its column's number: min, min_2.
const char* distinct_keys_sql(TupleDesc columns) {
  const int count = columns->natts;
  const auto** keys = static_cast<const char**>(palloc(count * sizeof(char*)));
  for (int i = 0; i < count; ++i) keys[i] = NameStr(TupleDescAttr(columns, i)->attname);
  const auto is_among = [keys](int first_keys, std::string_view key) {
    return std::find(keys, keys + first_keys, key) != keys + first_keys;
  };

  StringInfo sql = makeStringInfo();
  for (int i = 0; i < count; ++i) {
    const char* key = keys[i];
    if (is_among(i, key)) {
      const int kept = pg_mbcliplen(key, strlen(key), NAMEDATALEN - sizeof "_9999");
      for (int number = i + 1; is_among(count, key); ++number) {
        CHECK_FOR_INTERRUPTS();
        key = psprintf("%.*s_%d", kept, keys[i], number);
      }
      keys[i] = key;
    }
    appendStringInfo(sql, "%s%s", i == 0 ? "(" : ", ", identifier_sql(key));
  }
  if (count > 0) appendStringInfoChar(sql, ')');
  return sql->data;
}

TupleDesc columns_of(const char* sql) {
  SPIPlanPtr plan = SPI_prepare(sql, 0, nullptr);
  if (plan == nullptr) elog(ERROR, "SPI_prepare failed: %s", SPI_result_code_string(SPI_result));
  return static_cast<CachedPlanSource*>(linitial(SPI_plan_get_plan_sources(plan)))->resultDesc;
}

void run(FunctionCallInfo fcinfo, const ResultSet& result) {
  if (SPI_connect() != SPI_OK_CONNECT) elog(ERROR, "SPI_connect failed");
  const char* sql = translation(fcinfo);
  const char* as_objects = psprintf("SELECT pg_catalog.to_jsonb(result.*) FROM (%s) AS result %s",
                                    sql, distinct_keys_sql(columns_of(sql)));

  SPIExecuteOptions options{};
  options.read_only = true;
  options.dest = CreateDestReceiver(DestTuplestore);
  SetTuplestoreDestReceiverParams(options.dest, result.store(), CurrentMemoryContext, false,
                                  nullptr, nullptr);
  const int status = SPI_execute_extended(as_objects, &options);
  if (status < 0) elog(ERROR, "SPI_execute_extended failed: %s", SPI_result_code_string(status));
  SPI_finish();
}

}  // namespace
}  // namespace ubtree::esql

UBTREE_SQL_FUNCTION(ubtree_esql) {
  if (!ubtree::esql::check_arguments(fcinfo)) PG_RETURN_NULL();
  const char* sql = nullptr;
  ubtree::esql::without_writing([&] { sql = ubtree::esql::translation(fcinfo); });
  PG_RETURN_TEXT_P(cstring_to_text(sql));
}

UBTREE_SQL_FUNCTION(ubtree_esql_run) {
  const ubtree::ResultSet result(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
  if (ubtree::esql::check_arguments(fcinfo)) {
    ubtree::esql::without_writing([&] { ubtree::esql::run(fcinfo, result); });
  }
  PG_RETURN_VOID();
}
