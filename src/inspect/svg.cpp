// ubtree_svg(index, x, y): the regions of the pages over a sample of the entries.
#include "inspect/dimension.h"
#include "inspect/index_argument.h"
#include "inspect/scale.h"
#include "tree/probe.h"
#include "tree/survey.h"

namespace ubtree {
namespace {

constexpr double kWidth = 960;
constexpr double kHeight = 560;
constexpr double kLeft = 100;
constexpr double kRight = kWidth - 60;
constexpr double kTop = 40;
constexpr double kBottom = kHeight - 56;

constexpr size_t kPoints = 8000;
constexpr size_t kMostRegions = 5000;  // of a generation; with more leaves, a higher level is drawn
constexpr unsigned kBlockDepth = 7;

// XML has no way at all to write most control characters, nor U+FFFE and U+FFFF.
bool xml_allows(pg_wchar c) { return c >= ' ' && c != 0xFFFE && c != 0xFFFF; }

// A picture without a declaration is read as UTF-8. In a database of another encoding it is
// therefore plain ASCII.
void append_escaped(StringInfo out, const char* words) {
  constexpr pg_wchar kReplacement = 0xFFFD;
  const int encoding = GetDatabaseEncoding();
  const std::string_view text =
      encoding == PG_SQL_ASCII ? words : pg_server_to_any(words, std::strlen(words), PG_UTF8);
  for (size_t at = 0; at < text.size();) {
    const int length = pg_encoding_verifymbchar(PG_UTF8, &text[at], text.size() - at);
    const pg_wchar c =
        length > 0 ? utf8_to_unicode(reinterpret_cast<const unsigned char*>(&text[at])) : 0xFFFF;
    if (!xml_allows(c)) {
      appendStringInfo(out, "&#%u;", c < ' ' ? ' ' : kReplacement);
    } else if (c < 0x80 ? std::strchr("<>&\"'", static_cast<int>(c)) != nullptr
                        : encoding != PG_UTF8) {
      appendStringInfo(out, "&#%u;", c);
    } else {
      appendBinaryStringInfo(out, &text[at], length);
    }
    at += std::max(length, 1);
  }
}

class Picture {
 public:
  Picture(const Dimension& x, const Dimension& y, const EntryArray& sample)
      : x_(x, sample, kLeft, kRight), y_(y, sample, kBottom, kTop) {
    initStringInfo(&out_);
    appendStringInfo(&out_,
                     "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%g\" height=\"%g\" "
                     "viewBox=\"0 0 %g %g\" "
                     "font-family=\"sans-serif\" font-size=\"12\" text-anchor=\"middle\">\n"
                     "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                     kWidth, kHeight, kWidth, kHeight);
  }

  void draw_regions(const Tree& tree, std::span<const PageSurvey> pages);
  void draw_points(const EntryArray& sample);
  text* finish(Relation index);

 private:
  void draw_region(const Tree& tree, const PageSurvey& page);
  void label(double x, double y, const char* attributes, const char* words);

  Scale x_;
  Scale y_;
  size_t regions_ = 0;
  unsigned highest_level_ = 0;
  StringInfoData out_;
};

// Regions of more than two dimensions overlap in the picture, and so are fainter.
void Picture::draw_regions(const Tree& tree, std::span<const PageSurvey> pages) {
  unsigned level = 0;
  const auto on_level = [&](const PageSurvey& page) { return page.head.level == level; };
  while (static_cast<size_t>(std::count_if(pages.begin(), pages.end(), on_level)) > kMostRegions) {
    ++level;
  }
  highest_level_ = std::max(highest_level_, level);

  appendStringInfo(&out_, "<g fill-opacity=\"%s\">\n",
                   tree.layout().dimensions > 2 ? "0.15" : "0.75");
  for (const PageSurvey& page : pages) {
    CHECK_FOR_INTERRUPTS();
    if (on_level(page)) draw_region(tree, page);
  }
  appendStringInfoString(&out_, "</g>\n");
}

// A region is its run of addresses, cut down to its box in a BUB-Tree.
void Picture::draw_region(const Tree& tree, const PageSurvey& page) {
  constexpr std::array kColours{"#8dd3c7", "#f5e663", "#bebada", "#fb8072", "#80b1d3", "#fdb462",
                                "#b3de69", "#fccde5", "#bc80bd", "#c9b38c", "#7fc97f"};
  appendStringInfo(&out_, "<path fill=\"%s\" d=\"", kColours[regions_++ % kColours.size()]);
  tree.grid().for_each_block(
      page.bounds.first, page.bounds.last, kBlockDepth, [&](const CellBox& cells) {
        const auto pixels = [&](const Scale& scale) {
          const unsigned d = scale.dimension().number();
          Span span = tree.grid().span(d, cells.low[d], cells.high[d]);
          if (tree.layout().knows_gaps()) span.intersect(page.bounds.box[d]);
          if (span.has_ordinals()) {
            std::tie(span.low, span.high) =
                std::minmax({scale.dimension().translate(tree.grid().map(), span.low),
                             scale.dimension().translate(tree.grid().map(), span.high)});
          }
          return scale.pixels(span);
        };
        const auto across = pixels(x_);
        const auto up = pixels(y_);
        if (!across || !up) return;
        appendStringInfo(&out_, "M%.1f %.1fH%.1fV%.1fH%.1fz", across->first, up->first,
                         std::max(across->second, across->first + 0.3),
                         std::max(up->second, up->first + 0.3), across->first);
      });
  appendStringInfoString(&out_, "\"/>\n");
}

void Picture::draw_points(const EntryArray& sample) {
  appendStringInfoString(
      &out_, "<path stroke=\"#222\" stroke-width=\"1.1\" stroke-linecap=\"round\" d=\"");
  for (size_t i = 0; i < sample.size(); ++i) {
    const Coordinate& x = sample[i].slots()[x_.dimension().number()];
    const Coordinate& y = sample[i].slots()[y_.dimension().number()];
    if (x_.shows(x) && y_.shows(y)) {
      appendStringInfo(&out_, "M%.1f %.1fh0", x_.pixel(x.ordinal()), y_.pixel(y.ordinal()));
    }
  }
  appendStringInfoString(&out_, "\"/>\n");
}

void Picture::label(double x, double y, const char* attributes, const char* words) {
  if (words == nullptr) return;
  appendStringInfo(&out_, "<text x=\"%.1f\" y=\"%.1f\"%s>", x, y, attributes);
  append_escaped(&out_, words);
  appendStringInfoString(&out_, "</text>\n");
}

text* Picture::finish(Relation index) {
  const auto line = [&](const char* path) {
    appendStringInfo(&out_, "<path fill=\"none\" stroke=\"#444\" d=\"%s\"/>\n", path);
  };
  line(psprintf("M%g %gH%gV%gH%gz", kLeft, kTop, kRight, kBottom, kLeft));
  x_.for_each_tick([&](Ordinal ordinal) {
    line(psprintf("M%.1f %gv5", x_.pixel(ordinal), kBottom));
    label(x_.pixel(ordinal), kBottom + 19, "", x_.dimension().show(ordinal));
  });
  y_.for_each_tick([&](Ordinal ordinal) {
    line(psprintf("M%g %.1fh-5", kLeft, y_.pixel(ordinal)));
    const char* words = y_.dimension().show(ordinal);
    const bool is_long = words != nullptr && std::strlen(words) > 10;
    label(kLeft - 8, y_.pixel(ordinal) + 4,
          is_long ? " text-anchor=\"end\" font-size=\"7\"" : " text-anchor=\"end\"", words);
  });
  label((kLeft + kRight) / 2, kHeight - 14, "", x_.dimension().name(index));
  label(-(kTop + kBottom) / 2, 14, " transform=\"rotate(-90)\"", y_.dimension().name(index));
  label((kLeft + kRight) / 2, 26, " font-size=\"15\"",
        psprintf("%s: %zu %s", RelationGetRelationName(index), regions_,
                 highest_level_ > 0 ? "inner pages"
                 : regions_ == 1    ? "leaf"
                                    : "leaves"));
  appendStringInfoString(&out_, "</svg>\n");
  return cstring_to_text_with_len(out_.data, out_.len);
}

Dimension dimension_argument(const OpenIndex& index, const Map& map, int32 number) {
  if (number < 1 || number > index.layout().dimensions) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("index \"%s\" has no dimension %d", RelationGetRelationName(index.relation()),
                   number),
            errdetail("Its dimensions are numbered from 1 to %d.", index.layout().dimensions));
  }
  return {index.schema(), map, static_cast<unsigned>(number - 1)};
}

}  // namespace
}  // namespace ubtree

