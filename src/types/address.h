// An index's addresses, as SQL sees them.
#pragma once

#include "curve/address.h"
#include "server/server.h"

namespace ubtree {

// Sixteen bytes that sort as the addresses do.
inline Datum bytea_of_address(Address address) {
  const std::array words{pg_hton64(address.high), pg_hton64(address.low)};
  return PointerGetDatum(
      cstring_to_text_with_len(reinterpret_cast<const char*>(words.data()), sizeof words));
}

}  // namespace ubtree
