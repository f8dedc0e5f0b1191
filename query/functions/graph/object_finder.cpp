#include "query/functions/graph/object_finder.hpp"

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <variant>

#include "query/functions/datatype.hpp"
#include "query/functions/function_state.hpp"
#include "query/functions/inline_order.hpp"
#include "query/functions/sort_key.hpp"
#include "query/values/term_parts.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "support/bisect.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::Builtin;
using rdf_store::IdRange;
using rdf_store::InlineKind;
using support::bisect;

constexpr IdRange kAllIds = rdf_store::ObjectCursor::kStoredIds;

/// Of a suffix as in ObjectKinds; null under a language tag, and if its values are not understood.
const Datatype* datatype_in(std::string_view suffix) {
  return suffix.starts_with('@') ? nullptr : find_datatype(suffix.substr(3, suffix.size() - 4));
}

/// Whether two integers that are spelled differently may have one value under it.
bool rounds(std::string_view suffix) {
  const Datatype* type = datatype_in(suffix);
  const auto* number = type != nullptr ? std::get_if<xsd::Number::Type>(&type->base) : nullptr;
  return number != nullptr && *number >= xsd::Number::Type::kFloat;
}

/// Sorts them, and joins those that overlap.
void merge_ranges(ObjectFinder::Ranges& ranges) {
  std::ranges::sort(ranges, {}, &IdRange::first);
  std::size_t kept = 0;
  for (const IdRange range : ranges) {
    if (kept > 0 && range.first <= ranges[kept - 1].last) {
      ranges[kept - 1].last = std::max(ranges[kept - 1].last, range.last);
    } else {
      ranges[kept++] = range;
    }
  }
  ranges.resize(kept);
}

/// Needs both merged.
void intersect_ranges(ObjectFinder::Ranges& ranges, const ObjectFinder::Ranges& others) {
  ObjectFinder::Ranges both(ranges.get_allocator());
  auto other = others.begin();
  for (auto own = ranges.cbegin(); own != ranges.cend() && other != others.end();) {
    const IdRange overlap{std::max(own->first, other->first), std::min(own->last, other->last)};
    if (overlap.first <= overlap.last) both.push_back(overlap);
    if (own->last < other->last) {
      ++own;
    } else {
      ++other;
    }
  }
  ranges = std::move(both);
}

}  // namespace

ObjectFinder::ObjectFinder(TermId key, Environment& environment)
    : key_(key),
      environment_(environment),
      context_(environment.context()),
      table_(context_.budget),
      more_(&context_.budget) {
  rdf_store::QuadCursor cursor(context_.terms.snapshot(), rdf_store::Permutation::kPos);
  for (TermId least{1};;) {
    cursor.seek({key}, least);
    const std::span<const rdf_store::Tuple> tuples = cursor.next();
    if (tuples.empty()) break;
    const InlineKind kind = inline_kind(tuples.front()[1]);
    if (kind == InlineKind::kNone) {
      has_dictionary_objects_ = true;
      least = ids_of(InlineKind::kInteger).first;
    } else {
      kinds_.push_back(kind);
      least = TermId{bits_of(ids_of(kind).last) + 1};
    }
  }
}

IdRange ObjectFinder::dictionary() const noexcept {
  return {TermId{1}, TermId{context_.terms.snapshot().id_bound() - 1}};
}

void ObjectFinder::narrow(Builtin relation, TermId value, bool is_first, Ranges& ranges) {
  Ranges& found = is_first ? ranges : more_;
  found.clear();
  find(relation, value, found);
  merge_ranges(found);
  if (!is_first) intersect_ranges(ranges, found);
}

void ObjectFinder::find(Builtin relation, TermId value, Ranges& out) {
  if (relation == Builtin::kBound) return out.push_back(kAllIds);
  if (value == kNoTerm) return;
  if (relation == Builtin::kGraphEqual ||
      (relation == Builtin::kGraphIn && !QueryTerms::is_list(value)))
    return find_equal(value, out);
  if (relation == Builtin::kGraphIn) {
    for (const TermId item : context_.terms.items(value)) {
      context_.cancellation.check();
      find_equal(item, out);
    }
    return;
  }
  if (QueryTerms::is_collection(value)) return out.push_back(kAllIds);
  find_inline(*comparison_of(relation), value, out);
  if (has_dictionary_objects_) out.push_back(dictionary());
}

