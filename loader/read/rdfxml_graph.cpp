#include "loader/read/rdfxml_graph.hpp"

#include <fmt/core.h>

#include <utility>

#include "loader/read/nesting.hpp"
#include "loader/reader.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::loader {
namespace {

std::string triple_term(const Statement& triple) {
  if (!fits_in_triple_term(triple.object)) throw XmlFault(describe_deep_triple_term());
  std::string text;
  rdf_store::append_triple_text({triple.subject, triple.predicate, triple.object}, text);
  return text;
}

}  // namespace

void RdfXmlGraph::add(const Statement& triple) {
  if (open_triple_terms_.empty()) return handler_(triple);
  std::string text = triple_term(triple);
  std::string& open = open_triple_terms_.back();
  if (!open.empty() && open != text) {
    throw XmlFault("rdf:parseType=\"Triple\" holds one triple, and this is a second");
  }
  open = std::move(text);
}

void RdfXmlGraph::add(const Statement& triple, Bag& bag, const Names& names) {
  add(triple);
  if (!names.reifier.empty()) add({names.reifier, rdf_term("reifies"), triple_term(triple)});
  if (names.id.empty() && bag.iri.empty()) return;
  const std::string id = names.id.empty() ? new_blank_node() : names.id;
  if (!bag.iri.empty()) add({bag.iri, membership_property(++bag.size), id});
  add({id, rdf_term("type"), rdf_term("Statement")});
  add({id, rdf_term("subject"), triple.subject});
  add({id, rdf_term("predicate"), triple.predicate});
  add({id, rdf_term("object"), triple.object});
}

void RdfXmlGraph::open_triple_term() {
  if (open_triple_terms_.size() == rdf_store::kMaxTripleNesting) {
    throw XmlFault(describe_deep_triple_term());
  }
  open_triple_terms_.emplace_back();
}

std::string RdfXmlGraph::close_triple_term() {
  std::string text = std::move(open_triple_terms_.back());
  open_triple_terms_.pop_back();
  if (!text.empty()) return text;
  throw XmlFault("rdf:parseType=\"Triple\" needs a node element with one property");
}

std::string RdfXmlGraph::new_blank_node() {
  return fmt::format("{}{}", kAnonymous, ++blank_nodes_);
}

std::string RdfXmlGraph::define(std::string_view id, const XmlScope& scope) {
  std::string iri = scope.resolve(fmt::format("#{}", checked_name(id)));
  id_memory_.grow(2 * sizeof(std::string) + iri.size());
  if (ids_.insert(iri).second) return iri;
  throw XmlFault(fmt::format("the ID \"{0}\" is defined twice; refer to it as \"#{0}\"", id));
}

RdfXmlGraph::Bag RdfXmlGraph::new_bag(RdfXmlTag::Value id, const XmlScope& scope) {
  if (!id) return {};
  Bag bag = {define(*id, scope)};
  add({bag.iri, rdf_term("type"), rdf_term("Bag")});
  return bag;
}

std::string rdf_term(std::string_view local) {
  return fmt::format("<{}{}>", rdf_store::vocabulary::kRdf, local);
}

std::string membership_property(std::size_t number) { return rdf_term(fmt::format("_{}", number)); }

}  // namespace pathfinder::loader
