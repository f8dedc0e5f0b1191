#pragma once

#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

namespace pathfinder::loader {

/// Pages straight from the kernel. Use LargeArray.
class Pages {
 public:
  Pages() = default;
  Pages(Pages&& other) noexcept { *this = std::move(other); }
  Pages& operator=(Pages&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Pages();

  /// Throws std::bad_alloc.
  void grow(std::size_t size);

  [[nodiscard]] void* data() const noexcept { return data_; }

 private:
  void* data_ = nullptr;
  std::size_t size_ = 0;
};

/// An array that starts as zeros. Unlike a vector it costs memory only where it has been written,
/// grows without a copy, and gives its memory back at once, so a load's peak is what it plans.
template <typename Value>
class LargeArray {
  static_assert(std::is_trivially_copyable_v<Value>);

 public:
  explicit LargeArray(std::size_t size = 0) { grow(size); }

  /// Keeps the values, but may move them. Needs no less than the present size.
  void grow(std::size_t size) {
    pages_.grow(size * sizeof(Value));
    size_ = size;
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] Value* data() const noexcept { return static_cast<Value*>(pages_.data()); }
  [[nodiscard]] std::span<Value> span() const noexcept { return {data(), size_}; }
  Value& operator[](std::size_t i) const noexcept { return data()[i]; }

 private:
  Pages pages_;
  std::size_t size_ = 0;
};

}  // namespace pathfinder::loader
