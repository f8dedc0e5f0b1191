#include "pathmodes/restricted/restricted_search.hpp"

#include <span>

namespace pathfinder::pathmodes {
namespace {

using Origin = Enumerator::Origin;

bool has_finitely_many_paths(const Enumerator::Request& request) {
  return request.restrictor != Restrictor::kWalk || request.lengths.max != kUnbounded;
}

}  // namespace

RestrictedSearch::RestrictedSearch(Product& product, Product& opposite,
                                   const Enumerator::Request& request, SearchContext& context)
    : product_(product),
      opposite_(opposite),
      request_(request),
      context_(context),
      may_list_(context.tuning.shortcuts && !request.quota.is_everything() &&
                has_finitely_many_paths(request)),
      enumerator_(product, opposite, request, context),
      origins_(context.tuning),
      turns_(context.tuning.lead_share / 2, context) {}  // the rivals may be two

void RestrictedSearch::open(NodeId start, std::optional<NodeId> target) noexcept {
  start_ = start;
  target_ = target;
  listings_are_open_ = false;
  complete_ = nullptr;
  turns_.open();
}

void RestrictedSearch::seek(std::optional<NodeId> end) {
  end_ = end;
  given_ = 0;
  is_enumerated_ = !has_listed_all();
  if (!is_enumerated_) return complete_->seek(*end);
  ++context_.counters.enumerations;
  const std::uint64_t before = context_.work();
  enumerator_.open(start_, end, choose_origin());
  origins_.charge(context_.work() - before);
  if (target_) return;
  // One bidirectional search costs about what the walk search does, but one for each end does not.
  turns_.add_fruitless(context_.work() - before);
  // Ends that are each settled in a few steps need no listing, however many they are.
  constexpr std::uint64_t kQuickEndsPerTurn = 16;
  turns_.excuse(context_.tuning.work_per_turn / kQuickEndsPerTurn);
}

Origin RestrictedSearch::choose_origin() {
  if (target_ || !may_list_ || end_ == start_) return Origin::kCheaper;
  const ProductState at_end{*end_};
  return origins_.choose(opposite_.estimate_work(std::span(&at_end, 1)));
}

bool RestrictedSearch::next_in_turns() {
  const auto enumerate = [this](std::uint64_t until) {
    const std::uint64_t before = context_.work();
    const bool found = enumerator_.next(until);
    origins_.charge(context_.work() - before);
    return found;
  };
  while (!has_listed_all()) {
    if (enumerator_.is_over() || context_.should_pause()) return false;
    if (turns_.is_rivals_turn()) {
      list_some();
      if (has_listed_all()) complete_->seek(*end_);
    } else if (turns_.take(enumerate)) {
      ++given_;
      return true;
    }
  }
  return next_listed();
}

// The enumerator has given some of the best paths, though among equals perhaps not those that the
// listing kept.
bool RestrictedSearch::next_listed() {
  if (request_.quota.counts_paths() && given_ == request_.quota.k) return false;
  while (complete_->next()) {
    if (is_enumerated_ && enumerator_.has_passed(complete_->found())) continue;
    ++given_;
    return true;
  }
  return false;
}

void RestrictedSearch::add_fruitless(std::uint64_t work) {
  if (!may_list_ || target_) return;
  turns_.add_fruitless(work);
  while (turns_.is_rivals_turn() && !has_listed_all() && !context_.should_pause()) list_some();
}

void RestrictedSearch::list_some() {
  if (!turns_.rival_has_room()) {
    for (std::optional<Listing>& listing : listings_) listing.reset();
    listings_are_open_ = false;
    return;
  }
  if (!listings_are_open_) open_listings();
  Listing& listing = *listings_[target_ && listings_[1]->work() < listings_[0]->work() ? 1 : 0];
  turns_.take([&](std::uint64_t until) {
    listing.run(until);
    return false;
  });
  if (!listing.is_complete()) return;
  ++context_.counters.listings;
  complete_ = &listing;
}

void RestrictedSearch::open_listings() {
  const auto open_one = [this](std::optional<Listing>& listing, Origin origin) {
    if (!listing) listing.emplace(product_, opposite_, request_, context_);
    listing->open(start_, target_, origin);
  };
  open_one(listings_[0], Origin::kStart);
  if (target_) open_one(listings_[1], Origin::kTarget);
  listings_are_open_ = true;
}

}  // namespace pathfinder::pathmodes
