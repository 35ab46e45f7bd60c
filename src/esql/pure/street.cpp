#include "esql/pure/street.h"

#include <algorithm>
#include <cmath>

#include "schedule/pure/scanner.h"

namespace ubtree::language {
namespace {

struct Respelling {
  std::string_view typed;
  std::string_view plain;
};

// Beyond what tidied() does. The last is a soft hyphen.
constexpr Respelling kRespellings[] = {{"\"", "'"},     {"`", "'"},      {"\u00b4", "'"},
                                       {"\u02b9", "'"}, {"\u02bb", "'"}, {"\u02bc", "'"},
                                       {"\u201b", "'"}, {"\u2032", "'"}, {"\uff07", "'"},
                                       {"--", "-"},     {"\u00ad", ""}};

bool needs_no_space(char byte) {
  return std::string_view("-.,'/&()").find(byte) != std::string_view::npos;
}

double distance(Vertex a, Vertex b) { return std::hypot(b.x - a.x, b.y - a.y); }

// Multiplies before it divides, so that round numbers give round results.
Vertex along(Vertex from, Vertex to, double way, double length) {
  if (way <= 0) return from;
  if (way >= length) return to;
  return {from.x + (to.x - from.x) * way / length, from.y + (to.y - from.y) * way / length};
}

}  // namespace

std::string_view street_key(std::string_view name, Allocator& allocator) {
  Vector<char> key(allocator);
  for (std::string_view rest = tidied(name, allocator); !rest.empty();) {
    const auto* known = std::ranges::find_if(
        kRespellings, [rest](const Respelling& each) { return rest.starts_with(each.typed); });
    const Respelling next =
        known == std::end(kRespellings) ? Respelling{rest.substr(0, 1), rest.substr(0, 1)} : *known;
    rest.remove_prefix(next.typed.size());
    for (const char byte : next.plain) {
      if (!key.empty() && byte == ' ' && needs_no_space(key.back())) continue;
      if (!key.empty() && key.back() == ' ' && needs_no_space(byte)) key.pop_back();
      key.push_back(byte >= 'a' && byte <= 'z' ? static_cast<char>(byte - 'a' + 'A') : byte);
    }
  }
  return {key.data(), key.size()};
}

void cut_stretch(const Block& block, double low, double high, Vector<Vertex>& stretch) {
  stretch.clear();
  const double least = std::min(block.first_number, block.last_number);
  const double greatest = std::max(block.first_number, block.last_number);
  if (high < least || low > greatest) return;

  const std::span<const Vertex> line = block.line;
  double total = 0;
  for (size_t i = 1; i < line.size(); ++i) total += distance(line[i - 1], line[i]);

  const auto way_to = [&](double number) {
    const double passed = std::abs(std::clamp(number, least, greatest) - block.first_number);
    return passed == greatest - least ? total
                                      : std::min(total, total * passed / (greatest - least));
  };
  const double start = least == greatest ? 0 : std::min(way_to(low), way_to(high));
  const double end = std::max(way_to(low), way_to(high));

  double way = 0;
  for (size_t i = 1; i < line.size(); ++i) {
    const double length = distance(line[i - 1], line[i]);
    const double next_way = way + length;
    if (next_way >= start) {
      if (stretch.empty()) stretch.push_back(along(line[i - 1], line[i], start - way, length));
      const Vertex reached =
          end >= next_way ? line[i] : along(line[i - 1], line[i], end - way, length);
      if (reached != stretch.back()) stretch.push_back(reached);
      if (next_way >= end) break;
    }
    way = next_way;
  }
  while (stretch.size() < 2) stretch.push_back(stretch.empty() ? line[0] : stretch[0]);
}

}  // namespace ubtree::language
