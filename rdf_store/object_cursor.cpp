#include "rdf_store/object_cursor.hpp"

#include <cstddef>
#include <utility>

namespace pathfinder::rdf_store {

ObjectCursor::ObjectCursor(const Snapshot& snapshot, TermId predicate,
                           const support::Cancellation& cancellation, IdRange objects)
    : cancellation_(cancellation), cursor_(snapshot, Permutation::kPos) {
  cursor_.seek({predicate}, objects);
}

std::span<const TermId> ObjectCursor::next() {
  constexpr std::size_t kEnough = 1024;
  objects_.clear();
  for (std::span<const Tuple> tuples;
       objects_.size() < kEnough && !(tuples = cursor_.next()).empty();) {
    cancellation_.check();
    for (const Tuple& tuple : tuples) {
      if (std::exchange(last_, tuple[1]) != tuple[1]) objects_.push_back(tuple[1]);
    }
  }
  return objects_;
}

}  // namespace pathfinder::rdf_store
