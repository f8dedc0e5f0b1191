#pragma once

#include <span>

#include "loader/bulk/batch_sink.hpp"
#include "loader/bulk/job.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::loader {

/// Parses the documents, tables and the line-based ones on all threads, within a quarter of the
/// job's memory. The error that it throws is the first in the text. The report's `added` is left 0.
LoadReport read_batches(std::span<const Document> documents, const rdf_store::Snapshot& base,
                        Job& job, const BatchHandler& handler);

}  // namespace pathfinder::loader
