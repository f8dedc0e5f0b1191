#pragma once

#include <cstdint>
#include <utility>

#include "pathmodes/path_finder.hpp"
#include "query/algebra/plan/matching.hpp"

namespace pathfinder::query::exec {

/// Adds up the consecutive paths of a counting search that no later step can tell apart.
class PathTally {
 public:
  /// What later steps see of a path. The rest is 0.
  struct Kind {
    pathmodes::NodeId first = 0;
    pathmodes::NodeId last = 0;
    std::uint64_t length = 0;
    bool is_closed = false;

    friend bool operator==(const Kind&, const Kind&) = default;
  };
  struct Entry {
    Kind kind;
    pathmodes::Count count;
  };

  explicit PathTally(const plan::PathSearch& spec)
      : unread_(spec.unread_ends), reads_length_(spec.length_variable.has_value()) {}

  /// Forgets the paths of an unfinished search.
  void clear() noexcept { open_ = {}; }

  /// Reads paths until an entry is complete. Its count is 0 if the search has ended, or pauses.
  Entry next(pathmodes::PathFinder& finder, const pathmodes::SearchContext& search) {
    if (unread_.subject && unread_.object && !reads_length_) {
      while (finder.next()) open_.count += finder.count();
    } else {
      while (finder.next()) {
        const Kind kind = kind_of(finder);
        if (kind == open_.kind) {
          open_.count += finder.count();
          continue;
        }
        Entry complete = std::exchange(open_, {kind, {}});
        open_.count += finder.count();
        if (complete.count.saturated() != 0) return complete;
      }
    }
    return search.should_pause() ? Entry() : std::exchange(open_, {});
  }

 private:
  [[nodiscard]] Kind kind_of(pathmodes::PathFinder& finder) const {
    return {unread_.subject ? 0 : finder.first(), unread_.object ? 0 : finder.last(),
            reads_length_ ? finder.length() : 0,
            unread_.are_compared && finder.first() == finder.last()};
  }

  plan::PathSearch::UnreadEnds unread_;
  bool reads_length_;
  Entry open_;
};

}  // namespace pathfinder::query::exec
