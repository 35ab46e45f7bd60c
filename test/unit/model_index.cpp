#include "unit/model_index.h"

#include <queue>

#include "space/learn.h"
#include "tree/checker.h"
#include "tree/cursor.h"
#include "tree/loader.h"

namespace ubtree {
namespace {

// Written without the region's own tests, which are what is being tried.
bool holds(const Region& region, const Point& point) {
  for (unsigned d = 0; d < region.dimensions(); ++d) {
    const Span& span = region.box()[d];
    const std::pair place(point[d].ordinal(), point[d].mark());
    if ((span.marks & mark_set(place.second)) == 0) return false;
    if (has_ordinal(place.second) && (place < span.start() || place > span.end())) return false;
    const RangeList list = region.list(d);
    const auto has_it = [&](const OrdinalRange& range) { return range.holds(place.first); };
    if (!list.empty() && std::none_of(list.begin(), list.end(), has_it)) return false;
  }
  return true;
}

// With strings, the first of them places the last dimension, which the model then knows nothing of.
unsigned modelled_dimensions(const Layout& layout) {
  return layout.dimensions - (layout.strings > 0 ? 1 : 0);
}

Frame frame_for(const Layout& layout) {
  Frame frame{layout.dimensions};
  frame.string_limit = static_cast<uint16_t>(string_limit(layout));
  if (layout.strings > 0) {
    frame.axes[layout.dimensions - 1].string_slot = static_cast<uint8_t>(layout.first_string());
  }
  return frame;
}

bool is_entry_of(const Layout& layout, const Point& point, const Entry& entry) {
  for (unsigned s = 0; s < layout.slots; ++s) {
    const Coordinate& slot = entry.slots()[s];
    const bool is_string =
        s >= layout.first_string() && has_ordinal(slot.mark()) && has_ordinal(point[s].mark());
    if (s >= modelled_dimensions(layout) && s < layout.dimensions) continue;
    if (is_string ? string_of(slot) != string_of(point[s]) : slot != point[s]) return false;
  }
  return true;
}

Rows sorted(Rows rows) {
  std::sort(rows.begin(), rows.end());
  return rows;
}

Rows rows_of(const EntryArray& entries) {
  Rows rows;
  for (size_t i = 0; i < entries.size(); ++i) rows.push_back(entries[i].key.row);
  return sorted(rows);
}

void read_leaves(Cursor& cursor, EntryArray& entries) {
  while (const LockedPage leaf = cursor.next()) {
    cursor.tree().read(leaf, cursor.selection(), entries);
    cursor.tree().pager().unlock(leaf);
  }
}

}  // namespace

ModelIndex::ModelIndex(const Layout& layout, const std::vector<Point>& points, const Fill& fill,
                       bool twins, CurveKind curve)
    : forest_(pager_, layout), fill_(fill) {
  Frame frame = frame_for(layout);
  frame.curve = curve;
  frame.axes[1].twin = twins ? 1 : 0;
  Arena arena;
  EntryArray entries(layout.all_slots(), arena);
  Sample sample(frame.used_slots(), 1024, arena);
  for (const Point& point : points) {
    fill_entry(point, entries.append());
    model_[entries[entries.size() - 1].key.row] = point;
    sample.add(point.data());
  }
  const Map map = learn_map(sample, frame, arena, points.size() / 10);
  const Grid grid(map);
  for (size_t i = 0; i < entries.size(); ++i) grid.place(entries[i]);
  KeyOrder order(arena);
  order.sort(entries, &pager_);
  Loader loader(forest_, grid, fill, arena);
  for (size_t rank = 0; rank < entries.size(); ++rank) loader.add(entries[order[rank]]);
  loader.finish();
}

ModelIndex::ModelIndex(const ModelIndex& other)
    : forest_(pager_, other.layout()),
      fill_(other.fill_),
      model_(other.model_),
      graveyard_(other.graveyard_),
      rows_made_(other.rows_made_) {
  pager_.pages = other.pager_.pages;
}

void ModelIndex::fill_entry(const Point& point, Entry& entry) {
  const uint32_t number = rows_made_++;
  entry.key.row = row_id(number / 100, static_cast<uint16_t>(number % 100 + 1));
  std::copy(point.begin(), point.end(), entry.slots());
}

void ModelIndex::for_each_tree(const std::function<void(const Tree&)>& use) {
  const Meta meta = forest_.read_meta();
  for (const Generation& generation : meta.live()) {
    Map map;
    if (forest_.read_map(generation, map)) use(Tree(forest_, generation, map));
  }
}

// An insert that runs between the steps of another is another backend's, with its own inserter.
RowId ModelIndex::insert(const Point& point) {
  if (idle_inserters_.empty()) idle_inserters_.push_back(arena_.make<Inserter>(layout(), arena_));
  Inserter* inserter = idle_inserters_.back();
  idle_inserters_.pop_back();
  Inserter::Trail trail = trail_;
  Inserter::Upkeep upkeep{graveyard_.rows.empty() ? nullptr : &graveyard_};

  Arena arena;
  EntryArray entries(layout().all_slots(), arena);
  fill_entry(point, entries.append());
  for (auto outcome = Inserter::Outcome::kRetired; outcome == Inserter::Outcome::kRetired;) {
    const Meta meta = forest_.read_meta();
    const Generation& newest = meta.newest();
    Map map;
    if (!forest_.read_map(newest, map)) continue;
    outcome = inserter->insert(Tree(forest_, newest, map, meta.territory_of(newest)), entries[0],
                               fill_, trail, upkeep);
  }
  idle_inserters_.push_back(inserter);
  trail_ = trail;
  model_[entries[0].key.row] = point;
  return entries[0].key.row;
}

void ModelIndex::vacuum(const std::function<bool(RowId, const Point&)>& dead) {
  struct Listed final : DeadRows {
    bool is_dead(RowId row) override { return rows.contains(row); }
    std::set<RowId> rows;
  } listed;
  listed.rows = graveyard_.rows;
  std::erase_if(model_, [&](const auto& row) {
    return dead(row.first, row.second) && listed.rows.insert(row.first).second;
  });
  Arena arena;
  Sweeper sweeper(layout(), fill_, arena);
  for_each_tree([&](const Tree& tree) { sweeper.vacuum(tree, listed); });
  forest_.update_meta([&](Meta& meta) {
    sweeper.census().record(meta);
    return true;
  });
  recycle_free_pages(pager_);
}

void ModelIndex::kill(const std::function<bool(RowId, const Point&)>& dead) {
  std::erase_if(model_, [&](const auto& row) {
    return dead(row.first, row.second) && graveyard_.rows.insert(row.first).second;
  });
}

void ModelIndex::prune(const Region& region) {
  Arena arena;
  Cursor cursor(layout(), arena);
  Pruner pruner(layout(), arena);
  EntryArray entries(layout().all_slots(), arena);
  for_each_tree([&](const Tree& tree) {
    cursor.reset();
    cursor.add(tree, region);
    while (const LockedPage seen = cursor.next()) {
      entries.clear();
      tree.read(seen, cursor.selection(), entries);
      pager_.unlock(seen);
      const LockedPage leaf = tree.try_page(seen.number, std::nullopt, 0, Access::kExclusiveIfFree);
      if (leaf) pruner.prune(tree, leaf, rows_of(entries), region, graveyard_);
    }
  });
}

void ModelIndex::open_generation(const std::vector<Point>& points) {
  Arena arena;
  Sample sample(frame_for(layout()).used_slots(), points.size(), arena);
  for (const Point& point : points) sample.add(point.data());
  forest_.open_generation(forest_.read_meta().newest().number,
                          learn_map(sample, frame_for(layout()), arena), 1);
}

Sweeper::Work ModelIndex::reorganize() {
  Arena arena;
  Sweeper sweeper(layout(), fill_, arena);
  for_each_tree([&](const Tree& tree) { sweeper.reorganize(tree); });
  return sweeper.work();
}

Rows ModelIndex::search(const Region& region) {
  Arena arena;
  Cursor cursor(layout(), arena);
  EntryArray entries(layout().all_slots(), arena);
  for_each_tree([&](const Tree& tree) {
    cursor.reset();
    cursor.add(tree, region);
    read_leaves(cursor, entries);
  });
  return rows_of(entries);
}

Rows ModelIndex::search_in_stretches(const Region& region) {
  Arena arena;
  Cursor cursor(layout(), arena);
  EntryArray entries(layout().all_slots(), arena);
  for_each_tree([&](const Tree& tree) {
    for (KeyRange keys{kFirstKey, kFirstKey}; keys.high != kEndKey;) {
      keys = {keys.high, end_of_stretch(tree, region, keys.high)};
      cursor.reset();
      cursor.add(tree, region, keys);
      read_leaves(cursor, entries);
    }
  });
  return rows_of(entries);
}

Rows ModelIndex::search_in_order(const Region& region, const Ranking& ranking) {
  Arena arena;
  Cursor cursor(layout(), arena);
  cursor.reset(&ranking);
  std::deque<Map> maps;
  std::deque<Tree> trees;
  for_each_tree([&](const Tree& tree) {
    const Map& map = maps.emplace_back(tree.grid().map());
    cursor.add(trees.emplace_back(forest_, tree.generation(), map), region);
  });

  using Waiting = std::pair<Rank, RowId>;
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> queue;
  EntryArray entries(layout().all_slots(), arena);
  for (Rows rows;;) {
    const LockedPage leaf = queue.empty() ? cursor.next() : cursor.next(queue.top().first);
    if (leaf) {
      entries.clear();
      cursor.tree().read(leaf, cursor.selection(), entries);
      pager_.unlock(leaf);
      for (size_t i = 0; i < entries.size(); ++i) {
        queue.emplace(ranking.rank(entries[i].slots() + ranking.first()), entries[i].key.row);
      }
    } else if (queue.empty()) {
      return rows;
    } else {
      rows.push_back(queue.top().second);
      queue.pop();
    }
  }
}

Rows ModelIndex::search_model(const Region& region) const {
  Rows rows;
  for (const auto& [row, point] : model_) {
    if (holds(region, point)) rows.push_back(row);
  }
  return rows;
}

Rows ModelIndex::check() {
  struct Lister final : EntryVisitor {
    void visit(PageNumber leaf, const Entry& entry) override {
      const auto known = model->find(entry.key.row);
      if (known != model->end() && !is_entry_of(layout, known->second, entry)) {
        throw Corruption(leaf, "An entry differs from its row.");
      }
      rows.push_back(entry.key.row);
    }
    const std::map<RowId, Point>* model = nullptr;
    Layout layout{};
    Rows rows;
  } lister;
  lister.layout = layout();
  lister.model = &model_;
  Arena arena;
  Checker(forest_, arena).check(lister);
  return sorted(lister.rows);
}

unsigned ModelIndex::height() {
  const Meta meta = forest_.read_meta();
  unsigned height = 0;
  for (const Generation& generation : meta.live()) {
    height = std::max(height, head_of(pager_.pages[generation.root].data()).level + 1U);
  }
  return height;
}

Coordinate random_coordinate(Random& random, Ordinal spread) {
  if (random() % 50 != 0) return Coordinate(random() % spread);
  const auto mark = static_cast<Mark>(random() % kMarkCount);
  if (!has_ordinal(mark)) return Coordinate(mark);
  const std::array<Ordinal, 4> ordinals{0, kLastOrdinal, random(), random() % spread};
  return Coordinate(ordinals[random() % ordinals.size()], mark);
}

std::string random_string(Random& random, Ordinal spread) {
  std::string string = random() % 40 == 0 ? "" : "https://example.org/";
  string += std::to_string(random() % spread);
  if (random() % 30 == 0) string.append(random() % 700, static_cast<char>(random()));
  return random() % 100 == 0 ? "" : string;
}

Point random_point(Random& random, const Layout& layout, Ordinal spread) {
  static Arena arena;
  static StringStore strings(arena);
  Point point;
  for (unsigned s = 0; s < layout.first_string(); ++s) {
    point.push_back(random_coordinate(random, spread));
  }
  for (unsigned s = 0; s < layout.strings; ++s) {
    const std::string string = random_string(random, s % 2 == 0 ? spread : 3);
    point.push_back(random() % 50 == 0
                        ? Coordinate(Mark::kNull)
                        : strings.add(CutString(string, string_limit(layout)).view()));
  }
  return point;
}

std::vector<Point> random_points(Random& random, const Layout& layout, Ordinal spread,
                                 size_t count) {
  std::vector<Point> points(count);
  for (Point& point : points) point = random_point(random, layout, spread);
  return points;
}

Region random_region(Random& random, const Layout& layout, Ordinal spread, Allocator& allocator) {
  Region region(layout.dimensions);
  const auto any_mark = [&] { return static_cast<Mark>(1 + random() % 3); };
  for (uint64_t conditions = 1 + random() % 3; conditions > 0; --conditions) {
    const auto d = static_cast<unsigned>(random() % modelled_dimensions(layout));
    const Ordinal a = random_coordinate(random, spread).ordinal();
    const Ordinal b = random_coordinate(random, spread).ordinal();
    if (random() % 4 != 0) {
      const auto marks = static_cast<MarkSet>(random() % 2 == 0 ? kOrdinalMarks : random() % 128);
      region.narrow(d, Span{std::min(a, b), std::max(a, b), marks, any_mark(), any_mark()});
      continue;
    }
    Vector<OrdinalRange> ranges(allocator);
    for (uint64_t n = random() % 60; n > 0; --n) {
      const Ordinal low = random() % spread;
      ranges.push_back({low, low + random() % (spread / 100 + 1)});
    }
    region.narrow(d, ranges, allocator);
  }
  return region;
}

}  // namespace ubtree
