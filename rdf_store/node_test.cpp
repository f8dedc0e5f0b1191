#include "rdf_store/node_test.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "rdf_store/adjacency/edge_records.hpp"
#include "rdf_store/digest.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::rdf_store {
namespace {

// What one seek costs, in each of the things that making the bitmap does.
constexpr std::uint64_t kReifiersPerSeek = 1024;
constexpr std::uint64_t kIdsPerSeek = 65'536;

/// How often a test that seeks asks whether the bitmap pays by now.
constexpr std::uint64_t kSeeksBetweenLooks = 16;
constexpr std::size_t kMostChangedIds = 4096;

/// Which of the ids below `bound` are reifiers.
struct ReifierBitmap final : Digest {
  [[nodiscard]] std::shared_ptr<const Digest> widened(std::span<const Quad> quads,
                                                      const Snapshot& /*snapshot*/) const override {
    std::vector<TermId> more;
    for (const Quad& quad : quads) {
      if (quad.predicate == reifies && bits_of(quad.subject) < bound) more.push_back(quad.subject);
    }
    if (more.empty()) return shared_from_this();
    more.insert(more.end(), changed.begin(), changed.end());
    std::ranges::sort(more);
    more.erase(std::unique(more.begin(), more.end()), more.end());
    if (more.size() > kMostChangedIds) return nullptr;
    auto wider = std::make_shared<ReifierBitmap>(*this);
    wider->changed = std::move(more);
    return wider;
  }

  TermId reifies = kNoTerm;
  std::uint64_t bound = 0;
  std::shared_ptr<const std::pmr::vector<std::uint64_t>> words;
  std::vector<TermId> changed;  ///< the ids whose bits may be wrong, sorted
};

std::shared_ptr<const Digest> map_reifiers(const Snapshot& snapshot, const GraphSet& graphs,
                                           TermId reifies, support::MemoryBudget& memory,
                                           const support::Cancellation& cancellation) {
  std::pmr::vector<std::uint64_t> words(snapshot.id_bound() / 64 + 1, &memory);
  QuadCursor cursor(snapshot, Permutation::kPos, graphs, Graphs::kApart, &cancellation);
  cursor.seek({reifies}, kTripleTermIds);
  for (auto tuples = cursor.next(); !tuples.empty(); tuples = cursor.next()) {
    cancellation.check();
    for (const Tuple& tuple : tuples) {
      const std::uint64_t id = bits_of(tuple[2]);
      if (id < snapshot.id_bound()) words[id / 64] |= std::uint64_t{1} << id % 64;
    }
  }
  auto bitmap = std::make_shared<ReifierBitmap>();
  bitmap->reifies = reifies;
  bitmap->bound = snapshot.id_bound();
  bitmap->words = std::make_shared<const std::pmr::vector<std::uint64_t>>(std::move(words));
  return bitmap;
}

}  // namespace

/// What a test needs only once it reads quads.
struct NodeTest::Seeker {
  explicit Seeker(const NodeTest& test)
      : by_subject(test.snapshot_, Permutation::kSpo, test.graphs_, Graphs::kApart,
                   &test.cancellation_),
        by_object(test.snapshot_, Permutation::kOps, test.graphs_, Graphs::kApart,
                  &test.cancellation_),
        slot(test.snapshot_, {typeid(ReifierBitmap), kNoTerm, test.graphs_}) {}

  QuadCursor by_subject;
  QuadCursor by_object;
  DigestSlot slot;
  std::shared_ptr<const ReifierBitmap> bitmap;
  std::optional<std::uint64_t> break_even;
  std::uint64_t seeks = 0;
  std::optional<TermId> last_sought;
};

NodeTest::NodeTest(const Snapshot& snapshot, GraphSet graphs,
                   const support::Cancellation& cancellation)
    : snapshot_(snapshot),
      graphs_(std::move(graphs)),
      cancellation_(cancellation),
      kinds_(snapshot),
      type_(snapshot.find(iri_text(vocabulary::kRdfType)).value_or(kNoTerm)),
      reifies_(reifies_id(snapshot)),
      has_reifiers_(reifies_ != kNoTerm) {}

