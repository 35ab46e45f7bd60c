// Overwrites bytes of a sound index. Whatever is then done to it ends with a report or a result.
#include <fuzzer/FuzzedDataProvider.h>

#include "tree/survey.h"
#include "unit/model_index.h"

namespace ubtree {
namespace {

constexpr Ordinal kSpread = 100000;

// Thin pages give the first generation of a BUB-Tree three levels. The second has a few full
// leaves. The index with strings has slabs too, for a full annex.
struct SoundIndex : ModelIndex {
  explicit SoundIndex(const Layout& layout, Random random = Random(1))
      : ModelIndex(layout, random_points(random, layout, kSpread, 500), Fill{10, 40}, false,
                   layout.strings > 0 ? CurveKind::kSlabs : CurveKind::kZ) {
    set_fill({});
    open_generation(random_points(random, layout, kSpread, 200));
    for (const Point& point : random_points(random, layout, kSpread, 200)) insert(point);
    if (height() < (layout.knows_gaps() ? 3 : 2)) throw std::logic_error("the tree is too short");
  }
};

const ModelIndex& sound_index(uint8_t which) {
  static const std::array kIndexes{SoundIndex({2, 8}), SoundIndex({8, 16, kBoxAndRun}),
                                   SoundIndex({3, 7, kBoxOnly, 3})};
  return kIndexes[which % kIndexes.size()];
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
  const Layout& layout = index.layout();
  Vector<PageSurvey> pages(arena);
  switch (operation % 8) {
    case 0:
      index.check();
      break;
    case 1:
      index.search(random_region(random, layout, kSpread, arena));
      break;
    case 2:
      for (const Point& point : random_points(random, layout, kSpread, 40)) index.insert(point);
      break;
    case 3:
      index.search_in_order(Region(layout.dimensions),
                            ColumnRanking(std::array{ColumnRanking::Term{
                                static_cast<unsigned>(random() % 2), random() % 2 == 0}}));
      break;
    case 4:
      index.search_in_stretches(random_region(random, layout, kSpread, arena));
      break;
    case 5:
      index.reorganize();
      break;
    case 6:
      index.for_each_tree([&](const Tree& tree) {
        survey(tree, pages);
        coverage(tree, {pages.data(), pages.size()});
      });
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
  ModelIndex index(sound_index(input.ConsumeIntegral<uint8_t>()));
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
