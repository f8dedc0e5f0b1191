#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <typeindex>

#include "rdf_store/graph_set.hpp"
#include "rdf_store/quad.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {

/// Something that takes a scan to learn about a store, and is then kept for its other snapshots.
/// Immutable.
class Digest : public std::enable_shared_from_this<Digest> {
 public:
  virtual ~Digest() = default;

  /// A digest that is right for the snapshots of this one, and for one in which the quads `changed`
  /// were inserted or erased. It may be this one, or null if a new scan is better. Of `snapshot` it
  /// reads only the dictionary and the counts, and passes over ids that are not in that.
  [[nodiscard]] virtual std::shared_ptr<const Digest> widened(std::span<const Quad> changed,
                                                              const Snapshot& snapshot) const = 0;

  /// What dropping it would free. Only those with a name are dropped for room.
  [[nodiscard]] virtual std::size_t bytes() const noexcept { return 0; }
};

struct DigestKey {
  std::type_index type;  ///< of the Digest
  TermId term = kNoTerm;
  GraphSet graphs = GraphSet::everything();
  /// For a digest that a query defines. There is no end to those, so they have memory of their own,
  /// where the least lately used gives way.
  std::string name{};

  friend auto operator<=>(const DigestKey&, const DigestKey&) = default;
};

/// Where a store keeps one digest, as a snapshot or a transaction's view sees it. For one thread.
class DigestSlot {
 public:
  /// Scans the snapshot. What grows with the store is allocated from the argument.
  using Maker = std::function<std::shared_ptr<const Digest>(support::MemoryBudget&)>;
  struct Entry;

  /// Cheap. `snapshot` outlives this and every digest that it gives.
  DigestSlot(const Snapshot& snapshot, DigestKey key);

  /// Null if none has been made that can serve the snapshot.
  [[nodiscard]] std::shared_ptr<const Digest> find();

  /// Makes and keeps one, unless `find` gives another than `unwanted`. Waits for a thread that is
  /// making one. Null if it does not fit the store's memory.
  [[nodiscard]] std::shared_ptr<const Digest> make(const Maker& maker,
                                                   const support::Cancellation& cancellation,
                                                   const Digest* unwanted = nullptr);

  /// Drops digests with a name that no query holds, if that leaves so much of their memory free.
  [[nodiscard]] bool make_room(std::size_t bytes);

  /// Adds to the work that all queries have done for want of the digest, and gives the sum since
  /// the last `make`.
  std::uint64_t spend(std::uint64_t work) noexcept;

 private:
  const Snapshot& snapshot_;
  DigestKey key_;
  std::shared_ptr<Entry> entry_;
};

}  // namespace pathfinder::rdf_store
