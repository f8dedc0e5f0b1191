#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "query/exec/graph/edge_reader.hpp"
#include "query/exec/graph/operators.hpp"
#include "query/exec/matching/stored_ids.hpp"

namespace pathfinder::query::exec {
namespace {

using rdf_store::Direction;

/// What listing and counting have in common: a reader for each set, and the batch that they are on.
class EdgeJoin : public Operator {
 protected:
  EdgeJoin(Wiring& wiring, const plan::Edges& edges)
      : Operator(wiring), step(edges), out(wiring.buffer()) {
    for (const rdf_store::EdgeSet& set : step.sets) readers.emplace_back(context(), set);
  }

  /// False at the end.
  bool next_batch(std::size_t wanted) {
    if ((batch = pull(wanted)).empty()) return false;
    anchors = stored_ids(batch.column(step.near()), context().terms, room_);
    return true;
  }

  /// Whether its edges lead from the pattern's `to` to its `from`. A loop is not taken that way.
  [[nodiscard]] bool is_backwards(const EdgeReader& reader) const noexcept {
    return (reader.set().direction == Direction::kForward) ==
           (step.anchor == plan::Edges::Anchor::kTo);
  }

  [[nodiscard]] std::string method() const final {
    return readers.front().on_arrays() ? "adjacency arrays" : "seeks";
  }

  const plan::Edges& step;
  std::deque<EdgeReader> readers;
  BatchBuffer out;
  Batch batch;
  std::span<const TermId> anchors;
  Selection rows;  ///< of `batch`, one for each of `out`

 private:
  std::vector<TermId> room_;
};

/// Writes the columns of the edges as it goes through the rows, and then copies those of the rows.
class EdgeList final : public EdgeJoin {
 public:
  EdgeList(Wiring& wiring, const plan::Edges& edges)
      : EdgeJoin(wiring, edges), match_(*edges.match) {
    VariableSet written{step.far(), match_.type, match_.reifier};
    if (match_.backwards) written.insert(*match_.backwards);
    copied_ = out.variables() - written;
  }

 private:
  static constexpr std::size_t kRowsPerPrefetch = 32;

  void restart(Batch /*seeds*/) override {
    batch = {};
    row_ = next_reader_ = 0;
    pending_ = {};
  }

  Batch produce(std::size_t wanted) override {
    out.reset(wanted);
    rows.clear();
    columns_ = {column_of(step.far()), column_of(match_.type), column_of(match_.reifier),
                match_.backwards ? column_of(*match_.backwards) : nullptr};
    while (!out.full()) {
      if (!pending_.nodes.empty()) {
        write_pending();
      } else if (!read_next(wanted)) {
        break;
      }
    }
    for (const Variable variable : rows.empty() ? VariableSet() : copied_) {
      const std::span<const TermId> from = batch.column(variable);
      std::ranges::transform(rows, out.column(variable).begin(),
                             [from](std::uint32_t row) { return from[row]; });
    }
    return out.rows();
  }

  /// Goes to the next set, row or batch. False if the rows in the buffer must leave first, or at
  /// the end.
  bool read_next(std::size_t wanted) {
    if (next_reader_ == readers.size()) {
      next_reader_ = 0;
      ++row_;
    }
    if (row_ >= batch.size()) {
      if (!out.empty() || !next_batch(wanted)) return false;
      row_ = 0;
    }
    reader_ = &readers[next_reader_++];
    if (row_ % kRowsPerPrefetch == 0) {
      context().cancellation.check();
      reader_->prefetch(anchors.subspan(row_, std::min(kRowsPerPrefetch, anchors.size() - row_)));
    }
    const TermId far = step.joins ? batch[row_][step.far()] : kNoTerm;
    pending_ = far == kNoTerm ? reader_->from(anchors[row_])
                              : reader_->between(anchors[row_], stored_id(far, context().terms));
    return true;
  }

  void write_pending() {
    std::span<const TermId> nodes =
        pending_.nodes.first(std::min(pending_.nodes.size(), out.room()));
    const bool backwards = is_backwards(*reader_);
    if (backwards && match_.backwards) {
      nodes = {nodes.begin(), std::ranges::find(nodes, anchors[row_])};
      if (nodes.empty()) return skip(1);
    }
    const std::size_t first = out.size();
    const std::size_t count = nodes.size();
    out.grow(count);
    rows.insert(rows.end(), count, static_cast<std::uint32_t>(row_));
    if (columns_.far != nullptr) std::ranges::copy(nodes, columns_.far + first);
    if (columns_.type != nullptr && pending_.predicates.empty()) {
      std::fill_n(columns_.type + first, count, reader_->set().predicate);
    } else if (columns_.type != nullptr) {
      std::copy_n(pending_.predicates.begin(), count, columns_.type + first);
    }
    if (columns_.backwards != nullptr)
      std::fill_n(columns_.backwards + first, count, rdf_store::boolean_id(backwards));
    if (columns_.reifier != nullptr) write_reifiers(first, count);
    skip(count);
  }

