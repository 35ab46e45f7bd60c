// Overwrites bytes of a sound index. Whatever is then done to it ends with a report or a result.
#include <fuzzer/FuzzedDataProvider.h>

#include "unit/model_index.h"

namespace ubtree {
namespace {

constexpr Layout kLayout{2, 3};
constexpr Ordinal kSpread = 100000;

const ModelIndex& sound_index() {
  Random random(1);
  static const ModelIndex index(kLayout, random_points(random, kLayout, kSpread, 700));
  return index;
}

void damage(MemoryPager& pager, FuzzedDataProvider& input) {
  while (input.remaining_bytes() > 0) {
    MemoryPager::Body& body = pager.pages[input.ConsumeIntegral<uint8_t>() % pager.page_count()];
    // Most of what steers a reader is near the start of a page.
    const size_t end = input.ConsumeBool() ? kBodyBytes : 512;
    body[input.ConsumeIntegral<uint16_t>() % end] = std::byte{input.ConsumeIntegral<uint8_t>()};
  }
}

void use(ModelIndex& index, uint8_t operation, Random& random) {
  Arena arena;
  switch (operation % 4) {
    case 0:
      index.check();
      break;
    case 1:
      index.search(random_region(random, kLayout, kSpread, arena));
      break;
    case 2:
      for (const Point& point : random_points(random, kLayout, kSpread, 40)) index.insert(point);
      break;
    default:
      index.vacuum([](RowId row, const Point&) { return offset_of(row) > 10; });
  }
}

}  // namespace
}  // namespace ubtree

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ubtree;
  FuzzedDataProvider input(data, size);
  ModelIndex index(sound_index());
  const auto operation = input.ConsumeIntegral<uint8_t>();
  Random random(input.ConsumeIntegral<uint8_t>());
  damage(index.pager(), input);
  try {
    use(index, operation, random);
  } catch (const Corruption&) {
    return 0;
  }
  return 0;
}
