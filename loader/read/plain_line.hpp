#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "loader/format.hpp"
#include "loader/statement.hpp"

namespace pathfinder::loader {

/// The fast path for N-Triples and N-Quads: it reads the lines that dumps are made of, whose terms
/// are mostly their own text. It reports no errors; what it does not take is left to Serd.
class PlainLineParser {
 public:
  explicit PlainLineParser(RdfFormat format) noexcept : quads_(has_named_graphs(format)) {}

  /// If `text` starts with a plain statement, sets `statement` and returns the size of the line
  /// without its line end; otherwise 0. The statement is valid until the next call. `text`
  /// must last as long as the parser is used.
  std::size_t parse(std::string_view text, Statement& statement);

 private:
  // Each takes a token, and the space behind it, off `rest_`. It gives nothing if there is none.
  std::string_view object();
  std::string_view triple_term();
  std::string_view resource();
  std::string_view iri();
  /// `last` is the IRI that this call gave on the line before, and is often there again.
  std::string_view iri_like(std::string_view& last);
  std::string_view literal();
  std::string_view take(std::size_t size);

  /// The text of a literal with escapes that a term's text does not have; empty if one is bad.
  std::string_view respell(std::string_view literal, std::size_t closing_quote);

  bool quads_;
  std::string_view rest_;
  std::string_view last_subject_;
  std::string_view last_predicate_;
  std::string respelled_;
  std::string triple_;
};

}  // namespace pathfinder::loader
