// Memory for code that an error may leave by longjmp. Nothing here has a destructor: whatever is
// not released is reclaimed with the allocator, which in the server is a memory context.
#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <span>
#include <type_traits>
#include <utility>

namespace ubtree {

class Allocator {
 public:
  // Like realloc, but aligned to 8 bytes only, and does not return on failure.
  virtual void* resize(void* memory, size_t bytes) = 0;
  virtual void release(void* memory) = 0;

  template <typename T, typename... Arguments>
  T* make(Arguments&&... arguments) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= 8);
    return new (resize(nullptr, sizeof(T))) T(std::forward<Arguments>(arguments)...);
  }

 protected:
  ~Allocator() = default;
};

// A growing array of plain values. New elements are not initialized.
template <typename T>
class Vector {
  static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= 8);

 public:
  explicit Vector(Allocator& allocator) : allocator_(&allocator) {}
  Vector(const Vector&) = delete;
  Vector& operator=(const Vector&) = delete;

  size_t size() const { return size_; }
  size_t capacity() const { return capacity_; }
  bool empty() const { return size_ == 0; }
  T* data() { return data_; }
  const T* data() const { return data_; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  T& operator[](size_t i) { return data_[i]; }
  const T& operator[](size_t i) const { return data_[i]; }
  T& back() { return data_[size_ - 1]; }

  void reserve(size_t capacity) {
    if (capacity <= capacity_) return;
    data_ = static_cast<T*>(allocator_->resize(data_, capacity * sizeof(T)));
    capacity_ = capacity;
  }
  // Grows at least twofold, if it must grow at all.
  void expect(size_t size) {
    if (size > capacity_) reserve(std::max({size, 2 * capacity_, kFirstCapacity}));
  }
  void resize(size_t size) {
    expect(size);
    size_ = size;
  }
  void push_back(T value) {
    resize(size_ + 1);
    back() = value;
  }
  void insert(size_t i, T value) {
    push_back(value);
    std::rotate(begin() + i, end() - 1, end());
  }
  void erase(size_t i) {
    std::copy(begin() + i + 1, end(), begin() + i);
    --size_;
  }
  template <typename Predicate>
  void erase_if(Predicate unwanted) {
    size_ = std::remove_if(begin(), end(), unwanted) - begin();
  }
  T pop_back() { return data_[--size_]; }
  void clear() { size_ = 0; }
  void release() {
    if (data_ != nullptr) allocator_->release(data_);
    data_ = nullptr;
    size_ = capacity_ = 0;
  }

 private:
  static constexpr size_t kFirstCapacity = 16;

  Allocator* allocator_;
  T* data_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace ubtree
