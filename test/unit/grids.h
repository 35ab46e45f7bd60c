// Cells and boxes for the tests of curves.
#pragma once

#include <algorithm>
#include <random>
#include <vector>

#include "base/interrupts.h"
#include "curve/address.h"

namespace ubtree {

using Widths = std::vector<uint8_t>;

struct NoInterrupts final : Interrupts {
  void check_interrupts() override {}
};

inline bool holds(const CellBox& box, const Cells& cells) {
  for (const Cell *low = box.low.data(), *high = box.high.data(); const Cell cell : cells) {
    if (cell < *low++ || cell > *high++) return false;
  }
  return true;
}

inline std::vector<CellBox> all_boxes(const Widths& widths) {
  std::vector<CellBox> boxes(1);
  for (size_t d = 0; d < widths.size(); ++d) {
    std::vector<CellBox> longer;
    for (CellBox box : boxes) {
      for (box.low[d] = 0; box.low[d] >> widths[d] == 0; ++box.low[d]) {
        for (box.high[d] = box.low[d]; box.high[d] >> widths[d] == 0; ++box.high[d]) {
          longer.push_back(box);
        }
      }
    }
    boxes = longer;
  }
  return boxes;
}

inline Cells random_cells(const Widths& widths, std::mt19937_64& random) {
  Cells cells{};
  for (size_t d = 0; d < widths.size(); ++d) cells[d] = random() & low_bits(widths[d]);
  return cells;
}

inline CellBox random_box(const Widths& widths, std::mt19937_64& random) {
  CellBox box{random_cells(widths, random), random_cells(widths, random)};
  for (size_t d = 0; d < widths.size(); ++d) {
    if (box.low[d] > box.high[d]) std::swap(box.low[d], box.high[d]);
  }
  return box;
}

}  // namespace ubtree
