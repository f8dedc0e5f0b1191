#pragma once

#include <atomic>
#include <cstddef>
#include <limits>
#include <memory_resource>

namespace pathfinder::support {

/// Counts bytes against a limit. Thread-safe.
///
/// Whatever grows with the data or the answer allocates from a budget, as in
/// `std::pmr::vector<T> rows{&budget}`, or holds a Reservation. Mind that a copy of a `std::pmr`
/// container is outside any budget. A budget outlives all that is charged to it.
class MemoryBudget final : public std::pmr::memory_resource {
 public:
  static constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();

  /// What is charged here is charged to `parent` too.
  explicit MemoryBudget(std::size_t limit = kUnlimited, MemoryBudget* parent = nullptr) noexcept
      : limit_(limit), parent_(parent) {}

  /// Throws LimitError, and charges nothing, if `bytes` do not fit.
  void charge(std::size_t bytes);
  /// Like `charge`, for memory that the caller can do without.
  [[nodiscard]] bool try_charge(std::size_t bytes) noexcept;
  void release(std::size_t bytes) noexcept;

  [[nodiscard]] std::size_t limit() const noexcept { return limit_; }
  [[nodiscard]] std::size_t used() const noexcept { return used_.load(std::memory_order_relaxed); }
  /// What a charge could take now, parents considered.
  [[nodiscard]] std::size_t available() const noexcept;

 private:
  /// Charges this budget and its parents, or returns the one that has no room.
  const MemoryBudget* charge_or_refuser(std::size_t bytes) noexcept;

  void* do_allocate(std::size_t bytes, std::size_t alignment) override;
  void do_deallocate(void* memory, std::size_t bytes, std::size_t alignment) override;
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  std::size_t limit_;
  MemoryBudget* parent_;
  std::atomic<std::size_t> used_{0};
};

/// A charge for memory that is allocated elsewhere, released on destruction.
class Reservation {
 public:
  explicit Reservation(MemoryBudget& budget, std::size_t bytes = 0) : budget_(&budget) {
    grow(bytes);
  }
  Reservation(Reservation&& other) noexcept : budget_(other.budget_), bytes_(other.bytes_) {
    other.bytes_ = 0;
  }
  Reservation& operator=(Reservation&&) = delete;
  ~Reservation() { budget_->release(bytes_); }

  /// Throws LimitError, and changes nothing, if the new size does not fit.
  void resize(std::size_t bytes);
  void grow(std::size_t bytes) { resize(bytes_ + bytes); }

  [[nodiscard]] std::size_t size() const noexcept { return bytes_; }

 private:
  MemoryBudget* budget_;
  std::size_t bytes_ = 0;
};

}  // namespace pathfinder::support
