#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

namespace pathfinder::pathmodes {

/// A number of paths, exact at any size. Below 2^64 it costs what an integer does.
class Count {
 public:
  Count() = default;
  explicit Count(std::uint64_t value) noexcept : small_(value) {}

  Count& operator+=(const Count& other) {
    const std::uint64_t sum = small_ + other.small_;
    if (big_ || other.big_ || sum < small_) return add_big(other);
    small_ = sum;
    return *this;
  }

  /// The number, or 2^64 - 1 if it is larger.
  [[nodiscard]] std::uint64_t saturated() const noexcept { return small_; }
  /// The heap memory of a large number, which its owner charges to the budget.
  [[nodiscard]] std::size_t extra_bytes() const noexcept { return big_ ? big_bytes() : 0; }
  /// In decimal.
  [[nodiscard]] std::string to_string() const;

 private:
  struct Big;
  struct DeleteBig {
    void operator()(Big* big) const noexcept;
  };

  Count& add_big(const Count& other);
  [[nodiscard]] std::size_t big_bytes() const noexcept;

  std::uint64_t small_ = 0;
  std::unique_ptr<Big, DeleteBig> big_;
};

}  // namespace pathfinder::pathmodes
