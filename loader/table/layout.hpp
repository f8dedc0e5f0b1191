#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "loader/table/header.hpp"
#include "loader/table/options.hpp"
#include "loader/table/row_scanner.hpp"

namespace pathfinder::loader {

/// Where the rows of a table are, and how they are written.
struct Layout {
  Dialect dialect;
  Header header;            ///< with no columns for a table with nothing in it
  bool has_header = false;  ///< of its own
  std::size_t start = 0;    ///< of the rows, in the head
  std::size_t lines_before = 0;
  std::size_t title_rows = 0;   ///< left out above the header or the rows, comments apart
  bool is_only_header = false;  ///< the file has no rows
  std::string header_file;      ///< the name of the file whose header it has, if that is another
  std::optional<std::string> warning;  ///< if the table may start at another row
};

/// A file with a header and no rows, for the files with rows and no header that follow it.
struct HeaderFile {
  std::string name;
  Layout layout;
};

/// Tells it from the table's first lines, which may be the whole of it. Throws a SyntaxError about
/// `name` if a header is wrong, or if the first row may be a header as well as an edge.
[[nodiscard]] Layout find_layout(std::string_view head, bool is_whole, const std::string& name,
                                 const TableOptions& options,
                                 const std::optional<HeaderFile>& header_file = {});

/// True for every valid document of RDF, but for one with nothing but comments.
[[nodiscard]] bool starts_as_rdf(std::string_view head);

/// Whether the first lines are a table, and neither RDF nor a failed attempt at it.
[[nodiscard]] bool looks_like_a_table(std::string_view head, const TableOptions& options);

}  // namespace pathfinder::loader
