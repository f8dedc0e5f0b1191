#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "loader/bulk/job.hpp"
#include "loader/bulk/quad_stream.hpp"

namespace pathfinder::loader {

/// The quads of a segment.
struct QuadGroups {
  /// Quads with one context. Others with the same may be among the rest.
  struct Group {
    QuadContext context;
    QuadStream quads;
  };

  std::vector<Group> groups;
  QuadStream rest;
};

/// Spills quads, and gives the first few contexts that prove common a stream each. A few predicates
/// make up most of nearly any graph, and their quads can be sorted as pairs: half the bytes, in two
/// orders instead of five.
class QuadGrouper {
 public:
  QuadGrouper(const std::shared_ptr<SpillFile>& file, const Job& job);

  void add(const SpilledQuad& quad) {
    Candidate& candidate =
        candidates_[(quad.context.predicate + 61 * quad.context.graph) % kCandidates];
    if (candidate.group != kNoGroup && candidate.context == quad.context) {
      groups_[candidate.group].quads.add(quad);
    } else {
      rest_.add(quad);
      if (candidate.group == kNoGroup && groups_.size() < kMaxGroups) vote(candidate, quad.context);
    }
  }

  /// Ends the writer's use.
  [[nodiscard]] QuadGroups finish();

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
    QuadStream::Writer quads;
  };

  void vote(Candidate& candidate, const QuadContext& context);

  std::shared_ptr<SpillFile> file_;
  std::size_t group_buffer_size_;
  std::array<Candidate, kCandidates> candidates_{};
  std::vector<Group> groups_;
  QuadStream::Writer rest_;
};

}  // namespace pathfinder::loader
