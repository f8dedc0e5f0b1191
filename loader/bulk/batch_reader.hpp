#pragma once

#include <functional>
#include <span>

#include "loader/bulk/batch.hpp"
#include "loader/bulk/job.hpp"

namespace pathfinder::loader {

/// Gets one batch at a time, in the order of the text, but on any thread.
using BatchHandler = std::function<void(const Batch&)>;

/// Parses the documents, the line-based ones on all threads, within a quarter of the job's memory.
/// The error that it throws is the first in the text. The report's `added` is left 0.
LoadReport read_batches(std::span<const Document> documents, int store_format, Job& job,
                        const BatchHandler& handler);

}  // namespace pathfinder::loader
