// A libpq client that speaks the binary protocol, as drivers do. The environment names the server.
//
//   client prepared METHOD   runs prepared statements until they have a generic plan, and beyond
//   client copy              sends values of the extension's types by COPY, and reads them back
#include <libpq-fe.h>

#include <bit>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>
#include <vector>

namespace {

void require(bool holds, const std::string& otherwise) {
  if (holds) return;
  std::fprintf(stderr, "%s\n", otherwise.c_str());
  std::exit(EXIT_FAILURE);
}

// Values in their binary forms.

using Bytes = std::string;

Bytes big_endian(uint64_t value, int size) {
  Bytes bytes;
  while (size-- > 0) bytes += static_cast<char>(value >> 8 * size);
  return bytes;
}

Bytes int2(int value) { return big_endian(value, 2); }
Bytes int4(int64_t value) { return big_endian(value, 4); }
Bytes int8(int64_t value) { return big_endian(value, 8); }
Bytes float8(double value) { return big_endian(std::bit_cast<uint64_t>(value), 8); }
Bytes with_length(const Bytes& value) { return int4(std::ssize(value)) + value; }
Bytes seconds_after_2000(int64_t seconds) { return int8(seconds * 1'000'000); }

Bytes int4range(int lower, int upper) {
  const Bytes includes_lower = "\2";
  return includes_lower + with_length(int4(lower)) + with_length(int4(upper));
}

// Each of the extension's types starts with the version of its form.
Bytes versioned(const Bytes& fields) { return "\1" + fields; }

Bytes half_open_period(int64_t first, int64_t last) {
  return seconds_after_2000(first) + '\0' + seconds_after_2000(last) + '\1';
}

using Result = std::unique_ptr<PGresult, decltype(&PQclear)>;

class Session {
 public:
  Session() : connection_(PQconnectdb(""), PQfinish) {
    require(PQstatus(get()) == CONNECTION_OK, PQerrorMessage(get()));
  }

  PGconn* get() const { return connection_.get(); }

  // All fields of the result, each followed by a newline.
  std::string fields_of(PGresult* raw, ExecStatusType expected = PGRES_TUPLES_OK) const {
    const Result result(raw, PQclear);
    require(PQresultStatus(raw) == expected, PQerrorMessage(get()));
    std::string fields;
    for (int row = 0; row < PQntuples(raw); ++row) {
      for (int column = 0; column < PQnfields(raw); ++column) {
        fields.append(PQgetvalue(raw, row, column), PQgetlength(raw, row, column)) += '\n';
      }
    }
    return fields;
  }

  std::string query(const std::string& sql) const { return fields_of(PQexec(get(), sql.c_str())); }

  void run(const std::string& sql, ExecStatusType expected = PGRES_COMMAND_OK) const {
    fields_of(PQexec(get(), sql.c_str()), expected);
  }

  void prepare(const std::string& name, const std::string& sql) const {
    fields_of(PQprepare(get(), name.c_str(), sql.c_str(), 0, nullptr), PGRES_COMMAND_OK);
  }

  // An empty argument is sent as NULL.
  std::string execute(const std::string& name, const std::vector<Bytes>& arguments) const {
    constexpr int kBinary = 1;
    std::vector<const char*> values;
    std::vector<int> lengths;
    for (const Bytes& argument : arguments) {
      values.push_back(argument.empty() ? nullptr : argument.data());
      lengths.push_back(static_cast<int>(argument.size()));
    }
    const std::vector<int> formats(arguments.size(), kBinary);
    return fields_of(PQexecPrepared(get(), name.c_str(), static_cast<int>(values.size()),
                                    values.data(), lengths.data(), formats.data(), kBinary));
  }

