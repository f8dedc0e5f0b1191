#include "loader/write/abbreviator.hpp"

#include <algorithm>

#include "loader/read/tokens.hpp"
#include "loader/write/control_escapes.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/iri.hpp"

namespace pathfinder::loader {
namespace {

namespace vocabulary = rdf_store::vocabulary;

/// Whether `name` needs no escapes on either side of the colon. It may be empty.
bool is_simple_name(std::string_view name) {
  return label_size(name) == name.size() &&
         std::none_of(name.begin(), name.end(), [](char c) { return c & 0x80; });
}

/// The datatype that `lexical` has in Turtle without quotes, if any.
std::string_view datatype_when_bare(std::string_view lexical) {
  if (lexical == "true" || lexical == "false") return vocabulary::kXsdBoolean;
  if (lexical.empty() || number_size(lexical) != lexical.size()) return {};
  return datatype_of_number(lexical);
}

rdf_store::PrefixTable usable_among(const Prefixes& prefixes) {
  rdf_store::PrefixTable usable;
  for (const auto& [name, iri] : prefixes) {
    const bool declarable = is_simple_name(name) && (name.empty() || is_letter(name.front()));
    if (declarable && support::is_valid_iri(iri)) usable[name] = iri;
  }
  return usable;
}

}  // namespace

Abbreviator::Abbreviator(const Prefixes& prefixes) : prefixes_(usable_among(prefixes)) {}

std::string Abbreviator::spell(std::string_view term) const {
  if (rdf_store::is_triple_text(term)) {
    const auto [subject, predicate, object] = rdf_store::split_triple_text(term);
    std::string spelling;
    rdf_store::append_triple_text({spell(subject), spell_predicate(predicate), spell(object)},
                                  spelling);
    return spelling;
  }
  if (term.starts_with('<')) return spell_iri(term);
  return term.starts_with('"') ? spell_literal(term) : std::string(term);
}

std::string Abbreviator::spell_predicate(std::string_view term) const {
  return term.substr(1, term.size() - 2) == vocabulary::kRdfType ? "a" : spell_iri(term);
}

std::string Abbreviator::spell_iri(std::string_view term) const {
  const std::string_view iri = term.substr(1, term.size() - 2);
  const auto* const best = prefixes_.shorten(
      iri, [](std::string_view /*name*/, std::string_view rest) { return is_simple_name(rest); });
  if (best == nullptr) return with_controls_escaped(term);
  return (best->first + ':').append(iri.substr(best->second.size()));
}

std::string Abbreviator::spell_literal(std::string_view term) const {
  if (!term.ends_with('>')) return with_controls_escaped(term);
  const std::size_t quote = term.rfind('"');
  const std::string_view lexical = term.substr(1, quote - 1);
  const std::string_view datatype = term.substr(quote + 3);
  if (datatype.substr(1, datatype.size() - 2) == datatype_when_bare(lexical) && datatype != "<>") {
    return std::string(lexical);
  }
  return with_controls_escaped(term.substr(0, quote + 3)) + spell_iri(datatype);
}

}  // namespace pathfinder::loader