NodeTest::NodeTest(NodeTest&&) noexcept = default;
NodeTest::~NodeTest() = default;

NodeTest::Seeker& NodeTest::seeker() {
  if (!seeker_) seeker_ = std::make_unique<Seeker>(*this);
  return *seeker_;
}

void NodeTest::expect(std::uint64_t tests) {
  if (!has_reifiers_) return;
  Seeker& seeker = this->seeker();
  const auto take = [&](const std::shared_ptr<const Digest>& digest) {
    if (!digest) return;
    seeker.bitmap = std::static_pointer_cast<const ReifierBitmap>(digest);
    const std::vector<TermId>& changed = seeker.bitmap->changed;
    bitmap_ = seeker.bitmap->words->data();
    mapped_ = changed.empty() ? seeker.bitmap->bound : bits_of(changed.front());
  };
  if (!seeker.bitmap) take(seeker.slot.find());
  if (seeker.bitmap) tests = 0;  // few will need a seek, and those are counted as they come
  const std::uint64_t spent = seeker.slot.spend(0);
  if (spent == 0 && tests == 0) return;
  if (!seeker.break_even) {
    seeker.break_even =
        snapshot_.counts(reifies_).quads / kReifiersPerSeek + snapshot_.id_bound() / kIdsPerSeek;
  }
  if (spent < *seeker.break_even && tests < *seeker.break_even - spent) return;
  const auto make = [this](support::MemoryBudget& memory) {
    return map_reifiers(snapshot_, graphs_, reifies_, memory, cancellation_);
  };
  take(seeker.slot.make(make, cancellation_, seeker.bitmap.get()));
}

bool NodeTest::look_up_reifier(TermId id) {
  const std::uint64_t number = bits_of(id);
  if (number >= snapshot_.id_bound()) return false;
  if (!seeker_) expect(0);
  Seeker& seeker = *seeker_;
  if (seeker.bitmap && number < seeker.bitmap->bound &&
      !std::ranges::binary_search(seeker.bitmap->changed, id)) {
    return (bitmap_[number / 64] >> number % 64 & 1) != 0;
  }
  if (++seeker.seeks % kSeeksBetweenLooks == 0) {
    cancellation_.check();
    seeker.slot.spend(kSeeksBetweenLooks);
    expect(0);
  }
  seeker.last_sought = id;
  seeker.by_subject.seek({id, reifies_}, kTripleTermIds);
  return !seeker.by_subject.next().empty();
}

bool NodeTest::look_up_node(TermId id) {
  if (is_reifier(id)) return false;
  // If that took a seek, the block in hand tells whether it is a subject, and so a resource.
  if (seeker_ && seeker_->last_sought == id) {
    seeker_->by_subject.seek({id});
    if (!seeker_->by_subject.next().empty()) return true;
  }
  return kind_of(id) == TermKind::kResource;
}

void NodeTest::keep_possible_nodes(std::span<const TermId> ids, std::vector<std::uint32_t>& rows) {
  std::erase_if(rows, [&](std::uint32_t row) { return !can_be_node(ids[row]); });
}

bool NodeTest::is_node(TermId id) {
  if (!can_be_node(id)) return false;
  if (!seeker_) expect(0);
  Seeker& seeker = this->seeker();
  seeker.by_subject.seek({id});
  if (!seeker.by_subject.next().empty()) return true;
  seeker.by_object.seek({id});
  const std::span<const Tuple> first = seeker.by_object.next();
  if (first.empty() || first.front()[1] != type_) return !first.empty();
  seeker.by_object.seek({id}, TermId{bits_of(type_) + 1});
  return !seeker.by_object.next().empty();
}

}  // namespace pathfinder::rdf_store
