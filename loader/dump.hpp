#pragma once

#include "loader/writer.hpp"
#include "rdf_store/graph_set.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::loader {

/// Gives `writer` the quads of `graphs`, graph by graph with the default graph first, and finishes
/// it. Takes little memory, whatever their number.
void dump(const rdf_store::Snapshot& snapshot, const rdf_store::GraphSet& graphs, RdfWriter& writer,
          const support::Cancellation& cancellation = {});

}  // namespace pathfinder::loader
