#pragma once

#include <cstdint>
#include <span>

#include "loader/bulk/job.hpp"
#include "loader/bulk/runs.hpp"
#include "loader/bulk/segments.hpp"
#include "rdf_store/bulk_load.hpp"

namespace pathfinder::loader {

struct NumberedTriples {
  /// What to add to the batches' count: one for each bare or old edge that got a reifier, less one
  /// for each row that shares its triple with an earlier one.
  std::int64_t statements;
  /// An array of Quad, which give reifiers to edges that the store had without one.
  Spill old_edges;
};

/// Sets the `triple_ids` of each segment, whose other terms are numbered, and uses up its triples.
/// Triple terms that are new go to `bulk`, and their entries for the store's index of them to
/// `index`.
///
/// There is a round for each depth, which sorts the occurrences by their parts. New triple terms
/// and blank reifiers are numbered in that order, so every table that holds them has small
/// differences, and the properties of a node's edges lie side by side.
NumberedTriples number_triples(std::span<Segment> segments, rdf_store::BulkLoad& bulk, Runs& index,
                               Job& job);

}  // namespace pathfinder::loader
