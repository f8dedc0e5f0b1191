#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "loader/bulk/batch.hpp"
#include "loader/bulk/large_array.hpp"

namespace pathfinder::loader {

/// Numbers distinct terms from 1 as they come.
///
/// It is written out here because every term of a load passes through it on one thread: it looks
/// up a whole batch with the waits for memory overlapped, which a library's table cannot do.
class TermTable {
 public:
  /// Keep `bytes()` below about this; the table addresses twice as much.
  static constexpr std::size_t kMaxBytes = std::size_t{8} << 30;

  /// Sets `ids[i]` to the id of the batch's term i, counted from 1; `ids[0]` is 0.
  void intern(const Batch& batch, std::vector<LocalId>& ids);

  [[nodiscard]] LocalId size() const noexcept { return size_; }
  /// The most memory that it can have taken, growth included.
  [[nodiscard]] std::size_t bytes() const noexcept;

  void for_each_by_id(const std::function<void(std::string_view text)>& visit) const;

  /// `key` is the high half of the term's hash. Only `for_each_by_id` works afterwards.
  void for_each_by_key(
      const std::function<void(std::uint32_t key, LocalId id, std::string_view text)>& visit);

 private:
  struct Slot {
    std::uint32_t key;
    std::uint32_t entry;  ///< an index into `entries_`, or 0 while the slot is free
  };

  /// The high bits choose it, so the slots are nearly in the order of their keys.
  [[nodiscard]] std::size_t home_of(std::uint32_t key) const noexcept {
    return std::uint64_t{key} * slots_.size() >> 32;
  }
  [[nodiscard]] std::string_view text_at(std::size_t entry) const noexcept;

  LocalId intern(std::uint32_t key, std::string_view text);
  std::uint32_t add_entry(std::string_view text);
  void make_room_for(std::size_t terms);

  LargeArray<Slot> slots_;
  /// For each term its id, its size, and its text padded to whole words.
  LargeArray<std::uint32_t> entries_;
  std::size_t entries_end_ = 1;
  LocalId size_ = 0;
};

}  // namespace pathfinder::loader
