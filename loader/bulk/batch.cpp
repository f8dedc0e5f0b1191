#include "loader/bulk/batch.hpp"

#include <fmt/core.h>

#include <limits>

#include "loader/reader.hpp"
#include "rdf_store/term_identity.hpp"
#include "support/error.hpp"

namespace pathfinder::loader {

void Batch::add(const Statement& statement) {
  // Most statements repeat the subject, the predicate or the graph of the one before.
  const LocalQuad last = quads_.empty() ? LocalQuad{} : quads_.back();
  const std::string_view graph = statement.graph.empty() ? scope_.default_graph : statement.graph;
  quads_.push_back({add_term(statement.subject, last[0]), add_term(statement.predicate, last[1]),
                    add_term(statement.object, 0), graph.empty() ? 0 : add_term(graph, last[3])});
}

void Batch::clear() {
  texts_.clear();
  terms_.clear();
  quads_.clear();
}

LocalId Batch::add_term(std::string_view term, LocalId likely) {
  if (term.front() == '_' && (!scope_.shares_labels || term.starts_with(kAnonymous))) {
    term = scoped_label_.assign(term).append(" ").append(std::to_string(scope_.number));
  }
  if (likely != 0 && text(terms_[likely - 1]) == term) return likely;
  if (term.size() > kMaxLineSize ||
      term.size() > std::numeric_limits<std::uint32_t>::max() - texts_.size()) {
    throw support::InputError(fmt::format("a term is longer than the limit of {}",
                                          support::format_byte_size(kMaxLineSize)));
  }
  terms_.push_back({rdf_store::term_hash(term), static_cast<std::uint32_t>(texts_.size()),
                    static_cast<std::uint32_t>(term.size())});
  texts_.append(term);
  return static_cast<LocalId>(terms_.size());
}

}  // namespace pathfinder::loader
