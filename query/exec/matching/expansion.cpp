#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "query/exec/matching/cursor_memory.hpp"
#include "query/exec/matching/operators.hpp"
#include "query/exec/matching/stored_ids.hpp"
#include "query/exec/row_filter.hpp"
#include "rdf_store/adjacency_reader.hpp"

namespace pathfinder::query::exec {
namespace {

/// Follows a link from the anchors of whole batches.
class LinkReader {
 public:
  LinkReader(ThreadContext& context, const plan::Link& link)
      : terms_(context.terms),
        anchor_(link.anchor),
        held_(context.budget, kCursorBytes),
        reader_(context.snapshot, link.edges, context.budget, context.cancellation) {}

  /// Goes to the first edge of a batch, which stays valid while it is read.
  void open(Batch batch) {
    anchors_ = batch.empty() ? std::span<const TermId>()
                             : stored_ids(batch.column(anchor_), terms_, room_);
    position_ = {};
  }
  [[nodiscard]] bool is_done() const noexcept { return position_.row == anchors_.size(); }

  /// Writes the next targets, and makes `rows` the row of each.
  void follow(std::span<TermId> targets, Selection& rows) {
    // Only this grows to the size of a batch, so that a single row does not pay to clear one.
    if (followed_.size() < targets.size()) followed_.resize(targets.size());
    const std::span<std::uint32_t> room = std::span(followed_).first(targets.size());
    const std::span<const std::uint32_t> written =
        room.first(reader_.follow(anchors_, position_, room, targets));
    rows.assign(written.begin(), written.end());
  }

  /// The number of edges of each row. Valid until the next call.
  std::span<const std::uint64_t> degrees(Batch batch) {
    open(batch);
    degrees_.resize(batch.size());
    reader_.degrees(anchors_, degrees_);
    return degrees_;
  }

  [[nodiscard]] std::string method() const {
    return reader_.on_arrays() ? "adjacency arrays" : "seeks";
  }

 private:
  QueryTerms& terms_;
  Variable anchor_;
  support::Reservation held_;
  rdf_store::AdjacencyReader reader_;
  std::span<const TermId> anchors_;
  rdf_store::AdjacencyReader::Position position_;
  std::vector<TermId> room_;
  Selection followed_;
  std::vector<std::uint64_t> degrees_;
};

class Expansion final : public Operator {
 public:
  Expansion(Wiring& wiring, const plan::Neighbours& step)
      : Operator(wiring),
        step_(step),
        link_(context(), step.links.front()),
        out_(wiring.buffer()) {}

 private:
  void restart(Batch /*seeds*/) override { link_.open({}); }

  Batch produce(std::size_t wanted) override {
    do {
      if (step_.count ? !count_next(wanted) : !follow_next(wanted)) return {};
    } while (rows_.empty());
    out_.reset(std::max(wanted, rows_.size()));
    out_.gather(batch_, rows_, step_.count.value_or(step_.target), values_);
    return out_.rows();
  }

  bool follow_next(std::size_t wanted) {
    if (link_.is_done()) {
      link_.open(batch_ = pull(wanted));
      if (batch_.empty()) return false;
    }
    if (values_.size() < wanted) values_.resize(wanted);
    link_.follow(std::span(values_).first(wanted), rows_);
    return true;
  }

  bool count_next(std::size_t wanted) {
    if ((batch_ = pull(wanted)).empty()) return false;
    const std::span<const std::uint64_t> degrees = link_.degrees(batch_);
    select_all(batch_.size(), rows_);
    keep_if(rows_, [&](std::uint32_t row) { return degrees[row] > 0; });
    values_.resize(rows_.size());
    std::ranges::transform(rows_, values_.begin(), [&](std::uint32_t row) {
      return rdf_store::integer_id(static_cast<std::int64_t>(degrees[row]));
    });
    return true;
  }

  [[nodiscard]] std::string method() const override { return link_.method(); }

  const plan::Neighbours& step_;
  LinkReader link_;
  BatchBuffer out_;
  Batch batch_;
  Selection rows_;  ///< of `batch_`, one for each of the first `values_`
  std::vector<TermId> values_;
};

class HasNeighbour final : public RowFilter {
 public:
  HasNeighbour(Wiring& wiring, const plan::HasNeighbour& step)
      : RowFilter(wiring), negated_(step.negated), link_(context(), step.link) {}

 private:
  void select(Batch batch, Selection& rows) override {
    const std::span<const std::uint64_t> degrees = link_.degrees(batch);
    keep_if(rows, [degrees, negated = negated_](std::uint32_t row) {
      return (degrees[row] == 0) == negated;
    });
  }

  [[nodiscard]] std::string method() const override { return link_.method(); }

  bool negated_;
  LinkReader link_;
};

}  // namespace

OperatorPtr make_expansion(Wiring wiring, const plan::Neighbours& step) {
  PATHFINDER_CHECK(step.is_expansion());
  return std::make_unique<Expansion>(wiring, step);
}

OperatorPtr make_has_neighbour(Wiring wiring, const plan::HasNeighbour& step) {
  return std::make_unique<HasNeighbour>(wiring, step);
}

}  // namespace pathfinder::query::exec
