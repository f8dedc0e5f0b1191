#include "query/property_graph/name_resolver.hpp"

#include <algorithm>
#include <array>

#include "loader/table/names.hpp"
#include "query/property_graph/local_names.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/kind_reader.hpp"
#include "rdf_store/object_kinds.hpp"
#include "rdf_store/prefix_map.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/term_reader.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query {
namespace {

using rdf_store::kNoTerm;
using rdf_store::TermId;
using Role = NameResolver::Role;
namespace vocabulary = rdf_store::vocabulary;

constexpr std::size_t kMostRivals = 10;
constexpr TermId kFirstInlineId = make_id(rdf_store::TermTag::kInteger, 0);
constexpr TermId kGreatestId{bits_of(make_id(rdf_store::TermTag::kFirstOfQuery, 0)) - 1};

/// What the view is made of, which no local name may mean.
bool is_structure(std::string_view iri) {
  return iri == vocabulary::kRdfType || iri == vocabulary::kRdfReifies ||
         iri == vocabulary::kRdfsResource;
}

std::string iri_under(std::string_view base, std::string_view name) {
  std::string iri(base);
  loader::append_iri_part(name, iri);
  return iri;
}

}  // namespace

class NameResolver::Impl {
 public:
  Impl(const rdf_store::Snapshot& snapshot, const support::Cancellation& cancellation)
      : snapshot_(snapshot), cancellation_(cancellation), terms_(snapshot) {}

  /// The IRIs that the name may mean, of which there is at least one.
  struct Candidates {
    std::vector<std::string> iris;
    bool are_in_store = true;
  };

  Candidates candidates(std::string_view name, Role role) {
    std::string own = iri_under(base(), name);
    if (prefixes().iri_of("") != nullptr && is_used(own, role)) return {{std::move(own)}};
    if (const std::optional<std::string> exact = exact_iri(name))
      return {{*exact}, is_used(*exact, role)};

    const std::string plain = loader::name_in_iri_part(iri_under({}, name));
    std::vector<std::string> found;
    const auto visit = [&](TermId id, const std::string& iri) {
      // A name that was written here is only ever its plain self.
      const bool is_ours = iri.starts_with(base()) || iri.starts_with(loader::kDefaultTableBase);
      // After a `#`, the `h` of `km/h` is no local name.
      const bool is_whole = base().ends_with('#') && iri.starts_with(base());
      const bool fits = is_whole ? loader::name_in_iri_part(iri.substr(base().size())) == plain
                                 : plain_local_name(iri) == plain ||
                                       (!is_ours && support::local_name(iri) == name);
      if (fits && !is_structure(iri) && std::ranges::count(found, iri) == 0 && is_used(id, role))
        found.push_back(iri);
      return found.size() < kMostRivals;
    };
    find_local({folded(plain), folded(name)}, role, visit);
    if (found.empty()) return {{std::move(own)}, false};
    return {std::move(found)};
  }

  std::string name_of(std::string_view iri, Role role) {
    const auto* prefix = prefixes().shorten(iri, [](auto /*name*/, auto /*rest*/) { return true; });
    const std::string local = plain_local_name(iri);
    std::vector<std::string> names;
    if (!local.empty()) names.push_back(local);
    if (iri.starts_with(base())) {
      // `km/h` comes back whole, unless a longer prefix tells that it is `h` of another namespace.
      const bool is_of_base = prefix == nullptr || prefix->second.size() <= base().size();
      names.insert(is_of_base ? names.begin() : names.end(),
                   loader::name_in_iri_part(iri.substr(base().size())));
    }
    if (prefix != nullptr)
      names.push_back(prefix->first + ":" + std::string(iri.substr(prefix->second.size())));
    for (std::string& name : names) {
      const std::vector<std::string> meant = candidates(name, role).iris;
      if (meant.size() == 1 && meant[0] == iri) return std::move(name);
    }
    return "<" + std::string(iri) + ">";
  }

  std::optional<std::string> nearest(std::string_view name, Role role) {
    const std::optional<std::string> exact = exact_iri(name);
    std::vector<std::string> guesses{folded(exact ? plain_local_name(*exact) : name)};
    if (support::is_word(guesses[0])) {
      for (std::string& guess : support::one_slip_from(guesses[0], true))
        guesses.push_back(std::move(guess));
    }
    std::optional<std::string> near;
    find_local(guesses, role, [&](TermId id, const std::string& iri) {
      if (!is_structure(iri) && is_used(id, role)) near = iri;
      return !near;
    });
    return near ? std::optional(name_of(*near, role)) : std::nullopt;
  }

