// timetz. It sorts by its time in UTC, and then by its zone. AT TIME ZONE makes zones of any size,
// so the two do not fit an ordinal. A key has both, big-endian and with their sign bits flipped.
#include "opclass/scalar.h"

namespace ubtree {
namespace {

struct ZonedTime {
  static constexpr size_t kKeyBytes = sizeof(uint64) + sizeof(uint32);
  static constexpr uint32 kZoneSign = uint32{1} << 31;

  static std::string_view encode_string(const ColumnType& /*column*/, Datum value,
                                        Coordinate* /*slots*/) {
    const TimeTzADT* time = DatumGetTimeTzADTP(value);
    auto* key = static_cast<std::byte*>(palloc(kKeyBytes));
    store<uint64>(key, pg_hton64(ordinal_of_signed(time->time + time->zone * USECS_PER_SEC)));
    store<uint32>(key + sizeof(uint64), pg_hton32(static_cast<uint32>(time->zone) ^ kZoneSign));
    return {reinterpret_cast<const char*>(key), kKeyBytes};
  }

  static Datum decode_string(const ColumnType& /*column*/, const Coordinate* /*slots*/,
                             std::string_view key) {
    std::array<std::byte, kKeyBytes> bytes{};
    key.copy(reinterpret_cast<char*>(bytes.data()), kKeyBytes);
    const int64 in_utc = signed_of_ordinal(pg_ntoh64(load<uint64>(bytes.data())));
    auto* time = static_cast<TimeTzADT*>(palloc(sizeof(TimeTzADT)));
    time->zone = 0;
    if (key.size() == kKeyBytes) {
      time->zone = static_cast<int32>(pg_ntoh32(load<uint32>(&bytes[sizeof(uint64)])) ^ kZoneSign);
    }
    time->time = std::clamp<int64>(in_utc - time->zone * USECS_PER_SEC, 0, USECS_PER_DAY);
    return PointerGetDatum(time);
  }
};

const OperatorClass* zoned_time_class(ColumnType& column) {
  if (column.input != TIMETZOID || !column.keeps_strings) return nullptr;
  return &KeyClass<ZonedTime, TIMETZOID>::kClass;
}

const ClassFinder kZonedTimeFinder(zoned_time_class);

}  // namespace
}  // namespace ubtree
