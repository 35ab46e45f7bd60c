// Numbers and times within the text forms of the types.
#pragma once

#include "server/server.h"

#include "motion/pure/notation.h"
#include "types/literal_text.h"

namespace ubtree::motion {

// The error of a range whose bounds are in the wrong order.
[[noreturn]] void report_reversed_period();

// Accepts all that float8 and timestamptz do.
class ServerLiterals final : public Literals {
 public:
  ServerLiterals(const char* type, const char* input) : type_(type), input_(input) {}

  double number(std::string_view text) override;
  Time time(std::string_view text) override;
  [[noreturn]] void expected(const char* what, size_t offset) override;
  [[noreturn]] void reversed() override { report_reversed_period(); }

 private:
  const char* type_;
  const char* input_;
};

// Two numbers and a comma, in brackets.
void append_pair(StringInfo text, char open, double first, double second, char close);

}  // namespace ubtree::motion
