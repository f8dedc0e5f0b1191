#pragma once

#include <cstddef>
#include <span>

#include "query/algebra/pattern.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/translate/request.hpp"

namespace pathfinder::sparql::syntax {

/// Writes out the `;`, `,`, `[ ]`, `( )`, `<< >>`, `~` and `{| |}` of a block of triples. A
/// subclass says what variables, blank nodes, triple terms and paths mean in its kind of block.
class TripleReader {
 public:
  explicit TripleReader(Request& request) noexcept : request_(request) {}
  virtual ~TripleReader() = default;

  void read(Syntax triples_block);

 protected:
  virtual Node variable(Syntax token) = 0;
  /// For a label, or a new one for any other node.
  virtual Node blank(Syntax node) = 0;
  virtual void add(Syntax place, algebra::Triple triple) = 0;
  /// For a triple term that has a variable or a blank node in it, or that RDF does not allow.
  virtual Node triple_term(Syntax place, algebra::Triple parts) = 0;
  /// For a `property` whose verb is more than an IRI or a variable. By default it is an error.
  virtual void add_paths(Syntax property, const Node& subject, std::span<const Node> objects);

  Request& request_;

 private:
  Node read_node(Syntax node);
  Node read_collection(Syntax node);
  /// Of a triple term or a reified triple.
  algebra::Triple read_parts(Syntax node);
  Node read_reified(Syntax node);
  Node read_reifier(Syntax node);
  /// Reads the reifiers and annotations that follow `object`, and leaves it at the last of them.
  void read_annotations(Syntax::Iterator& object, Syntax::Iterator end, algebra::Triple triple);
  Node make_triple_term(Syntax place, Syntax object, algebra::Triple parts);
  void read_properties(Syntax parent, const Node& subject);
  void read_property(Syntax property, const Node& subject);
  void emit(Syntax place, Node subject, Node predicate, Node object);
};

/// The bytes that a node holds besides its own.
[[nodiscard]] std::size_t text_size(const Node& node) noexcept;

}  // namespace pathfinder::sparql::syntax
