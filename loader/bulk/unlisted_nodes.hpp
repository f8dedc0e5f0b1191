#pragma once

#include <cstdint>
#include <span>

#include "loader/bulk/job.hpp"
#include "loader/bulk/segments.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::loader {

/// How many ends of edges no segment lists as a node, and `base` has as no subject or object. Needs
/// the terms numbered.
[[nodiscard]] std::uint64_t count_unlisted_nodes(std::span<const Segment> segments,
                                                 const rdf_store::Snapshot& base, Job& job);

}  // namespace pathfinder::loader
