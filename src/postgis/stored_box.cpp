#include "postgis/stored_box.h"

#include "base/bits.h"
#include "server/functions.h"

namespace ubtree::postgis {
namespace {

constexpr size_t kSridBytes = 3;

constexpr uint8_t kHasZ = 0x01;
constexpr uint8_t kHasM = 0x02;
constexpr uint8_t kHasBox = 0x04;
constexpr uint8_t kGeodetic = 0x08;
constexpr uint8_t kMoreFlags = 0x10;  // this and the next mean other things in version 1
constexpr uint8_t kReserved = 0x20;
constexpr uint8_t kVersion2 = 0x40;
constexpr uint8_t kLaterVersion = 0x80;

constexpr uint32_t kPointType = 1;
constexpr uint32_t kLineType = 2;
constexpr uint32_t kMultiPointType = 4;
constexpr uint32_t kMultiLineType = 5;

// All that is ever read, up to the end of a line of two points in a collection.
constexpr int32 kHeadBytes = 128;

[[noreturn]] void not_understood(const char* detail) {
  ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
          errmsg("stored header of a PostGIS value is not understood"),
          errdetail_internal("%s", detail),
          errhint("The value is damaged, or this PostGIS needs a later version of ubtree."));
}

// Reads the start of a value, and never past its end.
class Head {
 public:
  explicit Head(Datum value) {
    auto* stored = reinterpret_cast<varlena*>(DatumGetPointer(value));
    if (VARATT_IS_EXTERNAL(stored) || VARATT_IS_COMPRESSED(stored)) {
      stored = detoast_attr_slice(stored, 0, kHeadBytes);
    }
    rest_ = {reinterpret_cast<const std::byte*>(VARDATA_ANY(stored)), VARSIZE_ANY_EXHDR(stored)};
    srid_ = take<decltype(srid_)>();
    flags_ = take<uint8_t>();
    if (has(kLaterVersion) || (has(kVersion2) && has(kReserved))) {
      not_understood(psprintf("Its flags are 0x%02X.", flags_));
    }
    if (has(kVersion2) && has(kMoreFlags)) take<uint64_t>();
  }

  bool has(uint8_t flag) const { return (flags_ & flag) != 0; }
  const std::array<std::byte, kSridBytes>& srid() const { return srid_; }

  template <typename T>
  T take() {
    if (rest_.size() < sizeof(T)) not_understood("It ends too soon.");
    const T taken = load<T>(rest_.data());
    rest_ = rest_.subspan(sizeof(T));
    return taken;
  }

 private:
  std::span<const std::byte> rest_;
  std::array<std::byte, kSridBytes> srid_;
  uint8_t flags_;
};

StoredBox take_box(Kind kind, Head& head) {
  StoredBox box{StoredBox::State::kProper};
  for (unsigned low = 0; low < sides_of(kind); low += 2) {
    box.sides[low] = head.take<float>();
    box.sides[low + 1] = head.take<float>();
    if (!(box.sides[low] <= box.sides[low + 1])) return {StoredBox::State::kOdd};
  }
  return box;
}

// The greatest finite float that is not above the value, or else the least of all.
float float_below(double value) {
  constexpr double kMost = std::numeric_limits<float>::max();
  value = std::clamp(value, -kMost, kMost);
  const auto near = static_cast<float>(value);
  return near <= value ? near : std::nextafter(near, -HUGE_VALF);
}

// PostGIS stores no box with a point or a line of two points, alone or as the only member of a
// collection. None for any other geometry.
std::optional<StoredBox> box_of_few_points(Head& head) {
  auto type = head.take<uint32_t>();
  auto count = head.take<uint32_t>();
  if ((type == kMultiPointType || type == kMultiLineType) && count == 1) {
    type = head.take<uint32_t>();
    count = head.take<uint32_t>();
  }
  if (count == 0) return StoredBox{StoredBox::State::kEmpty};
  if ((type != kPointType && type != kLineType) || count > 2) return std::nullopt;

  StoredBox box{StoredBox::State::kProper, {HUGE_VALF, -HUGE_VALF, HUGE_VALF, -HUGE_VALF}};
  for (; count > 0; --count) {
    for (const unsigned low : {0, 2}) {
      const auto at = head.take<double>();
      if (std::isnan(at)) return StoredBox{StoredBox::State::kOdd};
      box.sides[low] = std::min(box.sides[low], float_below(at));
      box.sides[low + 1] = std::max(box.sides[low + 1], -float_below(-at));
    }
    if (head.has(kHasZ)) head.take<double>();
    if (head.has(kHasM)) head.take<double>();
  }
  return box;
}

Datum with_box(Kind kind, Datum value, Oid boxing) {
  static std::array<FmgrInfo, 2> last_used{};
  FmgrInfo& function = last_used[static_cast<size_t>(kind)];
  if (function.fn_oid != boxing) fmgr_info_cxt(boxing, &function, TopMemoryContext);
  return kind == Kind::kGeometry ? FunctionCall1(&function, value)
                                 : FunctionCall2(&function, value, Float8GetDatum(0));
}

}  // namespace

// PostGIS keeps its functions in the schema of its types.
Oid boxing_function(Kind kind, Oid type) {
  const bool planar = kind == Kind::kGeometry;
  const char* name = planar ? "postgis_addbbox" : "_st_expand";
  const std::array<Oid, 2> arguments{type, FLOAT8OID};
  const Oid schema = GetSysCacheOid1(TYPEOID, Anum_pg_type_typnamespace, ObjectIdGetDatum(type));
  const Oid function = own_function(schema, name, std::span(arguments).first(planar ? 1 : 2));
  if (!OidIsValid(function)) {
    ereport(
        ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
        errmsg("function %s of PostGIS does not exist for type %s", name, format_type_be(type)));
  }
  return function;
}

StoredBox box_of(Kind kind, Datum value, Oid boxing) {
  Head head(value);
  if (head.has(kGeodetic) != (kind == Kind::kGeography)) return {StoredBox::State::kOdd};
  if (head.has(kHasBox)) return take_box(kind, head);
  if (kind == Kind::kGeometry) {
    if (const std::optional<StoredBox> box = box_of_few_points(head)) return *box;
  }
  Head boxed(with_box(kind, value, boxing));
  return boxed.has(kHasBox) ? take_box(kind, boxed) : StoredBox{StoredBox::State::kEmpty};
}

Datum point_on_equator(Datum like, double longitude) {
  struct StoredPoint {
    int32 varlena_header;
    std::array<std::byte, kSridBytes> srid;
    uint8_t flags;
    uint32_t type;
    uint32_t count;
    double longitude;
    double latitude;
  };
  auto* point = new (palloc(sizeof(StoredPoint)))
      StoredPoint{0, Head(like).srid(), kVersion2 | kGeodetic, kPointType, 1, longitude, 0};
  SET_VARSIZE(point, sizeof(StoredPoint));
  return PointerGetDatum(point);
}

}  // namespace ubtree::postgis
