#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "pathmodes/many/group_search.hpp"
#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

/// Appends the starts of the searches that will come next, until there are `most` or no more are
/// known. They may repeat.
using LaterStarts = std::function<void(std::vector<NodeId>& starts, std::size_t most)>;

/// The shortcut for many starts, where only the ends of the shortest walks are wanted, and perhaps
/// their lengths: it searches from a whole group of starts at once.
///
/// That first costs a copy of the product, so it begins only when the searches one by one are seen
/// to cross the graph several times. It gives up for good if its share of memory runs out.
class ManySources {
 public:
  struct Plan {
    std::uint64_t max_length = kUnbounded;
    bool needs_lengths = false;
    bool lists_ends = true;  ///< if not, they are only counted
  };

  /// The references outlive this.
  ManySources(Product& product, const Plan& plan, SearchContext& context);
  ~ManySources();

  /// Says that there will be about so many searches, each read to its end.
  void expect(std::uint64_t searches) noexcept { expected_searches_ = searches; }
  /// Takes the work of each search that ran without this, to its end.
  void note_search(std::uint64_t work);
  /// Says that a search was left early. A group would have done all of its work.
  void note_abandoned_search() noexcept;

  /// How many starts it would search from at once; 0 if it does not pay.
  [[nodiscard]] std::size_t group_size() const noexcept;

  /// Turns to the ends from `start`. If the last group did not have it, this asks `later` for a new
  /// group, and searches. False if the caller has to search alone.
  bool open(NodeId start, const LaterStarts& later);

  /// Goes to the next end, nearest first. If ends are only counted, it goes to all others than the
  /// start that have one length, and `end` is then an arbitrary id other than the start.
  bool next() { return plan_.lists_ends ? next_end() : next_count(); }
  [[nodiscard]] NodeId end() const noexcept { return end_; }
  /// Unless the plan needs lengths, this is only 0 or not, and only for the start as an end.
  [[nodiscard]] std::uint32_t length() const noexcept { return length_; }
  [[nodiscard]] std::uint32_t count() const noexcept { return count_; }

 private:
  class Groups;

  [[nodiscard]] std::uint64_t product_size();
  bool search_group(NodeId start, const LaterStarts& later);
  bool next_level() noexcept;
  bool next_end();
  bool next_count() noexcept;

  Product& product_;
  Plan plan_;
  SearchContext& context_;
  std::uint64_t expected_searches_ = 0;
  std::uint64_t searches_ = 0;
  std::uint64_t work_ = 0;
  std::optional<std::uint64_t> product_size_;
  bool pays_ = false;
  bool has_given_up_ = false;
  std::unique_ptr<Groups> groups_;
  std::vector<NodeId> starts_;  ///< of the last group, sorted

  // What is left to give of the open start.
  NodeId start_ = 0;
  std::optional<std::uint32_t> closed_length_;
  std::span<const Reach::Level> levels_;
  std::uint32_t left_in_level_ = 0;
  std::span<const std::uint32_t> parts_;
  std::span<const NodeId> ends_;

  NodeId end_ = 0;
  std::uint32_t length_ = 0;
  std::uint32_t count_ = 1;
};

}  // namespace pathfinder::pathmodes
