#include "loader/bulk/unlisted_nodes.hpp"

#include <utility>

#include "loader/bulk/runs.hpp"
#include "loader/bulk/sort_buffer.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::TermId;
using rdf_store::Tuple;

/// Adds a tuple (id, role) for each node of each segment.
void sort_nodes(std::span<const Segment> segments, Runs& runs, Job& job) {
  std::uint64_t terms = 0;
  for (const Segment& segment : segments) terms += segment.term_count;
  SortBuffer buffer(job.memory() / 2, terms);
  const auto write_run = [&] {
    job.cancellation().check();
    buffer.sort_by(1);
    buffer.sort_by(0);
    runs.add(buffer.tuples(), {0, 1, 2, 3});
    buffer.clear();
  };
  for (const Segment& segment : segments) {
    SpillReader ids(segment.ids, job.buffer_size());
    for (SpillReader roles(segment.roles, job.buffer_size()); !roles.at_end();) {
      const auto id = ids.read_value<TermId>();
      const auto role = roles.read_value<NodeRole>();
      if (role == NodeRole::kNone) continue;
      if (buffer.room() == 0) write_run();
      buffer.push({id, static_cast<TermId>(role)});
    }
  }
  write_run();
}

}  // namespace

std::uint64_t count_unlisted_nodes(std::span<const Segment> segments,
                                   const rdf_store::Snapshot& base, Job& job) {
  Runs nodes(job);
  sort_nodes(segments, nodes, job);

  rdf_store::QuadCursor subjects(base, rdf_store::Permutation::kSpo);
  rdf_store::QuadCursor objects(base, rdf_store::Permutation::kOps);
  const auto starts_a_quad = [&base](rdf_store::QuadCursor& cursor, TermId id) {
    if (bits_of(id) >= base.id_bound()) return false;
    cursor.seek({id});
    return !cursor.next().empty();
  };
  std::uint64_t count = 0;
  TermId last = rdf_store::kNoTerm;
  static_assert(NodeRole::kListed < NodeRole::kEnd, "the first tuple of a node decides");
  nodes.drain(job.memory() / 2, [&](std::span<const Tuple> tuples) {
    job.cancellation().check();
    for (const Tuple& tuple : tuples) {
      const TermId id = tuple[0];
      if (std::exchange(last, id) == id || tuple[1] != static_cast<TermId>(NodeRole::kEnd))
        continue;
      if (!starts_a_quad(subjects, id) && !starts_a_quad(objects, id)) ++count;
    }
  });
  return count;
}

}  // namespace pathfinder::loader
