// The nodes and edges of the property graph, against their definition, through random updates.

#include <random>
#include <set>

#include "rdf_store/iri_text.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/object_kinds.hpp"
#include "rdf_store/vocabulary.hpp"
#include "tests/rdf_store/fixture.hpp"

namespace pathfinder::rdf_store {
namespace {

using testing::ElementsAre;

constexpr std::size_t kResources = 12;

/// The terms that the quads are made of.
struct Terms {
  explicit Terms(Transaction& transaction)
      : type(transaction.intern(iri_text(vocabulary::kRdfType))),
        reifies(transaction.intern(iri_text(vocabulary::kRdfReifies))),
        predicates{transaction.intern("<urn:p>"), transaction.intern("<urn:q>"), type},
        graph(transaction.intern("<urn:g>")) {
    for (std::size_t i = 0; i < kResources; ++i) add(transaction);
  }

  void add(Transaction& transaction) {
    const std::string number = std::to_string(resources.size());
    const bool is_blank = resources.size() % 3 == 0;
    resources.push_back(is_blank ? transaction.new_blank_node()
                                 : transaction.intern(iri(resources.size())));
    const std::array<std::string, 4> texts = {'"' + number + '"', '"' + number + "\"@en",
                                              '"' + std::string(2000, 'x') + number + '"',
                                              '"' + number + "\"^^<urn:t>"};
    literals.push_back(transaction.intern(texts[resources.size() % texts.size()]));
  }

  TermId type;
  TermId reifies;
  std::vector<TermId> predicates;
  TermId graph;
  std::vector<TermId> resources;
  std::vector<TermId> literals{integer_id(7)};
};

/// The definition, on the quads of a snapshot.
class Model {
 public:
  Model(const Snapshot& snapshot, const GraphSet& graphs, const Terms& terms)
      : terms_(terms), reader_(snapshot) {
    QuadCursor cursor(snapshot, Permutation::kSpo, graphs, Graphs::kMerged);
    cursor.seek({});
    triples_ = tuples_of(cursor);
  }

  [[nodiscard]] bool is_node(TermId id) const {
    const auto any = [this](auto test) { return std::ranges::any_of(triples_, test); };
    return std::ranges::count(terms_.resources, id) > 0 &&
           any([&](const Tuple& t) { return t[0] == id || (t[2] == id && t[1] != terms_.type); }) &&
           !any([&](const Tuple& t) {
             return t[0] == id && t[1] == terms_.reifies && is_triple_term(t[2]);
           });
  }

  /// Each as its predicate, its target and its reifier.
  std::vector<TripleIds> row(const EdgeSet& set, TermId source) {
    const bool is_forward = set.direction == Direction::kForward;
    std::vector<TripleIds> edges;
    for (const Tuple& t : triples_) {
      if (t[is_forward ? 0 : 2] != source || !set.takes(t[1]) || t[1] == terms_.type) continue;
      if (!is_node(t[0]) || !is_node(t[2])) continue;
      const TermId target = t[is_forward ? 2 : 0];
      const std::size_t before = edges.size();
      const std::optional<TermId> term = reader_.find_triple({t[0], t[1], t[2]});
      for (const Tuple& other : triples_) {
        if (set.reifiers && other[1] == terms_.reifies && other[2] == term)
          edges.push_back({t[1], target, other[0]});
      }
      if (edges.size() == before) edges.push_back({t[1], target, kNoTerm});
    }
    std::ranges::sort(edges);
    return edges;
  }

