#include "loader/bulk/batch.hpp"

#include <fmt/core.h>

#include <limits>

#include "loader/read/byte_search.hpp"
#include "loader/reader.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/term_identity.hpp"
#include "rdf_store/triple_nesting.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/check.hpp"
#include "support/error.hpp"

namespace pathfinder::loader {
namespace {

using Use = LocalTriple::Use;

const std::string& reifies_text() {
  static const std::string text = rdf_store::iri_text(rdf_store::vocabulary::kRdfReifies);
  return text;
}

}  // namespace

void Batch::add(const Statement& statement) {
  // Most statements repeat the subject, the predicate or the graph of the one before.
  const LocalQuad last = quads_.empty() ? LocalQuad{} : quads_.back();
  const std::string_view graph = statement.graph.empty() ? scope_.default_graph : statement.graph;
  const auto add_object = [&] {
    if (!rdf_store::is_triple_text(statement.object)) return add_text(statement.object, 0);
    const bool is_edge = statement.predicate == reifies_text() && graph == scope_.default_graph;
    return add_triple_text(statement.object, is_edge ? Use::kReified : Use::kMention, 1);
  };
  quads_.push_back({add_text(statement.subject, last[0]), add_text(statement.predicate, last[1]),
                    add_object(), graph.empty() ? 0 : add_text(graph, last[3])});
}

LocalId Batch::add_value(rdf_store::TermId value) {
  if (scope_.store_format < rdf_store::kFormatVersion &&
      !rdf_store::is_inline(value, scope_.store_format)) {
    scratch_.clear();
    rdf_store::append_inline_text(value, scratch_);
    return add_term(scratch_);
  }
  values_.push_back(value);
  return local_id(LocalKind::kValue, values_.size() - 1);
}

LocalId Batch::add_literal(std::string_view text) {
  const auto value = rdf_store::inline_id(text, scope_.store_format);
  return value ? add_value(*value) : add_term(text);
}

LocalId Batch::add_blank() { return append_text(kFreshBlank, 0); }

void Batch::add_quad(LocalId subject, LocalId predicate, LocalId object) {
  PATHFINDER_CHECK(kind_of(subject) != LocalKind::kValue && kind_of(predicate) == LocalKind::kText);
  if (graph_ == 0 && !scope_.default_graph.empty()) graph_ = add_term(scope_.default_graph);
  quads_.push_back({subject, predicate, object, graph_});
}

void Batch::add_edge(LocalId from, LocalId type, LocalId to, LocalId reifier) {
  add_reified({{from, type, to}, Use::kNamedEdge, 1}, reifier);
}

LocalId Batch::add_edge(LocalId from, LocalId type, LocalId to) {
  return add_reified({{from, type, to}, Use::kEdge, 1}, 0);
}

void Batch::add_bare_edge(LocalId from, LocalId type, LocalId to) {
  add_reified({{from, type, to}, Use::kBareEdge, 1}, 0);
  ++bare_edges_;
}

void Batch::clear() {
  texts_.clear();
  terms_.clear();
  values_.clear();
  triples_.clear();
  quads_.clear();
  listed_nodes_.clear();
  ends_.clear();
  bare_edges_ = graph_ = reifies_ = 0;
}

LocalId Batch::add_text(std::string_view term, LocalId likely) {
  if (term.front() == '_' && (!scope_.shares_labels || term.starts_with(kAnonymous))) {
    term = scratch_.assign(term).append(" ").append(std::to_string(scope_.number));
  }
  if (likely != 0 && likely <= terms_.size() && same_bytes(text(terms_[likely - 1]), term))
    return likely;
  return append_text(term, rdf_store::term_hash(term));
}

LocalId Batch::append_text(std::string_view term, std::uint64_t hash) {
  if (term.size() > kMaxLineSize ||
      term.size() > std::numeric_limits<std::uint32_t>::max() - texts_.size()) {
    throw support::InputError(fmt::format("a term is longer than the limit of {}",
                                          support::format_byte_size(kMaxLineSize)));
  }
  terms_.push_back(
      {hash, static_cast<std::uint32_t>(texts_.size()), static_cast<std::uint32_t>(term.size())});
  texts_.append(term);
  return static_cast<LocalId>(terms_.size());
}

LocalId Batch::add_triple_text(std::string_view text, Use use, std::size_t nesting) {
  rdf_store::require_triple_nesting(nesting);
  const auto [subject, predicate, object] = rdf_store::split_triple_text(text);
  LocalTriple triple = {{add_term(subject), add_term(predicate)}, use, 1};
  if (rdf_store::is_triple_text(object)) {
    triple.parts[2] = add_triple_text(object, Use::kMention, nesting + 1);
    triple.depth += triples_.back().depth;
  } else {
    triple.parts[2] = add_term(object);
  }
  triples_.push_back(triple);
  return local_id(LocalKind::kTriple, triples_.size() - 1);
}

LocalId Batch::add_reified(const LocalTriple& triple, LocalId reifier) {
  const auto [from, type, to] = triple.parts;
  PATHFINDER_CHECK(kind_of(from) == LocalKind::kText && kind_of(to) == LocalKind::kText);
  if (reifies_ == 0) reifies_ = add_term(reifies_text());
  if (reifier == 0) reifier = local_id(LocalKind::kReifier, triples_.size());
  add_quad(from, type, to);
  add_quad(reifier, reifies_, local_id(LocalKind::kTriple, triples_.size()));
  triples_.push_back(triple);
  ends_.push_back(from);
  ends_.push_back(to);
  return reifier;
}

}  // namespace pathfinder::loader
