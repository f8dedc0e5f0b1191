#pragma once

#include <absl/container/flat_hash_set.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "loader/read/rdfxml_tag.hpp"
#include "loader/statement.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::loader {

/// Where the statements of an RDF/XML document go: to the handler, or into the triple term that is
/// being read. It also names the document's nodes. Terms are texts, and calls may throw XmlFault.
class RdfXmlGraph {
 public:
  /// `rdf:bagID` of the first RDF/XML, which lists the statements of an element.
  struct Bag {
    std::string iri;  ///< empty if there is none
    std::size_t size = 0;
  };

  /// What else names a statement; each may be empty.
  struct Names {
    std::string id;       ///< an rdf:Statement
    std::string reifier;  ///< of its triple term
  };

  /// Both must outlive the graph.
  RdfXmlGraph(const StatementHandler& handler, support::MemoryBudget& budget)
      : handler_(handler), id_memory_(budget) {}

  void add(const Statement& triple);
  void add(const Statement& triple, Bag& bag, const Names& names = {});

  /// Between these two, exactly one statement must be added. It is not asserted.
  void open_triple_term();
  std::string close_triple_term();

  std::string new_blank_node();
  /// The IRI that `rdf:ID` defines, which a document may do once.
  std::string define(std::string_view id, const XmlScope& scope);
  Bag new_bag(RdfXmlTag::Value id, const XmlScope& scope);

 private:
  const StatementHandler& handler_;
  std::vector<std::string> open_triple_terms_;
  absl::flat_hash_set<std::string> ids_;
  support::Reservation id_memory_;
  std::size_t blank_nodes_ = 0;
};

/// The text of the IRI with this name in the RDF namespace.
[[nodiscard]] std::string rdf_term(std::string_view local);
/// rdf:_1, rdf:_2 and so on.
[[nodiscard]] std::string membership_property(std::size_t number);

}  // namespace pathfinder::loader
