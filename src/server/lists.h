// The server's lists of pointers, for range-based loops.
#pragma once

#include "server/server.h"

namespace ubtree {

template <typename T = Node>
T* nth(const List* list, int i) {
  return static_cast<T*>(list_nth(list, i));
}

// The list must not change meanwhile.
template <typename T>
std::span<T* const> items(const List* list) {
  static_assert(sizeof(ListCell) == sizeof(void*));
  if (list == NIL) return {};
  return {reinterpret_cast<T* const*>(list->elements), static_cast<size_t>(list->length)};
}

}  // namespace ubtree
