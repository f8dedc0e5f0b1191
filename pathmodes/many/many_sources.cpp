#include "pathmodes/many/many_sources.hpp"

#include <algorithm>
#include <new>
#include <set>
#include <utility>

#include "pathmodes/automaton/sorted_set.hpp"
#include "pathmodes/many/closure.hpp"
#include "pathmodes/many/multi_source_bfs.hpp"
#include "support/error.hpp"

namespace pathfinder::pathmodes {
namespace {

constexpr std::size_t kNarrow = SourceSet<kNarrowWords>::kCapacity;
constexpr std::size_t kWide = SourceSet<kWideWords>::kCapacity;

/// A part of a budget for work that can be done without. It throws std::bad_alloc, which tells its
/// end from that of the whole budget.
class Allowance final : public std::pmr::memory_resource {
 public:
  Allowance(std::size_t bytes, support::MemoryBudget& whole) : budget_(bytes, &whole) {}

  [[nodiscard]] std::size_t available() const noexcept { return budget_.available(); }

 private:
  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    try {
      return budget_.allocate(bytes, alignment);
    } catch (const support::LimitError&) {
      throw std::bad_alloc();
    }
  }
  void do_deallocate(void* memory, std::size_t bytes, std::size_t alignment) override {
    budget_.deallocate(memory, bytes, alignment);
  }
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  support::MemoryBudget budget_;
};

}  // namespace

/// All that the searches of groups keep. It chooses their method and their size.
class ManySources::Groups {
 public:
  Groups(Product& product, const Plan& plan, SearchContext& context)
      : product_(product),
        plan_(plan),
        context_(context),
        memory_(context.budget.available() / context.tuning.shares_of_memory, context.budget),
        graph_(product, memory_, context) {}

  /// 0 if the searches turn out to have too little in common.
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] bool has_components() const noexcept { return components_.has_value(); }

  void search(std::span<const NodeId> starts, std::uint64_t expected_starts) {
    starts_ += starts.size();
    // To find the components costs what several groups in lockstep do.
    if (std::max(starts_, expected_starts) >= context_.tuning.starts_before_components)
      turn_to_components();
    const bool is_wide = starts.size() > context_.tuning.most_in_narrow_group;
    std::unique_ptr<GroupSearch>& search = is_wide ? wide_ : narrow_;
    if (!search) search = is_wide ? make_search<kWideWords>() : make_search<kNarrowWords>();
    while (reaches_.size() < starts.size()) reaches_.emplace_back(memory_);
    const std::span<Reach> reaches = std::span(reaches_).first(starts.size());
    for (Reach& reach : reaches) reach.clear();

    last_ = search.get();
    const std::uint64_t visits = last_->search(starts, reaches);
    if (size_ == kNarrow && starts.size() > kNarrow / 2) choose_size(reaches, visits);
  }

  [[nodiscard]] const Reach& reach(std::size_t source) const { return reaches_[source]; }
  [[nodiscard]] std::span<const NodeId> ends_in(std::uint32_t part) const {
    return last_->ends_in(part);
  }

 private:
  template <std::size_t Words>
  std::unique_ptr<GroupSearch> make_search() {
    if (components_) {
      return std::make_unique<Closure<Words>>(*components_, product_.accepts(Automaton::kInitial),
                                              plan_.lists_ends, memory_, context_);
    }
    return std::make_unique<MultiSourceBfs<Words>>(graph_, plan_.max_length, plan_.lists_ends,
                                                   memory_, context_);
  }

  [[nodiscard]] bool may_use_components() const noexcept {
    return !plan_.needs_lengths && plan_.max_length == kUnbounded;
  }

  void turn_to_components() {
    if (components_ || !may_use_components()) return;
    narrow_.reset();
    wide_.reset();
    components_.emplace(graph_, plan_.lists_ends, memory_, context_);
  }

  /// A visit costs more than in a search alone, and more again with a wide set. So each must serve
  /// several searches, which it does not where paths are long and sources far apart.
  void choose_size(std::span<const Reach> reaches, std::uint64_t visits) {
    std::uint64_t ends = 0;
    for (const Reach& reach : reaches) {
      for (const Reach::Level level : reach.levels) ends += level.ends;
    }
    constexpr std::uint64_t kEndsPerWideVisit = 4;
    constexpr std::size_t kBytesPerVertex = 6 * sizeof(SourceSet<kWideWords>);  // while they grow
    if (ends >= kEndsPerWideVisit * visits) {
      if (!plan_.lists_ends && memory_.available() / kBytesPerVertex > graph_.size()) size_ = kWide;
    } else if (may_use_components()) {
      starts_ = std::max(starts_, context_.tuning.starts_before_components);
    } else if (ends < context_.tuning.fewest_ends_per_visit * visits) {
      size_ = 0;
    }
  }

  Product& product_;
  const Plan& plan_;
  SearchContext& context_;
  Allowance memory_;
  CompactProduct graph_;
  std::optional<Condensation> components_;
  std::unique_ptr<GroupSearch> narrow_;
  std::unique_ptr<GroupSearch> wide_;
  GroupSearch* last_ = nullptr;
  std::vector<Reach> reaches_;
  std::size_t size_ = kNarrow;
  std::uint64_t starts_ = 0;  ///< of all groups so far
};