 private:
  const Terms& terms_;
  TermReader reader_;
  std::vector<Tuple> triples_;
};

class BetweenNodes : public StoreFixture,
                     public testing::WithParamInterface<std::optional<std::uint64_t>> {
 protected:
  TermId pick(const std::vector<TermId>& ids) { return ids[random_() % ids.size()]; }

  void change(Transaction& transaction, Terms& terms) {
    if (random_() % 16 == 0) terms.add(transaction);
    Quad quad{pick(terms.resources), pick(terms.predicates), pick(terms.resources),
              random_() % 4 == 0 ? terms.graph : kDefaultGraph};
    const unsigned choice = random_() % 16;
    if (choice < 7 && !inserted_.empty()) {
      std::swap(inserted_[random_() % inserted_.size()], inserted_.back());
      transaction.erase(inserted_.back());
      return inserted_.pop_back();
    }
    if (choice == 7 || choice == 8) quad.object = pick(terms.literals);
    if (choice == 9) quad.predicate = terms.reifies;  // of no triple term, so it is an edge
    if (choice == 10 && !inserted_.empty() && !is_triple_term(inserted_.back().object)) {
      const Quad& last = inserted_.back();
      quad.predicate = terms.reifies;
      quad.object = transaction.intern_triple({last.subject, last.predicate, last.object});
    }
    transaction.insert(inserted_.emplace_back(quad));
  }

  void check_edges(const Snapshot& snapshot, const EdgeSet& set, Model& model,
                   const std::vector<TermId>& ids) {
    AdjacencyReader reader(snapshot, set, budget_, cancellation_);
    std::vector<TermId> sources;
    for (const TermId id : ids) {
      const Edges edges = reader.edges(id);
      std::vector<TripleIds> row;
      for (std::size_t i = 0; i < edges.nodes.size(); ++i) {
        row.push_back({edges.predicates.empty() ? set.predicate : edges.predicates[i],
                       edges.nodes[i], set.reifiers ? TermId{edges.records[i]} : kNoTerm});
      }
      ASSERT_EQ(row, model.row(set, id));
      if (!row.empty()) sources.push_back(id);
    }
    ASSERT_EQ(nodes_of(SourceCursor(snapshot, set, budget_, cancellation_)), sources);
    AdjacencyReader other(snapshot, set, budget_, cancellation_);
    expect_batch_agrees(other, reader, ids, 3);
  }

  void check(const Snapshot& snapshot, const Terms& terms) {
    std::vector<TermId> ids = terms.resources;
    ids.insert(ids.end(), terms.literals.begin(), terms.literals.end());
    ids.push_back(terms.type);
    std::ranges::sort(ids);
    for (const GraphSet& graphs : {GraphSet::default_graph(), GraphSet::everything()}) {
      Model model(snapshot, graphs, terms);
      NodeTest test(snapshot, graphs, cancellation_);
      std::vector<TermId> nodes;
      for (const TermId id : ids) {
        ASSERT_EQ(test.is_node(id), model.is_node(id));
        if (model.is_node(id)) nodes.push_back(id);
      }
      ASSERT_EQ(nodes_of(GraphNodeCursor(snapshot, graphs, cancellation_)), nodes);
      for (const TermId predicate : {kAnyPredicate, terms.predicates[0], terms.type}) {
        EdgeSet set{graphs, predicate,
                    random_() % 2 == 0 ? Direction::kForward : Direction::kBackward};
        if (random_() % 2 == 0) set.reifiers.emplace();
        set.between_nodes = true;
        ASSERT_NO_FATAL_FAILURE(check_edges(snapshot, set, model, ids));
      }
    }
  }

  std::mt19937 random_{15};
  std::vector<Quad> inserted_;
};

TEST_P(BetweenNodes, FollowUpdatesInSnapshotsOldAndNewAndInViews) {
  Store store = Store::temporary({.seeks_before_arrays = GetParam()});
  std::optional<Terms> terms;
  write(store, [&](Transaction& transaction) { terms.emplace(transaction); });
  std::shared_ptr<const Snapshot> old = store.snapshot();
  for (int round = 0; round < 120; ++round) {
    SCOPED_TRACE(round);
    Transaction transaction(store, budget_, cancellation_);
    for (int view = 0; view < 2; ++view) {
      for (int i = 0; i < 4; ++i) change(transaction, *terms);
      if (round % 3 == 0) {
        ASSERT_NO_FATAL_FAILURE(check(*transaction.view(), *terms));
      }
    }
    transaction.commit();
    ASSERT_NO_FATAL_FAILURE(check(*store.snapshot(), *terms));
    if (round % 5 != 0) continue;
    ASSERT_NO_FATAL_FAILURE(check(*old, *terms));
    old = store.snapshot();
  }
}

INSTANTIATE_TEST_SUITE_P(OnSeeksAndOnArrays, BetweenNodes,
                         testing::Values(std::nullopt, 0, 1'000'000'000));

using Digests = StoreFixture;

TEST_F(Digests, KindsOfObjectsFollowCommitsButNotAnAbandonedTransaction) {
  for (const std::size_t memory : {std::size_t{0}, 64 * support::kMebibyte}) {
    Store store = Store::temporary({.text_cache = memory});
    TermId predicate = kNoTerm;
    const auto insert = [&](Transaction& transaction, std::string_view object) {
      predicate = transaction.intern("<urn:p>");
      transaction.insert({predicate, predicate, transaction.intern(object)});
    };
    const auto kinds_in = [&](const std::shared_ptr<const Snapshot>& snapshot) {
      return object_kinds(*snapshot, predicate, cancellation_);
    };
    write(store, [&](Transaction& transaction) { insert(transaction, "\"a\""); });
    EXPECT_EQ(kinds_in(store.snapshot()), ObjectKinds{.has_strings = true});
    {
      Transaction abandoned(store, budget_, cancellation_);
      insert(abandoned, "<urn:o>");
      EXPECT_TRUE(kinds_in(abandoned.view()).has_resources);
      insert(abandoned, "\"a\"@de");
      EXPECT_THAT(kinds_in(abandoned.view()).suffixes, ElementsAre("@de"));
    }
    // The literal takes the id that the IRI had.
    write(store, [&](Transaction& transaction) { insert(transaction, "\"a\"@en"); });
    EXPECT_EQ(kinds_in(store.snapshot()), (ObjectKinds{.has_strings = true, .suffixes = {"@en"}}));
  }
}

TEST_F(Digests, AllNodesAreFoundPastHubsAndClasses) {
  Store store = Store::temporary();
  std::vector<TermId> nodes;
  write(store, [&](Transaction& transaction) {
    const TermId early = transaction.intern("<urn:early>");
    const TermId type = transaction.intern(iri_text(vocabulary::kRdfType));
    const TermId late = transaction.intern("<urn:late>");
    const TermId only_class = transaction.intern("<urn:A>");
    const TermId also_object = transaction.intern("<urn:B>");
    const TermId hub = transaction.intern("<urn:hub>");
    nodes = {also_object, hub};
    transaction.insert({hub, late, also_object});
    for (std::size_t i = 0; i < 4000; ++i) {
      const TermId node = nodes.emplace_back(transaction.intern(iri(i)));
      transaction.insert({hub, early, node});
      if (i % 2 == 0) transaction.insert({node, type, i % 4 == 0 ? only_class : also_object});
    }
  });
  const auto snapshot = store.snapshot();
  GraphNodeCursor cursor(*snapshot, GraphSet::default_graph(), cancellation_);
  EXPECT_EQ(nodes_of(cursor), nodes);
  cursor.rewind();
  EXPECT_EQ(nodes_of(cursor), nodes);
}

}  // namespace
}  // namespace pathfinder::rdf_store
