#pragma once

#include <memory>

#include "loader/writer.hpp"

namespace pathfinder::loader {

/// Turtle, or TriG if `with_graphs`. Statements are grouped by graph, subject and predicate within
/// chunks of some thousands, so a subject may come up again in a long document. A reifier in the
/// same chunk as its triple is written as an annotation.
std::unique_ptr<RdfWriter> make_turtle_writer(support::Output& output, const Prefixes& prefixes,
                                              bool with_graphs);

}  // namespace pathfinder::loader
