// Random changes beside concurrent readers, held against a plain set of quads.

#include <atomic>
#include <map>
#include <mutex>
#include <random>
#include <set>
#include <thread>

#include "rdf_store/adjacency_reader.hpp"
#include "rdf_store/check.hpp"
#include "rdf_store/node_cursor.hpp"
#include "rdf_store/term_reader.hpp"
#include "tests/rdf_store/fixture.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::size_t kNodes = 150;
constexpr std::size_t kPredicates = 3;
constexpr std::size_t kGraphs = 3;
constexpr int kCommits = 70;

struct Model {
  std::set<Quad> quads;
  std::set<TermId> graphs;

  void insert(const Quad& quad) {
    quads.insert(quad);
    if (quad.graph != kDefaultGraph) graphs.insert(quad.graph);
  }
};

class Dice {
 public:
  explicit Dice(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t bound) { return random_() % bound; }
  TermId node() { return TermId{1 + below(kNodes)}; }
  TermId graph() { return TermId{below(2) * below(kGraphs + 1)}; }

  /// Node 1 is a hub that spans blocks, and the last predicate leads to inline integers too.
  Quad quad() {
    const TermId predicate{1 + below(kPredicates)};
    const bool number = predicate == TermId{kPredicates} && below(2) == 0;
    return {below(4) == 0 ? TermId{1} : node(), predicate,
            number ? integer_id(static_cast<std::int64_t>(below(20)) - 10) : node(), graph()};
  }

  GraphSet graphs() {
    const std::array sets = {GraphSet::default_graph(), GraphSet::everything(),
                             GraphSet::all_named(), GraphSet::of({TermId{1}}),
                             GraphSet::of({TermId{2}, TermId{3}})};
    return sets[below(sets.size())];
  }

 private:
  std::mt19937 random_;
};

void expect_same_seeks(const Snapshot& snapshot, const Model& model, Dice& dice) {
  const Permutation order = kPermutations[dice.below(kPermutations.size())];
  const GraphSet graphs = dice.graphs();
  const std::vector<Tuple> all = in_order(model.quads, order);
  QuadCursor cursor(snapshot, order, graphs);
  for (int seek = 0; seek < 8; ++seek) {
    const Tuple target = all.empty() || dice.below(4) == 0 ? to_tuple(dice.quad(), order)
                                                           : all[dice.below(all.size())];
    const std::span prefix = std::span(target).first(dice.below(5));
    const TermId at_least =
        prefix.size() < 4 && dice.below(2) == 0 ? target[prefix.size()] : kNoTerm;
    std::vector<Tuple> expected;
    std::uint64_t in_any_graph = 0;
    for (const Tuple& tuple : all) {
      if (!std::equal(prefix.begin(), prefix.end(), tuple.begin())) continue;
      ++in_any_graph;
      if (prefix.size() < 4 && tuple[prefix.size()] < at_least) continue;
      if (graphs.contains(to_quad(tuple, order).graph)) expected.push_back(tuple);
    }
    cursor.seek(prefix, at_least);
    ASSERT_EQ(tuples_of(cursor), expected);
    cursor.seek(prefix, at_least);
    ASSERT_EQ(cursor.count(), expected.size());
    ASSERT_EQ(std::min<std::uint64_t>(snapshot.estimate(order, prefix), 500),
              std::min<std::uint64_t>(in_any_graph, 500));
  }
}

void expect_same_ranges(const Snapshot& snapshot, const Model& model, Dice& dice) {
  const Permutation order = kPermutations[dice.below(4)];
  const GraphSet graphs = dice.graphs();
  const bool merged = dice.below(2) == 0;
  std::vector<Tuple> all = in_order(model.quads, order);
  std::erase_if(all, [&](const Tuple& tuple) { return !graphs.contains(tuple[3]); });
  const auto same_triple = [&](const Tuple& a, const Tuple& b) {
    return merged && std::equal(a.begin(), a.end() - 1, b.begin());
  };
  all.erase(std::unique(all.begin(), all.end(), same_triple), all.end());
  if (snapshot.is_all_in(graphs, merged)) {
    ASSERT_EQ(all.size(), model.quads.size());
  }

  QuadCursor cursor(snapshot, order, graphs, merged ? Graphs::kMerged : Graphs::kApart);
  for (int seek = 0; seek < 8; ++seek) {
    const Tuple target = to_tuple(dice.quad(), order);
    const std::span prefix = std::span(target).first(dice.below(3));
    const IdRange range{target[prefix.size()], to_tuple(dice.quad(), order)[prefix.size()]};
    std::vector<Tuple> expected;
    std::ranges::copy_if(all, std::back_inserter(expected), [&](const Tuple& tuple) {
      return std::equal(prefix.begin(), prefix.end(), tuple.begin()) &&
             range.contains(tuple[prefix.size()]);
    });
    cursor.seek(prefix, range);
    const std::size_t taken = dice.below(2) == 0 ? cursor.next().size() : 0;
    ASSERT_EQ(taken + cursor.count(), expected.size());
    ASSERT_TRUE(cursor.next().empty());
    cursor.seek(prefix, range);
    ASSERT_EQ(tuples_of(cursor), expected);
  }
}

