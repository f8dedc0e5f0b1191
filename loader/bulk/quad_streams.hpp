#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "loader/bulk/job.hpp"
#include "loader/bulk/local_id.hpp"
#include "loader/bulk/spill.hpp"

namespace pathfinder::loader {

/// The subject and the object of a quad, as they are spilled.
struct [[gnu::packed, gnu::aligned(4)]] SpilledPair {
  LocalId subject;
  std::uint64_t object;  ///< a LocalId, or the bits of an inline value, which are greater than any
};

/// The rest of a quad.
struct QuadContext {
  LocalId predicate = 0;
  LocalId graph = 0;

  friend bool operator==(const QuadContext&, const QuadContext&) = default;
};

struct SpilledQuad {
  SpilledPair pair;
  QuadContext context;
};

/// The quads of a segment.
struct QuadStreams {
  /// Quads with one context. Others with the same may be among the rest.
  struct Group {
    QuadContext context;
    Spill pairs;  ///< an array of SpilledPair
  };

  std::vector<Group> groups;
  Spill rest;  ///< an array of SpilledQuad
};

/// Spills quads, and gives the first few contexts that prove common a stream each. A few predicates
/// make up most of nearly any graph, and their quads can be sorted as pairs: half the bytes, in two
/// orders instead of five.
class QuadStreamWriter {
 public:
  QuadStreamWriter(const std::shared_ptr<SpillFile>& file, const Job& job);

  void add(const SpilledQuad& quad) {
    Candidate& candidate =
        candidates_[(quad.context.predicate + 61 * quad.context.graph) % kCandidates];
    if (candidate.group != kNoGroup && candidate.context == quad.context) {
      groups_[candidate.group].pairs.write_value(quad.pair);
    } else {
      rest_.write_value(quad);
      if (candidate.group == kNoGroup && groups_.size() < kMaxGroups) vote(candidate, quad.context);
    }
  }

  /// Ends the writer's use.
  [[nodiscard]] QuadStreams finish();

 private:
  /// Each group is one more run for every merge.
  static constexpr std::size_t kMaxGroups = 16;
  static constexpr std::uint32_t kNoGroup = kMaxGroups;
  static constexpr std::size_t kCandidates = 1021;

  /// The most common of the contexts with one hash, by Boyer and Moore's majority vote.
  struct Candidate {
    QuadContext context;
    std::uint32_t lead = 0;
    std::uint32_t group = kNoGroup;
  };

  struct Group {
    QuadContext context;
    SpillWriter pairs;
  };

  void vote(Candidate& candidate, const QuadContext& context);

  std::shared_ptr<SpillFile> file_;
  std::size_t group_buffer_size_;
  std::array<Candidate, kCandidates> candidates_{};
  std::vector<Group> groups_;
  SpillWriter rest_;
};

}  // namespace pathfinder::loader
