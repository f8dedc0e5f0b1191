#pragma once

#include <string_view>

#include "rdf_store/term.hpp"
#include "results/query_names.hpp"
#include "results/text/escapes.hpp"

namespace pathfinder::results {

/// How one format spells values. Each call takes the text of a term (rdf_store/term.hpp).
///
/// A path is spelled as its nodes and steps end to end, and the spelling of one must not depend on
/// its place, since consecutive paths share them.
class Notation {
 public:
  virtual ~Notation() = default;

  /// A term that is a value of its own.
  virtual void append_term(std::string_view text, Text& out) const = 0;
  virtual void append_node(std::string_view text, Text& out) const = 0;
  /// All that stands between two nodes, which is never nothing.
  virtual void append_step(const PathPart& step, Text& out) const = 0;

  /// Whether a path has a form of its own, so that a path literal is taken apart too.
  [[nodiscard]] virtual bool opens_path_literals() const { return false; }
};

/// The base of the standard formats, in which a path is the lexical form of a literal.
class LiteralPathNotation : public Notation {
 public:
  /// `escapes` are those of a lexical form, and outlive this.
  explicit LiteralPathNotation(const Escapes& escapes) : escapes_(escapes) {}

  void append_node(std::string_view text, Text& out) const override {
    if (rdf_store::is_iri_text(text) && !escapes_.touch_iris() &&
        text.find('\\') == std::string_view::npos) {
      out += text;
    } else {
      escapes_.append(text, out);
    }
  }

  void append_step(const PathPart& step, Text& out) const override {
    out += ' ';
    if (step.backwards) out += '^';
    LiteralPathNotation::append_node(step.text, out);
    if (!step.reifier.empty()) LiteralPathNotation::append_node(step.reifier, out += " ~");
    out += ' ';
  }

 private:
  const Escapes& escapes_;
};

}  // namespace pathfinder::results