  /// Whether the store has the name in just this role. Empty if that takes too long to tell.
  std::optional<bool> has_role(std::string_view name, Role role) {
    const Candidates found = candidates(name, role);
    if (!found.are_in_store || role == Role::kLabel) return found.are_in_store;
    const TermId predicate = *terms_.find(rdf_store::iri_text(found.iris[0]));
    const auto first_object = [&](rdf_store::IdRange range) {
      by_predicate_->seek({predicate}, range);
      const std::span<const rdf_store::Tuple> tuples = by_predicate_->next();
      return tuples.empty() ? kNoTerm : tuples.front()[1];
    };
    // As a rule one object confirms it.
    const TermId first = first_object({kNoTerm, kGreatestId});
    const rdf_store::TermKind kind = rdf_store::KindReader(snapshot_).of(first);
    if (role == Role::kKey ? is_literal(kind) : kind == rdf_store::TermKind::kResource) return true;
    if (role == Role::kKey && first_object({kFirstInlineId, kGreatestId}) != kNoTerm) return true;
    const auto kinds =
        known_object_kinds(snapshot_, predicate, cancellation_, rdf_store::kObjectsForAWarning);
    if (!kinds) return {};
    return role == Role::kKey ? kinds->has_literals() : kinds->has_resources;
  }

 private:
  const rdf_store::PrefixMap& prefixes() {
    if (prefixes_ == nullptr) prefixes_ = &snapshot_.prefixes();
    return *prefixes_;
  }

  /// Where new names go.
  std::string_view base() {
    const std::string* stored = prefixes().iri_of("");
    return stored != nullptr ? *stored : loader::kDefaultTableBase;
  }

  /// For `<iri>`, and for a name that starts with a stored prefix.
  std::optional<std::string> exact_iri(std::string_view name) {
    if (name.starts_with('<') && name.ends_with('>')) {
      const std::string_view iri = name.substr(1, name.size() - 2);
      return rdf_store::is_term_iri(iri) ? std::optional(std::string(iri)) : std::nullopt;
    }
    const std::size_t colon = name.find(':');
    const std::string* start =
        colon == std::string_view::npos ? nullptr : prefixes().iri_of(name.substr(0, colon));
    if (start == nullptr) return {};
    const std::string_view rest = name.substr(colon + 1);
    std::string iri = *start + std::string(rest);
    return rdf_store::is_term_iri(iri) ? std::move(iri) : iri_under(*start, rest);
  }

  TermId type() {
    if (!type_) type_ = terms_.find(rdf_store::iri_text(vocabulary::kRdfType)).value_or(kNoTerm);
    return *type_;
  }

  /// The dictionary alone cannot tell, as it keeps what was deleted.
  bool is_used(std::string_view iri, Role role) {
    const std::optional<TermId> id = terms_.find(rdf_store::iri_text(iri));
    return id && is_used(*id, role);
  }

  bool is_used(TermId id, Role role) {
    if (!by_predicate_) by_predicate_.emplace(snapshot_, rdf_store::Permutation::kPos);
    role == Role::kLabel ? by_predicate_->seek({type(), id}) : by_predicate_->seek({id});
    return !by_predicate_->next().empty();
  }

  void find_local(const std::vector<std::string>& folded_names, Role role,
                  const LocalNames::Visitor& visit) {
    const bool is_label = role == Role::kLabel;
    if (is_label && type() == kNoTerm) return;
    std::optional<LocalNames>& index = is_label ? classes_ : predicates_;
    if (!index) index.emplace(snapshot_, is_label ? type() : kNoTerm, cancellation_);
    index->find(folded_names, visit);
  }

  const rdf_store::Snapshot& snapshot_;
  const support::Cancellation& cancellation_;
  rdf_store::TermReader terms_;
  const rdf_store::PrefixMap* prefixes_ = nullptr;
  std::optional<TermId> type_;
  std::optional<rdf_store::QuadCursor> by_predicate_;
  std::optional<LocalNames> classes_;
  std::optional<LocalNames> predicates_;
};

NameResolver::NameResolver(const rdf_store::Snapshot& snapshot,
                           const support::Cancellation& cancellation)
    : impl_(std::make_unique<Impl>(snapshot, cancellation)) {}

NameResolver::~NameResolver() = default;

NameResolver::Meaning NameResolver::meaning_of(std::string_view name, Role role) {
  const Impl::Candidates found = impl_->candidates(name, role);
  Meaning meaning{found.iris.front(), found.are_in_store, {}};
  if (found.iris.size() == 1) return meaning;
  for (const std::string& iri : found.iris) meaning.rivals.push_back(name_of(iri, role));
  std::ranges::sort(meaning.rivals);
  return meaning;
}

std::string NameResolver::name_of(std::string_view iri, Role role) {
  return impl_->name_of(iri, role);
}

std::optional<Role> NameResolver::other_role(std::string_view name, Role role) {
  if (impl_->has_role(name, role).value_or(true)) return {};
  for (const Role other : {Role::kType, Role::kKey, Role::kLabel}) {
    if (other != role && impl_->has_role(name, other).value_or(false)) return other;
  }
  return {};
}

std::optional<std::string> NameResolver::nearest(std::string_view name, Role role) {
  return impl_->nearest(name, role);
}

}  // namespace pathfinder::query