 private:
  std::unique_ptr<PGconn, decltype(&PQfinish)> connection_;
};

struct Statement {
  std::string name;
  std::string condition;
  std::vector<Bytes> (*arguments)(int round);
};

// The server plans a statement for its arguments five times, and may then keep a generic plan.
void run_past_the_switch(const Session& indexed, const Session& sequential,
                         const std::string& table, const Statement& statement) {
  constexpr int kRounds = 12;
  const std::string& name = statement.name;
  const std::string sql = "SELECT a, b, m FROM " + table + " WHERE " + statement.condition;
  for (const Session* session : {&indexed, &sequential}) {
    session->prepare(name, sql + " ORDER BY id");
  }
  const std::string scans = "SELECT pg_stat_get_xact_numscans('" + table + "_idx'::regclass)";
  for (int round = 0; round < kRounds; ++round) {
    std::vector<Bytes> arguments = statement.arguments(round);
    const bool with_null = round == kRounds - 2;
    if (with_null) arguments.front().clear();

    const std::string place = name + ", round " + std::to_string(round);
    const std::string scans_before = indexed.query(scans);
    const std::string rows = indexed.execute(name, arguments);
    require(rows == sequential.execute(name, arguments), place + ": wrong rows");
    require(rows.empty() == with_null, place + (with_null ? ": rows for NULL" : ": no rows"));
    require(with_null || indexed.query(scans) != scans_before, place + ": the index was not used");
  }
  const std::string plans = indexed.query(
      "SELECT custom_plans, generic_plans FROM pg_prepared_statements WHERE name = '" + name + "'");
  require(plans == "5\n7\n", name + ": custom and generic plans are\n" + plans);
}

void prepared(const std::string& method) {
  const Session indexed;
  const Session sequential;
  const std::string table = "t_" + method;
  indexed.run("CREATE TABLE " + table + R"( AS
      SELECT i AS id, i * 7919 % 1000 AS a, (i * 31 % 997)::float8 AS b, int4range(i, i + 9) AS r,
             moving_value(i, i % 3, '2000-01-01 00:00+00') AS m
      FROM generate_series(1, 10000) AS i)");
  indexed.run("CREATE INDEX " + table + "_idx ON " + table + " USING " + method + " (a, b, r, m)");
  indexed.run("ANALYZE " + table);
  sequential.run("SET enable_indexscan = off; SET enable_bitmapscan = off");

  // The counts of scans are reset between transactions.
  indexed.run("BEGIN; SET enable_seqscan = off");
  const Statement statements[] = {
      {"box", "a BETWEEN $1::int8 AND $2::int2 AND b < $3",
       [](int n) {
         return std::vector{int8(n * 50), int2(n * 50 + 30), float8(400.5)};
       }},
      {"range", "r && $1 AND a <@ $2::int4range",
       [](int n) {
         return std::vector{int4range(n * 500, n * 500 + 300), int4range(0, 500)};
       }},
      {"function", "reaches(m, $1, $2, $3::timestamptz)",
       [](int n) {
         return std::vector{float8(n * 99), float8(n * 99 + 150), seconds_after_2000(n)};
       }},
      {"operator", "m && $1", [](int n) {
         return std::vector{
             versioned(float8(n * 99) + float8(n * 99 + 150) + half_open_period(0, n + 1))};
       }}};
  for (const Statement& statement : statements) {
    run_past_the_switch(indexed, sequential, table, statement);
  }
}

void copy() {
  const Session session;
  session.run(R"(SET timezone = 'UTC';
      CREATE TABLE copied (m moving_value, mq moving_value_query, t trajectory, tq trajectory_query))");

  // The last trajectory is stored out of line.
  Bytes stream = Bytes("PGCOPY\n\377\r\n") + '\0' + int4(0) + int4(0);
  for (const int samples : {2, 1, 5000}) {
    Bytes route = int4(samples);
    for (int i = 0; i < samples; ++i) route += seconds_after_2000(i) + float8(i / 4.0) + float8(-i);
    const Bytes window = float8(-1) + float8(samples) + half_open_period(0, 60);
    stream += int2(4);
    stream += with_length(versioned(float8(samples) + float8(0.1) + seconds_after_2000(30)));
    stream += with_length(versioned(window));
    stream += with_length(versioned(route));
    stream += with_length(versioned(float8(3) + float8(4) + window));
  }
  stream += int2(-1);

  session.run("COPY copied FROM STDIN (FORMAT binary)", PGRES_COPY_IN);
  require(PQputCopyData(session.get(), stream.data(), static_cast<int>(stream.size())) == 1 &&
              PQputCopyEnd(session.get(), nullptr) == 1,
          PQerrorMessage(session.get()));
  session.fields_of(PQgetResult(session.get()), PGRES_COMMAND_OK);

  session.run("COPY copied TO STDOUT (FORMAT binary)", PGRES_COPY_OUT);
  Bytes returned;
  char* row = nullptr;
  for (int size = 0; (size = PQgetCopyData(session.get(), &row, 0)) > 0; PQfreemem(row)) {
    returned.append(row, size);
  }
  session.fields_of(PQgetResult(session.get()), PGRES_COMMAND_OK);
  require(returned == stream, "COPY returns other bytes than it was sent");

  std::fputs(session.query("SELECT * FROM copied WHERE sample_count(t) = 2").c_str(), stdout);
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() == 2 && words[0] == "prepared") {
    prepared(words[1]);
  } else {
    require(words.size() == 1 && words[0] == "copy", "usage: client prepared METHOD | client copy");
    copy();
  }
}
