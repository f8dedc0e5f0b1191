#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "loader/bulk/local_id.hpp"
#include "loader/statement.hpp"
#include "rdf_store/format.hpp"
#include "rdf_store/term_id.hpp"

namespace pathfinder::loader {

/// What a document's statements mean in the store.
struct DocumentScope {
  std::string default_graph;  ///< the text of a term, or empty
  std::size_t number = 0;     ///< tells its blank nodes from those of other documents
  bool shares_labels = false;
  int store_format = rdf_store::kFormatVersion;
};

/// Some statements with their terms hashed: all that can be done before their turn comes.
///
/// A reader of RDF calls `add`. A reader of tables makes terms, and quads and edges of them, which
/// go to the load's graph. A LocalId is good until `clear`, and using one again saves a look-up.
/// Nothing can be taken back, so check a row before adding any of it.
class Batch {
 public:
  struct Term {
    std::uint64_t hash;
    std::uint32_t offset;
    std::uint32_t size;
  };

  /// The text of a blank node that is unlike any other, even one with this text.
  static constexpr std::string_view kFreshBlank = "_:";

  /// `scope` must outlive the batch.
  explicit Batch(const DocumentScope& scope) : scope_(scope) {}

  /// Throws InputError for a term that is too long or too deeply nested.
  void add(const Statement& statement);

  /// An IRI, a literal or a labelled blank node, given as text (rdf_store/term.hpp).
  LocalId add_term(std::string_view text) { return add_text(text, 0); }
  /// A value that is inline in the newest format, which can only be the object of a quad. It costs
  /// no look-up, unless the store is of a format that has it in the dictionary.
  LocalId add_value(rdf_store::TermId value);
  /// `add_value` if the literal is inline, and else `add_term`.
  LocalId add_literal(std::string_view text);
  /// A new blank node.
  LocalId add_blank();

  void add_quad(LocalId subject, LocalId predicate, LocalId object);

  // An edge asserts its triple, whose parts come from `add_term` or `add_blank`. If it brings the
  // first reifier for a triple that the store asserts, the store's edge gets a blank one.

  /// Also adds `reifier rdf:reifies <<( from type to )>>`.
  void add_edge(LocalId from, LocalId type, LocalId to, LocalId reifier);
  /// The same with a new blank reifier, which it returns as the subject for the edge's properties.
  /// Quicker and smaller than one from `add_blank`, as these are numbered in the order of triples.
  LocalId add_edge(LocalId from, LocalId type, LocalId to);
  /// An edge with no id or property. It gets a blank reifier only if the load has another edge or
  /// reifier for its triple, or the store has a reifier for it.
  void add_bare_edge(LocalId from, LocalId type, LocalId to);

  /// Says that a node file lists `node`. An end of an edge that none lists, and that was no subject
  /// or object in the store, is counted in LoadReport::unlisted_nodes. Its edge makes it a node, so
  /// it gets no `a rdfs:Resource`, and an edge list loads as one triple a line. The caller adds
  /// that type to a listed node with no label, which might otherwise be in no triple.
  void list_node(LocalId node) { listed_nodes_.push_back(node); }

  void clear();

  /// In the order of their appearance. A term may be there more than once.
  [[nodiscard]] std::span<const Term> terms() const noexcept { return terms_; }
  [[nodiscard]] std::string_view text(const Term& term) const noexcept {
    return {texts_.data() + term.offset, term.size};
  }
  [[nodiscard]] std::span<const rdf_store::TermId> values() const noexcept { return values_; }
  [[nodiscard]] std::span<const LocalTriple> triples() const noexcept { return triples_; }
  /// Those whose subject is the reifier of a bare edge are dropped if it gets none.
  [[nodiscard]] std::span<const LocalQuad> quads() const noexcept { return quads_; }
  [[nodiscard]] std::span<const LocalId> listed_nodes() const noexcept { return listed_nodes_; }
  [[nodiscard]] std::span<const LocalId> ends() const noexcept { return ends_; }
  /// The term rdf:reifies, or 0 if there is no edge.
  [[nodiscard]] LocalId reifies() const noexcept { return reifies_; }

  /// The quads that are sure to stay.
  [[nodiscard]] std::size_t statements() const noexcept { return quads_.size() - bare_edges_; }
  [[nodiscard]] std::size_t bytes() const noexcept {
    return texts_.size() + terms().size_bytes() + values().size_bytes() + triples().size_bytes() +
           quads().size_bytes() + listed_nodes().size_bytes() + ends().size_bytes();
  }

 private:
  LocalId add_text(std::string_view text, LocalId likely);
  LocalId append_text(std::string_view text, std::uint64_t hash);
  LocalId add_triple_text(std::string_view text, LocalTriple::Use use, std::size_t nesting);
  /// `reifier` is 0 for one that the load makes. Returns the reifier.
  LocalId add_reified(const LocalTriple& triple, LocalId reifier);

  const DocumentScope& scope_;
  std::string texts_;
  std::vector<Term> terms_;
  std::vector<rdf_store::TermId> values_;
  std::vector<LocalTriple> triples_;
  std::vector<LocalQuad> quads_;
  std::vector<LocalId> listed_nodes_;
  std::vector<LocalId> ends_;
  std::size_t bare_edges_ = 0;
  LocalId graph_ = 0;    ///< the load's graph, once a quad has needed it
  LocalId reifies_ = 0;  ///< rdf:reifies, once an edge has needed it
  std::string scratch_;
};

}  // namespace pathfinder::loader
