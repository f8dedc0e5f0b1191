#include "rdf_store/adjacency/file_choice.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "rdf_store/adjacency/csr.hpp"
#include "rdf_store/kind_reader.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/state.hpp"

namespace pathfinder::rdf_store {
namespace {

/// The most that the files add to a store.
constexpr double kShareOfStore = 0.375;
/// With fewer edges, arrays are built in a few milliseconds.
constexpr std::uint64_t kLeastEdges = 250'000;
constexpr std::uint64_t kSamples = 32;

enum class Use : std::uint8_t { kRepeated, kSingleStep, kNone };

/// How paths can use a predicate, as far as a sample of its objects tells.
Use use_of(TermId predicate, const Snapshot& snapshot, const support::Cancellation& cancellation) {
  const GraphSet graphs = GraphSet::default_graph();
  QuadCursor by_object(snapshot, Permutation::kPos, graphs, Graphs::kMerged, &cancellation);
  QuadCursor by_subject(snapshot, Permutation::kSpo, graphs, Graphs::kMerged, &cancellation);
  const auto first_object = [&](std::uint64_t at_least) {
    by_object.seek({predicate}, TermId{at_least});
    const std::span<const Tuple> tuples = by_object.next();
    return tuples.empty() ? kNoTerm : tuples.front()[1];
  };
  if (first_object(snapshot.id_bound()) != kNoTerm) return Use::kNone;  // it needs wide arrays

  // The objects may be in a narrow range of ids, so find its end first.
  std::uint64_t first = bits_of(first_object(0));
  std::uint64_t span = snapshot.id_bound() - first;
  while (span > kSamples && first_object(first + span / 2) == kNoTerm) span /= 2;

  KindReader kinds(snapshot);
  std::uint64_t nodes = 0;
  std::uint64_t leading_on = 0;
  for (std::uint64_t i = 0; i < kSamples; ++i) {
    const TermId object = first_object(first + span * i / (2 * kSamples));
    if (kinds.of(object) != TermKind::kResource) continue;
    ++nodes;
    by_subject.seek({object, predicate});
    leading_on += by_subject.next().empty() ? 0 : 1;
  }
  if (nodes <= kSamples / 2) return Use::kNone;
  return leading_on >= kSamples / 4 ? Use::kRepeated : Use::kSingleStep;
}

std::uint64_t room_for_files(const Snapshot& snapshot, const Catalogue& catalogue) {
  std::set<std::uint64_t> numbers;  // inverse predicates share their files
  std::uint64_t files = 0;
  for (const StoredArrays& entry : catalogue.entries())
    files += numbers.insert(entry.file.number).second ? entry.file.bytes : 0;
  const std::uint64_t all = folder_bytes(snapshot.state().resources->folder.path());
  const auto most =
      static_cast<std::uint64_t>(kShareOfStore * static_cast<double>(all - std::min(all, files)));
  return most - std::min(most, files);
}

}  // namespace

FileChoice choose_files(const Snapshot& snapshot, const Catalogue& catalogue,
                        std::size_t memory_per_file, const support::Cancellation& cancellation) {
  const Resources& resources = *snapshot.state().resources;
  const bool wants_all = resources.allowance->stores_all_arrays;
  const std::uint64_t edges = snapshot.counts().quads - snapshot.named_quads();
  if (!wants_all && (edges < kLeastEdges || resources.folder.temporary())) return {};

  struct Candidate {
    Use use;
    std::uint64_t edges;
    std::uint64_t bytes;
    EdgeSet set;
  };
  std::uint64_t room =
      wants_all ? support::MemoryBudget::kUnlimited : room_for_files(snapshot, catalogue);
  std::vector<Candidate> candidates;
  for (const auto& [predicate, counts] : snapshot.predicates()) {
    if (!wants_all && counts.quads < kLeastEdges) continue;
    std::optional<Use> use;
    for (const Direction direction : {Direction::kForward, Direction::kBackward}) {
      const EdgeSet set{.predicate = predicate, .direction = direction};
      const Csr::Forecast forecast(snapshot, set);
      if (forecast.numbered_ids == 0 || forecast.bytes > std::min(room, memory_per_file) ||
          catalogue.find(set))
        continue;
      if (!use) use = wants_all ? Use::kRepeated : use_of(predicate, snapshot, cancellation);
      if (use != Use::kNone) candidates.push_back({*use, counts.quads, forecast.bytes, set});
    }
  }
  std::ranges::stable_sort(candidates, [](const Candidate& a, const Candidate& b) {
    return a.use != b.use ? a.use < b.use : a.edges > b.edges;
  });

  FileChoice chosen{.room = room};
  for (const Candidate& candidate : candidates) {
    if (candidate.bytes > room) continue;
    room -= candidate.bytes;
    chosen.sets.push_back(candidate.set);
  }
  return chosen;
}

}  // namespace pathfinder::rdf_store
