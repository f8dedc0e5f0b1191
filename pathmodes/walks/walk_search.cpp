#include "pathmodes/walks/walk_search.hpp"

#include <utility>
#include "support/check.hpp"

namespace pathfinder::pathmodes {

WalkSearch::WalkSearch(Product& product, const WalkRequest& request,
                       std::unique_ptr<LineGraph> line_graph, SearchContext& context)
    : product_(product),
      request_(request),
      branching_(request.quota.is_one_path() ? Branching::kNondeterministic
                                             : Branching::kDeterministic),
      context_(context),
      dag_(request.readable, context),
      line_graph_(std::move(line_graph)),
      arrivals_(request.quota, context),
      reader_(dag_, line_graph_.get(), context) {}

std::unique_ptr<LineGraph> WalkSearch::line_graph_of(Product& product, Quota quota,
                                                     SearchContext& context) {
  if (product.succession() == nullptr) return nullptr;
  return std::make_unique<LineGraph>(product, quota, true, context);
}

void WalkSearch::open(NodeId start, std::optional<NodeId> target) {
  context_.spend(1);
  target_ = target;
  clear_dag();
  arrivals_.open(target && request_.eager);
  exhausted_ = false;
  end_ = nullptr;
  if (line_graph_) line_graph_->open(std::exchange(start, LineGraph::kFirstVertex));
  this->start(start, target);
}

bool WalkSearch::next_walk() {
  PATHFINDER_DEBUG_CHECK(request_.readable && end_ != nullptr);
  if (read_ == end_->walks.saturated()) return false;
  const bool is_first = read_++ == 0;
  if (!is_first) {
    walk();
    if (reader_.next()) return true;
  }
  arrival_ = is_first ? end_->first : arrivals_[arrival_].next;
  is_reading_ = false;
  return true;
}

const Path& WalkSearch::walk() {
  PATHFINDER_DEBUG_CHECK(request_.readable && read_ != 0);
  if (!is_reading_) reader_.open(arrivals_[arrival_].visit, arrivals_[arrival_].length);
  is_reading_ = true;
  return reader_.walk();
}

}  // namespace pathfinder::pathmodes