UBTREE_SQL_FUNCTION(ubtree_svg) {
  using namespace ubtree;
  IndexArgument argument(PG_GETARG_OID(0));
  const Map& map = *argument.allocator().make<Map>(argument.index().newest_tree().grid().map());
  const Dimension x = dimension_argument(argument.index(), map, PG_GETARG_INT32(1));
  const Dimension y = dimension_argument(argument.index(), map, PG_GETARG_INT32(2));

  EntryArray sample(argument.index().layout().dimensions, argument.allocator());
  const size_t points = kPoints / argument.index().forest().read_meta().generation_count;
  argument.for_each_tree([&](const Tree& tree) {
    const size_t start = sample.size();
    probe_entries(tree, points, sample, argument.allocator());
    for (size_t i = start; i < sample.size(); ++i) {
      for (const Dimension* side : {&x, &y}) {
        Coordinate& at = sample[i].slots()[side->number()];
        if (has_ordinal(at.mark()) && (side == &x || x.number() != y.number())) {
          at = Coordinate(side->translate(tree.grid().map(), at.ordinal()), at.mark());
        }
      }
    }
  });

  Picture picture(x, y, sample);
  Vector<PageSurvey> pages(argument.allocator());
  argument.for_each_tree([&](const Tree& tree) {
    survey(tree, pages);
    picture.draw_regions(tree, pages);
  });
  picture.draw_points(sample);
  text* result = picture.finish(argument.index().relation());
  argument.close();
  PG_RETURN_TEXT_P(result);
}
