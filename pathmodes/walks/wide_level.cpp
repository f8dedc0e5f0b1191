#include "pathmodes/walks/wide_level.hpp"

#include <algorithm>
#include <future>
#include <system_error>
#include <utility>

#include "support/byte_size.hpp"

namespace pathfinder::pathmodes {
namespace {

constexpr std::size_t kPart = RowScanner::kMostNodes;
constexpr std::size_t kMostInputs = 64;
constexpr std::size_t kMostPartsPerRound = 256;

// A thread ends its round at either of these, which bound its memory and the wait for a
// cancellation.
constexpr std::size_t kMostHitsPerRound = 50'000;
constexpr std::uint64_t kMostWorkPerRound = 2'000'000;

}  // namespace

WideLevel::WideLevel(Product& product, const WalkDag& dag, ProductStateMap<Nothing>& full,
                     const WalkRequest& request, SearchContext& context)
    : product_(product),
      dag_(dag),
      full_(full),
      request_(request),
      context_(context),
      candidates_(&context.budget),
      parts_(&context.budget) {
  scanners_.emplace_back(context.budget);
}

bool WideLevel::open_top_down(Index first, Branching branching) {
  std::vector<State> states;
  for (const WalkDag::Visit& visit : dag_.visits(first, dag_.size())) {
    if (!states.empty() && states.back() == visit.state) continue;
    if (std::find(states.begin(), states.end(), visit.state) != states.end()) continue;
    if (states.size() == kMostInputs) return false;
    states.push_back(visit.state);
  }
  inputs_.clear();
  for (const State state : states) {
    for (const Transition& transition : product_.transitions(state, branching)) {
      if (!add_input(state, transition, *transition.edges)) return false;
    }
  }
  bottom_up_ = nullptr;
  first_visit_ = first;
  begin(dag_.size() - first);
  return true;
}

bool WideLevel::open_bottom_up(BottomUp& bottom_up, State state) {
  inputs_.clear();
  for (const Transition& transition : bottom_up.transitions()) {
    if (!add_input(state, transition, bottom_up.reverse_of(transition))) return false;
  }
  bottom_up_ = &bottom_up;
  input_ = 0;
  candidates_.clear();
  begin(0);
  return true;
}

bool WideLevel::add_input(State from, const Transition& transition, Relation& edges) {
  // Arrays have no labels, so a step's label must be known beforehand, or be of no account.
  const EdgeTest& test = transition.move.test;
  const bool ignores_labels =
      test.negated && test.labels.empty() && !request_.readable && product_.allows_every_label();
  const RowArrays* const rows = test.is_one_label() || ignores_labels ? edges.arrays() : nullptr;
  if (rows == nullptr || inputs_.size() == kMostInputs) return false;
  inputs_.push_back({from, &transition, rows, &full_[transition.move.next]});
  return true;
}

void WideLevel::begin(std::size_t items) {
  item_count_ = items;
  next_item_ = next_part_ = 0;
  parts_.clear();
  ++context_.counters.wide_levels;
}

std::optional<WideLevel::Piece> WideLevel::next() {
  for (; next_part_ < parts_.size(); ++next_part_) {
    Part& part = parts_[next_part_];
    if (part.first < part.last) return part.scanner->piece(part.first++);
  }
  if (next_item_ < item_count_) {
    run_round();
  } else if (bottom_up_ == nullptr || !list_candidates()) {
    return std::nullopt;
  }
  return Piece();
}

// Lists more of the nodes that are not full, all for one transition. False if there are no more.
bool WideLevel::list_candidates() {
  if (bottom_up_->transitions().empty()) return false;
  input_ = inputs_.size() - bottom_up_->transitions().size();
  const NodeSet::View full = inputs_[input_].full->view();
  // Each list is twice as long as the last, so that a LIMIT wastes little.
  const std::size_t wanted = std::clamp(2 * item_count_, kPart, kPart * kMostPartsPerRound);
  next_item_ = item_count_ = 0;
  while (item_count_ < wanted) {
    const std::span<const NodeId> nodes = bottom_up_->next_candidates();
    if (nodes.empty()) break;
    candidates_.resize(std::max(candidates_.size(), item_count_ + nodes.size()));
    NodeId* next = candidates_.data() + item_count_;
    for (const NodeId node : nodes) {
      *next = node;
      next += static_cast<std::size_t>(!full.contains(node));
    }
    item_count_ = next - candidates_.data();
  }
  return true;
}

void WideLevel::run_round() {
  const std::vector<support::Cores::Lease> cores = lease_cores();
  while (scanners_.size() <= cores.size()) scanners_.emplace_back(context_.budget);
  const std::size_t parts_left = (item_count_ - next_item_ + kPart - 1) / kPart;
  // Alone, the search takes each part while it is still in the processor's cache.
  parts_.resize(std::min(parts_left, cores.empty() ? 1 : kMostPartsPerRound));
  claimed_parts_ = 0;

  std::vector<std::future<void>> helpers;  // each waits for its thread when it is destroyed
  try {
    while (helpers.size() < cores.size()) {
      RowScanner& scanner = scanners_[helpers.size() + 1];
      helpers.push_back(std::async(std::launch::async, [this, &scanner] { scan_parts(scanner); }));
    }
  } catch (const std::system_error&) {
    // The threads that did start do all the parts.
  }
  scan_parts(scanners_.front());
  for (std::future<void>& helper : helpers) helper.get();

  parts_.resize(std::min(parts_.size(), claimed_parts_.load()));
  next_item_ += parts_.size() * kPart;
  next_part_ = 0;
  if (!helpers.empty()) ++context_.counters.shared_rounds;
  for (std::size_t i = 0; i <= helpers.size(); ++i) context_.spend(scanners_[i].work());
}

// Only a search that counts gets any. One that lists has its rows written on another thread, and
// may be stopped by a LIMIT.
std::vector<support::Cores::Lease> WideLevel::lease_cores() const {
  constexpr std::size_t kBytesPerHelper = 32 * support::kMebibyte;  // with a wide margin
  std::vector<support::Cores::Lease> cores;
  const std::size_t wanted = (item_count_ - next_item_) / context_.tuning.nodes_per_helper;
  if (wanted == 0 || context_.cores == nullptr || !request_.exact_counts) return cores;
  const std::size_t most = std::min(
      {wanted, context_.cores->count() - 1, context_.budget.available() / kBytesPerHelper});
  while (cores.size() < most) {
    std::optional<support::Cores::Lease> core = context_.cores->try_lease();
    if (!core) break;
    cores.push_back(std::move(*core));
  }
  return cores;
}

void WideLevel::scan_parts(RowScanner& scanner) {
  scanner.clear();
  while (scanner.hit_count() < kMostHitsPerRound && scanner.work() < kMostWorkPerRound) {
    const std::size_t part = claimed_parts_++;
    if (part >= parts_.size()) return;
    const std::size_t item = next_item_ + part * kPart;
    const std::size_t size = std::min(kPart, item_count_ - item);
    const std::size_t first_piece = scanner.piece_count();
    if (bottom_up_ != nullptr) {
      scanner.scan_bottom_up(std::span(candidates_).subspan(item, size), inputs_[input_],
                             *bottom_up_, request_.quota.is_one_path());
    } else {
      const auto visit = static_cast<Index>(first_visit_ + item);
      scanner.scan_top_down(dag_.visits(visit, visit + static_cast<Index>(size)), visit, inputs_);
    }
    parts_[part] = {&scanner, first_piece, scanner.piece_count()};
  }
}

}  // namespace pathfinder::pathmodes
