#include "loader/dump.hpp"

#include <vector>

#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/term_reader.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::GraphSet;
using rdf_store::Permutation;
using rdf_store::TermId;

class Dumper {
 public:
  Dumper(const rdf_store::Snapshot& snapshot, RdfWriter& writer,
         const support::Cancellation& cancellation)
      : snapshot_(snapshot), terms_(snapshot), writer_(writer), cancellation_(cancellation) {}

  void write(Permutation permutation, GraphSet graphs, std::initializer_list<TermId> prefix) {
    const bool named = permutation == Permutation::kGspo;
    rdf_store::QuadCursor cursor(snapshot_, permutation, std::move(graphs),
                                 rdf_store::Graphs::kApart, &cancellation_);
    cursor.seek(prefix);
    for (auto tuples = cursor.next(); !tuples.empty(); tuples = cursor.next()) {
      cancellation_.check();
      ids_.clear();
      for (const rdf_store::Tuple& tuple : tuples) {
        const rdf_store::Quad quad = to_quad(tuple, permutation);
        ids_.insert(ids_.end(), {quad.subject, quad.predicate, quad.object});
        if (named) ids_.push_back(quad.graph);
      }
      texts_.resize(ids_.size());
      terms_.texts(ids_, texts_);
      for (std::size_t i = 0; i < texts_.size(); i += named ? 4 : 3) {
        writer_.write({texts_[i], texts_[i + 1], texts_[i + 2], named ? texts_[i + 3] : ""});
      }
    }
  }

 private:
  const rdf_store::Snapshot& snapshot_;
  rdf_store::TermReader terms_;
  RdfWriter& writer_;
  const support::Cancellation& cancellation_;
  std::vector<TermId> ids_;
  std::vector<std::string_view> texts_;
};

}  // namespace

void dump(const rdf_store::Snapshot& snapshot, const GraphSet& graphs, RdfWriter& writer,
          const support::Cancellation& cancellation) {
  Dumper dumper(snapshot, writer, cancellation);
  if (graphs.contains(rdf_store::kDefaultGraph)) {
    dumper.write(Permutation::kSpo, GraphSet::default_graph(), {});
  }
  if (graphs.is_complement()) {
    dumper.write(Permutation::kGspo, graphs, {});
  } else {
    for (const TermId graph : graphs.listed()) {
      dumper.write(Permutation::kGspo, GraphSet::everything(), {graph});
    }
  }
  writer.finish();
}

}  // namespace pathfinder::loader
