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
};

/// A path of canonical ids, or no path. It owns nothing.
///
/// Its *terms* are node, predicate, node, ..., node, in the order of walking.
class PathView {
 public:
  /// No path.
  PathView() = default;
  /// For this folder: `packed` is what `packed()` gave.
  explicit PathView(std::span<const TermId> packed) noexcept : ids_(packed) {}

  explicit operator bool() const noexcept { return !ids_.empty(); }

  // These need a path.
  /// The number of steps.
  [[nodiscard]] std::size_t length() const noexcept { return ids_.size() / 2; }
  /// The node after so many steps.
  [[nodiscard]] TermId node(std::size_t steps) const noexcept { return at(2 * steps); }
  [[nodiscard]] TermId start() const noexcept { return node(0); }
  [[nodiscard]] TermId end() const noexcept { return node(length()); }
  /// Steps count from 0.
  [[nodiscard]] PathStep step(std::size_t index) const noexcept {
    return {node(index), term(2 * index + 1), node(index + 1), is_backwards(2 * index + 1)};
  }

  [[nodiscard]] std::size_t term_count() const noexcept { return ids_.size(); }
  [[nodiscard]] TermId term(std::size_t index) const noexcept {
    return index % 2 == 0 ? at(index) : TermId{bits_of(at(index)) & ~kBackwards};
  }
  /// Whether that term is a predicate that is followed backwards.
  [[nodiscard]] bool is_backwards(std::size_t index) const noexcept {
    return term(index) != at(index);
  }

  /// How many terms two paths share at their starts, and how many others at their ends.
  struct Overlap {
    std::size_t head = 0;
    std::size_t tail = 0;
  };
  [[nodiscard]] Overlap overlap(PathView other) const noexcept {
    const std::size_t most = std::min(ids_.size(), other.ids_.size());
    std::size_t head = 0;
    while (head < most && ids_[head] == other.ids_[head]) ++head;
    std::size_t tail = 0;
    while (head + tail < most && ids_.rbegin()[tail] == other.ids_.rbegin()[tail]) ++tail;
    return {head, tail};
  }

  /// Whether all its terms are the store's, and so mean the same to every reader of a snapshot.
  [[nodiscard]] bool is_stored() const noexcept {
    // Of all tags only the query's own have their top bit set, so one test serves every id.
    static_assert(static_cast<int>(rdf_store::TermTag::kFirstOfQuery) == 8);
    std::uint64_t bits = 0;
    for (const TermId id : ids_) bits |= bits_of(id);
    return tag_of(TermId{bits}) < rdf_store::TermTag::kFirstOfQuery;
  }

  /// For this folder: the terms, with the direction marked in each predicate.
  [[nodiscard]] std::span<const TermId> packed() const noexcept { return ids_; }

  friend bool operator==(PathView a, PathView b) noexcept {
    return std::ranges::equal(a.ids_, b.ids_);
  }

 private:
  friend class PathBuffer;

  /// No predicate's id has this bit, since a predicate is never an inline value.
  static constexpr std::uint64_t kBackwards = std::uint64_t{1} << (rdf_store::kPayloadBits - 1);

  [[nodiscard]] TermId at(std::size_t index) const noexcept {
    PATHFINDER_DEBUG_CHECK(index < ids_.size());
    return ids_[index];
  }

  std::span<const TermId> ids_;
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
    PATHFINDER_DEBUG_CHECK(2 * index + 2 < ids_.size());
    ids_[2 * index + 1] = TermId{bits_of(predicate) | (backwards ? PathView::kBackwards : 0)};
    ids_[2 * index + 2] = to;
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