void ObjectFinder::find_equal(TermId value, Ranges& out) {
  if (value == kNoTerm) return;
  if (QueryTerms::is_collection(value)) {
    // It is an rdf:JSON literal, or else several triples, of which one has the first item.
    const std::span<const TermId> items = context_.terms.items(value);
    if (has_dictionary_objects_) out.push_back(dictionary());
    if (QueryTerms::is_list(value) && !items.empty()) find_equal(items.front(), out);
    return;
  }
  find_inline(Comparison::kEqual, value, out);
  if (has_dictionary_objects_) find_in_dictionary(value, out);
}

void ObjectFinder::find_inline(Comparison comparison, TermId value, Ranges& out) {
  if (kinds_.empty()) return;
  SortPosition position;
  double slack = 0;
  if (has_inline_value(value)) {
    position = inline_position(value);
  } else {
    const Value& decoded = context_.decode(value);
    position = position_of(decoded);
    slack = position.rank == Rank::kMoment ? 1 : 0;  // seconds are rounded in two ways
  }
  for (const InlineKind kind : kinds_) {
    const IdRange all = ids_of(kind);
    if (inline_position(all.first).rank != position.rank) continue;
    const auto value_of = [](std::uint64_t id) { return inline_position(TermId{id}).value; };
    std::uint64_t first = bits_of(all.first);
    std::uint64_t end = bits_of(all.last) + 1;
    // Unequal values may have one position, so even a strict order takes in the ties.
    if (comparison >= Comparison::kEqual)
      first = bisect(first, end, [&](auto id) { return value_of(id) < position.value - slack; });
    if (comparison <= Comparison::kEqual)
      end = bisect(first, end, [&](auto id) { return value_of(id) <= position.value + slack; });
    if (first < end) out.push_back({TermId{first}, TermId{end - 1}});
  }
}

void ObjectFinder::find_in_dictionary(TermId value, Ranges& out) {
  QueryTerms& terms = context_.terms;
  if (!spellings_) spellings_ = object_kinds(terms.snapshot(), key_, context_.cancellation);
  const std::vector<std::string>& suffixes = spellings_->suffixes;
  if (spellings_->has_more_suffixes || spellings_->has_json_scalars)
    return out.push_back(dictionary());
  if (const auto itself = terms.stored(value)) out.push_back({*itself, *itself});
  if (suffixes.empty()) return;

  // A string, and as a rule an integer, has one spelling under each suffix.
  if (inline_kind(value) == InlineKind::kInteger
          ? spellings_->has_other_spellings || std::ranges::any_of(suffixes, rounds)
          : context_.decode(value).has_meaning()) {
    if (std::ranges::any_of(suffixes, datatype_in)) find_by_table(value, out);
    return;
  }
  const TermParts parts(terms.text(value));
  if (parts.kind != TermParts::Kind::kLiteral) return;
  const std::string quoted(parts.text.substr(0, parts.value.size() + 2));
  for (const std::string& suffix : suffixes) find_text(quoted + suffix, out);
}

void ObjectFinder::find_text(const std::string& text, Ranges& out) {
  QueryTerms::Scratch scratch(context_.terms);
  if (const auto id = context_.terms.stored(scratch.add(text))) out.push_back({*id, *id});
}

void ObjectFinder::find_by_table(TermId value, Ranges& out) {
  if (!equal_terms_) {
    objects_.emplace(context_.terms.snapshot(), key_, context_.cancellation, dictionary());
    equal_terms_.emplace([this] { return objects_->next(); }, false, table_, environment_);
  }
  equal_terms_->find({&value, 1}, found_);
  for (const TermId id : found_.keys) out.push_back({id, id});
}

}  // namespace pathfinder::query::functions
