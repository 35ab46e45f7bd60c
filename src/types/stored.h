// What the stored and the binary forms of the extension's types have in common.
//
// Each type is a varlena whose first byte is the version of its layout, and its binary form starts
// with a version too. Fields are not aligned, so that a value with a short header is read in place.
// A released layout must stay readable for good.
#pragma once

#include "server/server.h"

#include "base/bits.h"

namespace ubtree {

constexpr uint8_t kTypeVersion = 1;

[[noreturn]] inline void report_damaged(const char* type) {
  ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED), errmsg("value of type %s is damaged", type));
}

inline std::span<const std::byte> bytes_of(const varlena* value) {
  return {reinterpret_cast<const std::byte*>(VARDATA_ANY(value)), VARSIZE_ANY_EXHDR(value)};
}

// Takes fields from a stored form, one after the other.
class FieldReader {
 public:
  FieldReader(std::span<const std::byte> bytes, const char* type) : rest_(bytes), type_(type) {
    const auto version = take<uint8_t>();
    if (version != kTypeVersion) {
      ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
              errmsg("value of type %s has unknown version %d", type, version));
    }
  }

  template <typename T>
  T take() {
    if (rest_.size() < sizeof(T)) report_damaged(type_);
    const auto field = load<T>(rest_.data());
    rest_ = rest_.subspan(sizeof(T));
    return field;
  }

 private:
  std::span<const std::byte> rest_;
  const char* type_;
};

// Makes a stored form of `bytes` bytes, the version included. The caller must put all the rest.
class FieldWriter {
 public:
  explicit FieldWriter(size_t bytes, void* room = nullptr)
      : value_(static_cast<varlena*>(room != nullptr ? room : palloc(VARHDRSZ + bytes))),
        next_(reinterpret_cast<std::byte*>(VARDATA(value_))) {
    SET_VARSIZE(value_, VARHDRSZ + bytes);
    put(kTypeVersion);
  }

  template <typename T>
  void put(const T& field) {
    store(next_, field);
    next_ += sizeof field;
  }

  Datum datum() const { return PointerGetDatum(value_); }

 private:
  varlena* value_;
  std::byte* next_;
};

inline void begin_message(StringInfo message) {
  pq_begintypsend(message);
  pq_sendbyte(message, kTypeVersion);
}

inline void check_message_version(StringInfo message, const char* type) {
  const int version = pq_getmsgbyte(message);
  if (version != kTypeVersion) {
    ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
            errmsg("unsupported version %d in external \"%s\" value", version, type));
  }
}

}  // namespace ubtree