void expect_same_nodes(const Snapshot& snapshot, const Model& model, Dice& dice) {
  const GraphSet graphs = dice.graphs();
  std::set<TermId> expected;
  for (const Quad& quad : model.quads) {
    if (graphs.contains(quad.graph)) expected.insert({quad.subject, quad.object});
  }
  NodeCursor cursor(snapshot, graphs);
  const TermId term = dice.node();
  EXPECT_EQ(cursor.contains(term), expected.contains(term));
  EXPECT_EQ(nodes_of(cursor), std::vector(expected.begin(), expected.end()));
  cursor.rewind();
  EXPECT_EQ(nodes_of(cursor).size(), expected.size());
}

using Row = std::vector<std::pair<TermId, TermId>>;  // predicate and node

Row row_of(AdjacencyReader& reader, const EdgeSet& set, TermId node) {
  const Edges edges = reader.edges(node);
  Row row;
  for (std::size_t i = 0; i < edges.nodes.size(); ++i) {
    row.emplace_back(edges.predicates.empty() ? set.predicate : edges.predicates[i],
                     edges.nodes[i]);
  }
  if (const auto plain = reader.plain_rows();
      plain && !std::binary_search(plain->changed.begin(), plain->changed.end(), node)) {
    const std::span<const std::uint32_t> nodes = plain->of(bits_of(node));
    EXPECT_TRUE(std::equal(nodes.begin(), nodes.end(), row.begin(), row.end(),
                           [](std::uint32_t id, auto edge) { return TermId{id} == edge.second; }));
  }
  return row;
}

/// A breadth-first search that compares each row that it follows.
void expect_same_paths(const Snapshot& snapshot, const Model& model, Dice& dice) {
  const EdgeSet set{dice.below(2) == 0 ? GraphSet::default_graph() : dice.graphs(),
                    TermId{dice.below(kPredicates + 1)}, static_cast<Direction>(dice.below(2))};
  std::map<TermId, std::set<Row::value_type>> rows;
  for (Quad quad : model.quads) {
    if (!set.graphs.contains(quad.graph)) continue;
    if (set.predicate != kAnyPredicate && set.predicate != quad.predicate) continue;
    if (set.direction == Direction::kBackward) std::swap(quad.subject, quad.object);
    rows[quad.subject].emplace(quad.predicate, quad.object);
  }
  std::vector<TermId> sources;
  sources.reserve(rows.size());
  for (const auto& [node, row] : rows) sources.push_back(node);
  support::MemoryBudget budget;
  const support::Cancellation cancellation;
  ASSERT_EQ(nodes_of(SourceCursor(snapshot, set, budget, cancellation)), sources);

  AdjacencyReader reader(snapshot, set, budget, cancellation);
  std::vector<TermId> queue = {dice.node(), TermId{1}, integer_id(0)};
  std::set<TermId> reached(queue.begin(), queue.end());
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const Row row = row_of(reader, set, queue[i]);
    ASSERT_EQ(row, Row(rows[queue[i]].begin(), rows[queue[i]].end()));
    for (const auto& [predicate, node] : row) {
      if (reached.insert(node).second) queue.push_back(node);
    }
  }
  // A new reader may move to arrays on the way.
  AdjacencyReader by_batch(snapshot, set, budget, cancellation);
  expect_batch_agrees(by_batch, reader, queue, 1 + dice.below(40));
}

void expect_same(const Snapshot& snapshot, const Model& model, Dice& dice) {
  EXPECT_EQ(snapshot.counts().quads, model.quads.size());
  EXPECT_EQ(snapshot.named_graphs(), std::vector(model.graphs.begin(), model.graphs.end()));
  const TermId newest{snapshot.id_bound() - 1};
  EXPECT_EQ(TermReader(snapshot).text(newest), iri(bits_of(newest)));
  expect_same_seeks(snapshot, model, dice);
  expect_same_ranges(snapshot, model, dice);
  expect_same_nodes(snapshot, model, dice);
  for (int search = 0; search < 3; ++search) expect_same_paths(snapshot, model, dice);
}

struct Setting {
  const char* name;
  std::size_t adjacency_cache;
  std::optional<std::uint64_t> seeks_before_arrays;
  std::size_t terms;  ///< many terms make the arrays use their hash table
};

