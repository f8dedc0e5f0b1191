#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "rdf_store/term_id.hpp"
#include "support/check.hpp"

namespace pathfinder::query {

using rdf_store::kNoTerm;
using rdf_store::TermId;

struct PathStep {
  TermId from;
  TermId predicate;
  TermId to;
  bool backwards;  ///< the triple is (to, predicate, from)
  TermId reifier;  ///< or kNoTerm
};

/// A path of canonical ids, or no path. It owns nothing.
///
/// Its *terms* are node, predicate, node, ..., node, in the order of walking. A step may also have
/// a reifier, which tells it from parallel ones.
class PathView {
 public:
  /// No path.
  PathView() = default;
  /// For this folder: `packed` is what `packed()` gave.
  explicit PathView(std::span<const TermId> packed) noexcept
      : ids_(packed), term_count_(term_count_of(packed.size())) {}

  explicit operator bool() const noexcept { return !ids_.empty(); }

  // These need a path.
  /// The number of steps.
  [[nodiscard]] std::size_t length() const noexcept { return term_count_ / 2; }
  /// The node after so many steps.
  [[nodiscard]] TermId node(std::size_t steps) const noexcept { return at(2 * steps); }
  [[nodiscard]] TermId start() const noexcept { return node(0); }
  [[nodiscard]] TermId end() const noexcept { return node(length()); }
  /// Steps count from 0.
  [[nodiscard]] PathStep step(std::size_t index) const noexcept {
    return {node(index), term(2 * index + 1), node(index + 1), is_backwards(2 * index + 1),
            reifier_of(2 * index + 1)};
  }

  [[nodiscard]] std::size_t term_count() const noexcept { return term_count_; }
  [[nodiscard]] TermId term(std::size_t index) const noexcept {
    return index % 2 == 0 ? at(index) : TermId{bits_of(at(index)) & ~kBackwards};
  }
  /// Whether that term is a predicate that is followed backwards.
  [[nodiscard]] bool is_backwards(std::size_t index) const noexcept {
    return term(index) != at(index);
  }

  [[nodiscard]] bool has_reifiers() const noexcept { return term_count_ != ids_.size(); }
  /// That of the step, if the term is its predicate; else kNoTerm.
  [[nodiscard]] TermId reifier_of(std::size_t index) const noexcept {
    return has_reifiers() && index % 2 == 1 ? at(term_count_ + index / 2) : kNoTerm;
  }

  /// How many terms two paths share at their starts, and how many others at their ends. A predicate
  /// is shared only with its direction and its reifier.
  struct Overlap {
    std::size_t head = 0;
    std::size_t tail = 0;
  };
  [[nodiscard]] Overlap overlap(PathView other) const noexcept {
    const auto same_id = [&](std::size_t i, std::size_t j) { return ids_[i] == other.ids_[j]; };
    if (!has_reifiers() && !other.has_reifiers()) return overlap(other, same_id);
    return overlap(other, [&](std::size_t i, std::size_t j) {
      return same_id(i, j) && reifier_of(i) == other.reifier_of(j);
    });
  }

  /// Whether all its terms are the store's, and so mean the same to every reader of a snapshot.
  [[nodiscard]] bool is_stored() const noexcept {
    // Of all tags only the query's own have their top bit set, so one test serves every id.
    static_assert(static_cast<int>(rdf_store::TermTag::kFirstOfQuery) == 8);
    std::uint64_t bits = 0;
    for (const TermId id : ids_) bits |= bits_of(id);
    return tag_of(TermId{bits}) < rdf_store::TermTag::kFirstOfQuery;
  }

  /// For this folder: the terms, with the direction marked in each predicate. Their number is odd.
  /// If any step has a reifier, that of each step follows, and kNoTerm to make the number even.
  [[nodiscard]] std::span<const TermId> packed() const noexcept { return ids_; }

  friend bool operator==(PathView a, PathView b) noexcept {
    return std::ranges::equal(a.ids_, b.ids_);
  }

 private:
  friend class PathBuffer;

  /// No predicate's id has this bit, since a predicate is never an inline value.
  static constexpr std::uint64_t kBackwards = std::uint64_t{1} << (rdf_store::kPayloadBits - 1);

  static constexpr std::size_t size_with_reifiers(std::size_t length) noexcept {
    return (3 * length + 2) / 2 * 2;
  }
  static constexpr std::size_t term_count_of(std::size_t size) noexcept {
    return size % 2 == 1 || size == 0 ? size : (size - 1) / 3 * 2 + 1;
  }

  template <typename Same>
  [[nodiscard]] Overlap overlap(PathView other, Same same) const noexcept {
    const std::size_t most = std::min(term_count_, other.term_count_);
    std::size_t head = 0;
    while (head < most && same(head, head)) ++head;
    std::size_t tail = 0;
    while (head + tail < most && same(term_count_ - 1 - tail, other.term_count_ - 1 - tail)) ++tail;
    return {head, tail};
  }

  [[nodiscard]] TermId at(std::size_t index) const noexcept {
    PATHFINDER_DEBUG_CHECK(index < ids_.size());
    return ids_[index];
  }

  std::span<const TermId> ids_;
  std::size_t term_count_ = 0;
};

/// Builds a path, or keeps a copy of one.
class PathBuffer {
 public:
  explicit PathBuffer(std::pmr::memory_resource& memory) : ids_(&memory) {}

  /// Begins a path of `length` steps, each of which must then be set.
  void start(TermId node, std::size_t length) {
    ids_.resize(2 * length + 1);
    ids_.front() = node;
  }
  void set_step(std::size_t index, TermId predicate, bool backwards, TermId to) noexcept {
    PATHFINDER_DEBUG_CHECK(index < view().length());
    ids_[2 * index + 1] = TermId{bits_of(predicate) | (backwards ? PathView::kBackwards : 0)};
    ids_[2 * index + 2] = to;
  }
  /// Only for a step that has one.
  void set_reifier(std::size_t index, TermId reifier) {
    const PathView path = view();
    PATHFINDER_DEBUG_CHECK(index < path.length() && reifier != kNoTerm);
    ids_.resize(PathView::size_with_reifiers(path.length()), kNoTerm);
    ids_[path.term_count() + index] = reifier;
  }

  /// `path` may be no path, or the view of this buffer.
  void assign(PathView path) {
    if (path.ids_.data() != ids_.data()) ids_.assign(path.ids_.begin(), path.ids_.end());
  }
  void clear() noexcept { ids_.clear(); }

  /// Valid until the buffer changes.
  [[nodiscard]] PathView view() const noexcept { return PathView(ids_); }

 private:
  std::pmr::vector<TermId> ids_;
};

}  // namespace pathfinder::query
