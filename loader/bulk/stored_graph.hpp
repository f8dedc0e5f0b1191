#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/term_reader.hpp"

namespace pathfinder::loader {

/// What the store had in a load's graph before the load. For one thread.
class StoredGraph {
 public:
  /// `graph` is as in LoadOptions. `base` must outlive this.
  StoredGraph(const rdf_store::Snapshot& base, const std::string& graph);

  /// Of the whole store.
  [[nodiscard]] rdf_store::TermReader& terms() noexcept { return terms_; }
  /// Empty if the store does not know the graph.
  [[nodiscard]] std::optional<rdf_store::TermId> id() const noexcept { return id_; }

  // These take any ids, those that the load has made too.
  [[nodiscard]] bool asserts(const rdf_store::TripleIds& triple);
  [[nodiscard]] bool has_reifier(const rdf_store::TripleIds& triple);
  [[nodiscard]] std::vector<rdf_store::TermId> objects(rdf_store::TermId subject,
                                                       rdf_store::TermId predicate);
  /// The triple terms that `reifier` reifies.
  [[nodiscard]] std::vector<rdf_store::TermId> reified_by(rdf_store::TermId reifier);

 private:
  rdf_store::TermReader terms_;
  std::uint64_t id_bound_;
  std::optional<rdf_store::TermId> id_;
  std::optional<rdf_store::TermId> reifies_;
  rdf_store::QuadCursor by_subject_;
  rdf_store::QuadCursor by_object_;
};

}  // namespace pathfinder::loader
