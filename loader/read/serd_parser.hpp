#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "loader/format.hpp"
#include "loader/statement.hpp"

namespace pathfinder::loader {

/// Gives whole lines, and nothing at the end. They stay valid until it gives others.
using NextLines = std::function<std::string_view()>;

/// Parses Turtle or TriG. Throws Fault, maybe after handling a part of the bad statement.
void parse_turtle(RdfFormat format, std::string base, NextLines next_lines,
                  const StatementHandler& handler);

/// Parses one line of N-Triples or N-Quads, which may be blank. Throws Fault, and then has handled
/// nothing.
void parse_line_with_serd(RdfFormat format, std::string_view line, const StatementHandler& handler);

}  // namespace pathfinder::loader
