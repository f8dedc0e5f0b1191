#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "loader/format.hpp"
#include "loader/statement.hpp"
#include "support/output.hpp"

namespace pathfinder::loader {

/// Pairs of a prefix, without its colon, and its namespace IRI.
using Prefixes = std::vector<std::pair<std::string, std::string>>;

/// Writes statements as they come, in bounded memory. Duplicates are the caller's business.
class RdfWriter {
 public:
  virtual ~RdfWriter() = default;

  /// Needs a statement that RDF allows. A format without named graphs ignores the graph.
  /// Throws InputError for what RDF/XML cannot say, and whatever the output throws.
  virtual void write(const Statement& statement) = 0;

  /// Writes what is held back and ends the document. It does not flush the output.
  virtual void finish() = 0;
};

/// `output` must outlive the writer. Turtle and TriG abbreviate with `prefixes`.
[[nodiscard]] std::unique_ptr<RdfWriter> make_writer(RdfFormat format, support::Output& output,
                                                     const Prefixes& prefixes = {});

}  // namespace pathfinder::loader