class StoreModel : public StoreFixture, public testing::WithParamInterface<Setting> {
 protected:
  using Moment = std::pair<std::shared_ptr<const Snapshot>, Model>;

  void change_something(Transaction& transaction, Model& model) {
    const std::size_t kind = dice_.below(24);
    const std::size_t amount = dice_.below(5) == 0 ? dice_.below(500) : 1 + dice_.below(4);
    if (kind < 13) {
      for (std::size_t i = 0; i < amount; ++i) {
        const Quad quad = dice_.quad();
        transaction.insert(quad);
        model.insert(quad);
      }
    } else if (kind < 21) {  // neighbours, so that whole blocks empty
      auto quad = model.quads.lower_bound(dice_.quad());
      for (std::size_t i = 0; i < amount && quad != model.quads.end(); ++i) {
        transaction.erase(*quad);
        quad = model.quads.erase(quad);
      }
    } else if (kind == 21) {
      const TermId graph{1 + dice_.below(kGraphs)};
      transaction.create_graph(graph);
      model.graphs.insert(graph);
    } else {
      const TermId graph{dice_.below(kGraphs + 1)};
      kind == 22 ? transaction.clear_graph(graph) : transaction.drop_graph(graph);
      std::erase_if(model.quads, [graph](const Quad& quad) { return quad.graph == graph; });
      if (kind == 23) model.graphs.erase(graph);
    }
  }

  void run_transaction(Store& store) {
    Model model = model_;
    Transaction transaction(store, budget_, cancellation_);
    transaction.intern(iri(store.snapshot()->id_bound()));
    for (std::size_t steps = 1 + dice_.below(3); steps > 0; --steps) {
      change_something(transaction, model);
      if (dice_.below(8) == 0) expect_same(*transaction.view(), model, dice_);
    }
    if (dice_.below(8) == 0) return;
    transaction.commit();
    model_ = std::move(model);
  }

  void run_load(Store& store) {
    std::vector<Quad> quads(700);
    const std::size_t before = model_.quads.size();
    for (Quad& quad : quads) model_.insert(quad = dice_.quad());
    const std::size_t terms = std::max(GetParam().terms, store.snapshot()->id_bound() + 70);
    EXPECT_EQ(load(store, terms, quads), model_.quads.size() - before);
  }

  /// Reads moments that are up to five commits old.
  void read_until_done(unsigned seed) {
    Dice dice(seed);
    while (!done_ && !HasFailure()) {
      std::unique_lock lock(mutex_);
      const auto moment = moments_[moments_.size() - 1 - dice.below(6) % moments_.size()];
      lock.unlock();
      expect_same(*moment->first, moment->second, dice);
    }
  }

  void publish(const Store& store) {
    auto moment = std::make_shared<const Moment>(store.snapshot(), model_);
    const std::lock_guard lock(mutex_);
    moments_.push_back(std::move(moment));
  }

  Dice dice_{static_cast<unsigned>(testing::GTEST_FLAG(random_seed) + GetParam().terms)};
  Model model_;
  std::mutex mutex_;
  std::vector<std::shared_ptr<const Moment>> moments_;
  std::atomic<bool> done_ = false;
};

TEST_P(StoreModel, AgreesWithASetOfQuadsWhileOthersRead) {
  Store store = Store::temporary({.text_cache = 200 * support::kKibibyte,
                                  .write_buffer = 128 * support::kKibibyte,
                                  .adjacency_cache = GetParam().adjacency_cache,
                                  .seeks_before_arrays = GetParam().seeks_before_arrays});
  run_load(store);
  publish(store);
  std::thread first([this] { read_until_done(1); });
  std::thread second([this] { read_until_done(2); });
  for (int commit = 1; commit <= kCommits && !HasFailure(); ++commit) {
    commit % 30 == 0 ? run_load(store) : run_transaction(store);
    publish(store);
    expect_same(*store.snapshot(), model_, dice_);
    EXPECT_NO_THROW(check(*store.snapshot(), cancellation_));
    EXPECT_LE(store.adjacency_bytes(), GetParam().adjacency_cache);
  }
  done_ = true;
  first.join();
  second.join();
  EXPECT_EQ(budget_.used(), 0);
}

INSTANTIATE_TEST_SUITE_P(, StoreModel,
                         testing::Values(Setting{"OnSeeks", 0, {}, 150},
                                         Setting{"OnDenseArrays", support::kGibibyte, 0, 151},
                                         Setting{"OnHashedArrays", support::kGibibyte, 20, 3000},
                                         Setting{"InASmallCache", 8000, {}, 152}),
                         [](const auto& info) { return info.param.name; });

}  // namespace
}  // namespace pathfinder::rdf_store
