#include "query/functions/function_state.hpp"

#include <random>
#include <utility>

#include "query/property_graph/property_graph.hpp"
#include "rdf_store/inline_value.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::query::functions {
namespace {

constexpr std::size_t kCacheSlots = 1024;
constexpr std::size_t kMaxCachedLength = 48;
/// A query that reads fewer values than this does without the cache.
constexpr std::size_t kParsesBeforeCaching = 256;
/// So does one that has less memory left than this.
constexpr std::size_t kRoomForCaching = 16 * support::kMebibyte;
/// A longer text is charged while it is built, and its buffer is not kept.
constexpr std::size_t kLongText = 16 * support::kKibibyte;

}  // namespace

struct FunctionState::Random {
  Random() {
    std::random_device device;
    std::seed_seq seed{device(), device(), device(), device(), device(), device()};
    engine.seed(seed);
  }

  std::mt19937_64 engine;
};

FunctionState::FunctionState(QueryTerms& terms, const support::Cancellation& cancellation,
                             support::MemoryBudget& budget, support::Warnings& warnings,
                             std::string base_iri, std::chrono::system_clock::time_point start)
    : terms(terms),
      cancellation(cancellation),
      budget(budget),
      warnings(warnings),
      base_iri(std::move(base_iri)),
      regexes(cancellation, budget),
      blanks(&budget),
      start_(start),
      cache_(&budget),
      decoded_(&budget) {}

FunctionState::~FunctionState() = default;

void FunctionState::decode(TermId id, Value& value) {
  if (id == kNoTerm) return value.set(Meaning());
  if (inline_kind(id) != rdf_store::InlineKind::kNone) return value.set_inline(id);
  if (const Cached* cached = cache_slot(id); cached != nullptr && cached->id == id) {
    value = cached->value;
    return;
  }
  value.set(TermParts(terms.text(id)));
  if (value.has_meaning() && !QueryTerms::is_loose(id)) remember(id, value);
}

const Value& FunctionState::decode(TermId id) {
  decode(id, decoded_);
  return decoded_;
}

FunctionState::Cached* FunctionState::cache_slot(TermId id) noexcept {
  return cache_.size() == kCacheSlots ? &cache_[bits_of(id) % kCacheSlots] : nullptr;
}

void FunctionState::remember(TermId id, const Value& value) {
  if (++parsed_ == kParsesBeforeCaching && budget.available() >= kRoomForCaching) {
    cache_.reserve(kCacheSlots);
    while (cache_.size() < kCacheSlots) cache_.push_back({kNoTerm, Value(&budget)});
  }
  Cached* slot = cache_slot(id);
  if (slot == nullptr || value.lexical().size() > kMaxCachedLength) return;
  slot->id = kNoTerm;  // in case the copy throws
  slot->value = value;
  slot->id = id;
}

TermId FunctionState::encode(const Value& value, QueryTerms::Scratch& scratch) {
  if (value.lexical().size() > kLongText) {
    const support::Reservation reservation(budget, 2 * value.lexical().size());
    std::string text;
    value.append_text(text);
    return scratch.add(text);
  }
  text_.clear();
  value.append_text(text_);
  return scratch.add(text_);
}

xsd::Moment FunctionState::now() const {
  const auto since_1970 = std::chrono::floor<std::chrono::microseconds>(start_.time_since_epoch());
  return *xsd::Moment::at(xsd::Decimal(since_1970.count(), 6), 0);
}

std::uint64_t FunctionState::random_bits() {
  if (!random_) random_ = std::make_unique<Random>();
  return random_->engine();
}

TermId inline_id_of(const Meaning& meaning) noexcept {
  if (const bool* boolean = std::get_if<bool>(&meaning)) return rdf_store::boolean_id(*boolean);
  const auto* number = std::get_if<xsd::Number>(&meaning);
  if (number == nullptr || number->type() != xsd::Number::Type::kInteger) return kNoTerm;
  const auto value = number->exact().to_int64();
  return value && rdf_store::fits_inline(*value) ? rdf_store::integer_id(*value) : kNoTerm;
}

}  // namespace pathfinder::query::functions