  void write_reifiers(std::size_t first, std::size_t count) {
    const std::size_t width = reader_->set().record_width();
    for (std::size_t i = 0; i < count; ++i) {
      const TermId reifier = width == 0 ? kNoTerm : TermId{pending_.records[i * width]};
      columns_.reifier[first + i] = reifier == kNoTerm ? rdf_store::boolean_id(false) : reifier;
    }
  }

  void skip(std::size_t count) {
    pending_.nodes = pending_.nodes.subspan(count);
    if (!pending_.predicates.empty()) pending_.predicates = pending_.predicates.subspan(count);
    pending_.records = pending_.records.subspan(count * reader_->set().record_width());
  }

  /// Null if nothing reads it.
  TermId* column_of(Variable variable) {
    return out.variables().contains(variable) ? out.column(variable).data() : nullptr;
  }

  struct Columns {
    TermId* far;
    TermId* type;
    TermId* reifier;
    TermId* backwards;
  };

  const algebra::EdgeMatch& match_;
  VariableSet copied_;
  Columns columns_{};
  std::size_t row_ = 0;
  std::size_t next_reader_ = 0;
  EdgeReader* reader_ = nullptr;
  rdf_store::Edges pending_;  ///< what is left of that reader's edges for the row
};

class EdgeCount final : public EdgeJoin {
 public:
  EdgeCount(Wiring& wiring, const plan::Edges& edges) : EdgeJoin(wiring, edges) {}

 private:
  Batch produce(std::size_t wanted) override {
    for (rows.clear(); rows.empty();) {
      if (!next_batch(wanted)) return {};
      totals_.assign(batch.size(), 0);
      for (EdgeReader& reader : readers) add_degrees(reader);
      counts_.clear();
      for (std::uint32_t row = 0; row < batch.size(); ++row) {
        if (totals_[row] == 0) continue;
        rows.push_back(row);
        counts_.push_back(rdf_store::integer_id(static_cast<std::int64_t>(totals_[row])));
      }
    }
    out.reset(batch.size());
    out.gather(batch, rows, *step.count, counts_);
    return out.rows();
  }

  void add_degrees(EdgeReader& reader) {
    degrees_.resize(batch.size());
    reader.degrees(anchors, degrees_);
    const bool skips_loops = step.match->backwards && is_backwards(reader);
    for (std::size_t row = 0; row < batch.size(); ++row) {
      if (degrees_[row] == 0) continue;
      totals_[row] += degrees_[row];
      if (skips_loops) totals_[row] -= reader.between(anchors[row], anchors[row]).nodes.size();
      for (const algebra::EdgeMatch* other : step.uncounted)
        totals_[row] -= has_edge(reader.set(), skips_loops, row, *other) ? 1 : 0;
    }
  }

  /// Whether the edge that the row has for `other` is among those that leave its anchor.
  [[nodiscard]] bool has_edge(const rdf_store::EdgeSet& set, bool skips_loops, std::size_t row,
                              const algebra::EdgeMatch& other) const {
    const Row values = batch[row];
    TermId source = stored_id(values[other.from], context().terms);
    TermId target = stored_id(values[other.to], context().terms);
    const bool is_reversed =
        other.backwards && values[*other.backwards] == rdf_store::boolean_id(true);
    if (is_reversed == (set.direction == Direction::kForward)) std::swap(source, target);
    return source == anchors[row] && set.takes(values[other.type]) &&
           !(skips_loops && source == target);
  }

  std::vector<std::uint64_t> degrees_;
  std::vector<std::uint64_t> totals_;
  std::vector<TermId> counts_;
};

}  // namespace

OperatorPtr make_edges(Wiring wiring, const plan::Edges& step) {
  PATHFINDER_CHECK(!step.sets.empty() && (!step.count || step.is_expansion()));
  if (step.anchor == plan::Edges::Anchor::kReifier)
    return make_reified_edges(std::move(wiring), step);
  if (step.count) return std::make_unique<EdgeCount>(wiring, step);
  return std::make_unique<EdgeList>(wiring, step);
}

}  // namespace pathfinder::query::exec