ManySources::ManySources(Product& product, const Plan& plan, SearchContext& context)
    : product_(product), plan_(plan), context_(context) {
  note_abandoned_search();
}

ManySources::~ManySources() = default;

void ManySources::note_search(std::uint64_t work) {
  ++searches_;
  work_ += work;
  // Where nothing is known of the searches to come, take them to cost what those so far did.
  const double to_come =
      static_cast<double>(work_) *
      std::max(1.0, static_cast<double>(expected_searches_) / static_cast<double>(searches_) / 2);
  constexpr std::uint64_t kLeastWork = 10'000;
  if (pays_ || work_ < kLeastWork) return;
  pays_ = to_come >= static_cast<double>(context_.tuning.crossings_before_groups * product_size());
}

void ManySources::note_abandoned_search() noexcept {
  expected_searches_ = searches_ = work_ = 0;
  pays_ = context_.tuning.crossings_before_groups == 0;
}

// About the work of following each edge that the expression can.
std::uint64_t ManySources::product_size() {
  if (product_size_) return *product_size_;
  std::set<Relation*> relations;
  for (const State state : CompactProduct::states_of(product_)) {
    for (const Transition& transition : product_.transitions(state, Branching::kNondeterministic))
      relations.insert(transition.edges);
  }
  product_size_ = 0;
  for (Relation* relation : relations)
    *product_size_ += relation->size().edges + Product::kWorkPerRow * relation->size().sources;
  return *product_size_;
}

std::size_t ManySources::group_size() const noexcept {
  if (!pays_ || has_given_up_) return 0;
  return groups_ ? groups_->size() : kNarrow;
}

bool ManySources::open(NodeId start, const LaterStarts& later) {
  if (!std::ranges::binary_search(starts_, start) && !search_group(start, later)) return false;
  const Reach& reach = groups_->reach(std::ranges::lower_bound(starts_, start) - starts_.begin());
  start_ = start;
  closed_length_ = reach.closed_length;
  levels_ = reach.levels;
  left_in_level_ = 0;
  parts_ = reach.parts;
  ends_ = {};
  return true;
}

bool ManySources::search_group(NodeId start, const LaterStarts& later) {
  if (group_size() == 0) return false;
  std::vector<NodeId> starts{start};
  if (later) later(starts, group_size());
  make_set(starts);
  // Components that have been found shorten even a lone search.
  if (starts.size() < context_.tuning.fewest_in_group && !(groups_ && groups_->has_components()))
    return false;
  try {
    if (!groups_) groups_ = std::make_unique<Groups>(product_, plan_, context_);
    groups_->search(starts, expected_searches_);
    starts_ = std::move(starts);
    return true;
  } catch (const std::bad_alloc&) {
    // They have outgrown their share.
  } catch (const support::LimitError& error) {
    if (error.resource() != support::LimitError::Resource::kMemory) throw;
  }
  ++context_.counters.abandoned_groups;
  has_given_up_ = true;
  groups_.reset();
  starts_.clear();
  return false;
}

bool ManySources::next_level() noexcept {
  if (left_in_level_ != 0) return true;
  if (levels_.empty()) return false;
  length_ = levels_.front().length;
  left_in_level_ = levels_.front().ends;
  levels_ = levels_.subspan(1);
  return true;
}

bool ManySources::next_end() {
  if (!next_level()) return false;
  --left_in_level_;
  if (ends_.empty()) {
    ends_ = groups_->ends_in(parts_.front());
    parts_ = parts_.subspan(1);
  }
  end_ = ends_.front();
  ends_ = ends_.subspan(1);
  return true;
}

bool ManySources::next_count() noexcept {
  if (!next_level()) return false;
  const bool is_closed = closed_length_ == length_;
  if (is_closed) closed_length_.reset();
  end_ = is_closed ? start_ : ~start_;
  count_ = is_closed ? 1 : left_in_level_;
  left_in_level_ -= count_;
  return true;
}

}  // namespace pathfinder::pathmodes
