#pragma once

#include <span>

#include "loader/bulk/job.hpp"
#include "loader/bulk/runs.hpp"
#include "loader/bulk/segments.hpp"
#include "rdf_store/bulk_load.hpp"

namespace pathfinder::loader {

/// Sets the `ids` of each segment, and uses up its terms. Terms that are new go to `bulk` in the
/// order of their first appearance, and their entries for the dictionary's index to `index`.
///
/// One merge of all segments by key finds the terms that the store or an earlier segment has. Then
/// each segment in turn numbers the rest, and sends their ids ahead to the later segments that
/// share them. So only one segment's ids are ever in memory.
void number_terms(std::span<Segment> segments, rdf_store::BulkLoad& bulk, Runs& index, Job& job);

}  // namespace pathfinder::loader
