#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <optional>

namespace pathfinder::support {

/// Counts the threads at work against the cores that they share. Thread-safe.
///
/// Each running query occupies a core for its own thread, and leases one for each helper thread.
/// So a lone query gets all the cores, and a busy server runs one thread a query.
class Cores {
  struct Release {
    void operator()(Cores* cores) const noexcept { --cores->held_; }
  };

 public:
  /// Holds one core until it is destroyed or moved from. Must not outlive its Cores.
  class [[nodiscard]] Lease {
    friend class Cores;
    explicit Lease(Cores& cores) noexcept : cores_(&cores) {}

    std::unique_ptr<Cores, Release> cores_;
  };

  /// The greatest count that a user may ask for.
  static constexpr std::size_t kMost = 1024;

  /// How many this process may use, by its affinity mask and its control group's quota. 1 or more.
  [[nodiscard]] static std::size_t of_machine();

  /// Needs 1 or more.
  explicit Cores(std::size_t count);

  [[nodiscard]] std::size_t count() const noexcept { return count_; }

  /// Always succeeds, even if every core is held.
  Lease occupy() noexcept;
  /// Succeeds only while fewer than `count()` are held.
  [[nodiscard]] std::optional<Lease> try_lease() noexcept;

  /// Whether more than `count()` are held, so that a helper thread should give its own back.
  [[nodiscard]] bool is_oversubscribed() const noexcept { return held_ > count_; }

 private:
  const std::size_t count_;
  std::atomic<std::size_t> held_{0};
};

}  // namespace pathfinder::support
