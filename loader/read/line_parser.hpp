#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "loader/format.hpp"
#include "loader/read/fault.hpp"
#include "loader/statement.hpp"

namespace pathfinder::loader {

/// Gets the fault of a bad line, counted from the start of the chunk. Parsing goes on if it
/// returns true.
using FaultHandler = std::function<bool(Fault)>;

/// Parses a chunk of whole lines of N-Triples or N-Quads, and returns how many it has read. Chunks
/// do not depend on each other. A bad line gives no statement.
std::size_t parse_lines(RdfFormat format, std::string_view lines, const StatementHandler& handler,
                        const FaultHandler& on_fault);

}  // namespace pathfinder::loader
