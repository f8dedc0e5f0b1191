#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "loader/format.hpp"
#include "loader/statement.hpp"
#include "support/byte_size.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::loader {

/// How deep `[ ]`, `( )`, `<< >>` and `{| |}` may nest in Turtle and TriG, and elements in RDF/XML.
inline constexpr std::size_t kMaxNesting = 1000;

/// The longest line of a document that is not RDF/XML, and the longest term.
inline constexpr std::size_t kMaxLineSize = support::kGibibyte;

/// Starts the text of a blank node that the document gives no label. No written label starts so.
inline constexpr std::string_view kAnonymous = "_:-";

/// Gets a prefix, without its colon, and its absolute IRI, without escapes. It may throw.
using PrefixHandler = std::function<void(std::string_view name, std::string_view iri)>;

/// An RDF document, and what is known about it. It may have a byte-order mark or be UTF-16, and a
/// file may be compressed.
struct Document {
  /// "-" is standard input.
  static Document file(std::string path);
  /// `bytes` must outlive the document. They are not decompressed, as they may be a stranger's.
  static Document in_memory(std::string_view bytes, std::string name);

  std::string name;  ///< the path of a file; for bytes in memory, what errors call them
  std::optional<std::string_view> bytes;
  /// If empty, it is told from the name, and else from the content.
  std::optional<RdfFormat> format;
  /// For relative IRIs. If empty, a file has its `file:` IRI, and elsewhere they are errors.
  std::string base;
  /// If set, it is called for each declaration in Turtle, TriG or RDF/XML, in their order and on
  /// the thread that parses. A name may come again, and one from XML may be no name in Turtle.
  PrefixHandler on_prefix;
  /// Says that it is a table, where neither its name nor its content would. Only `load` reads
  /// those.
  bool is_table = false;
};

/// Calls `handler` with each statement in turn, on this thread. Blank nodes have labels that are
/// distinct within the document only: those written, or else ones that start with kAnonymous.
///
/// Throws SyntaxError, with the name, line and column, or InputError if a file cannot be read.
/// The handler may have seen a part of the bad statement by then. If there is a `budget`, it pays
/// for what the parser holds of the longest statement.
void read_statements(const Document& document, const StatementHandler& handler,
                     const support::Cancellation& cancellation = {},
                     support::MemoryBudget* budget = nullptr);

}  // namespace pathfinder::loader
