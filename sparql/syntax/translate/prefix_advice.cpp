#include "sparql/syntax/translate/prefix_advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "rdf_store/vocabulary.hpp"
#include "support/source_text.hpp"
#include "support/spelling.hpp"

namespace pathfinder::sparql::syntax {
namespace {

namespace vocabulary = rdf_store::vocabulary;
using rdf_store::PrefixMap;

constexpr std::pair<std::string_view, std::string_view> kWellKnownPrefixes[] = {
    {"rdf", vocabulary::kRdf},
    {"rdfs", "http://www.w3.org/2000/01/rdf-schema#"},
    {"xsd", vocabulary::kXsd},
    {"fn", vocabulary::kXPathFunctions},
    {"math", vocabulary::kXPathMath},
    {"owl", "http://www.w3.org/2002/07/owl#"},
    {"skos", "http://www.w3.org/2004/02/skos/core#"},
    {"prov", "http://www.w3.org/ns/prov#"},
    {"sh", "http://www.w3.org/ns/shacl#"},
    {"dcat", "http://www.w3.org/ns/dcat#"},
    {"void", "http://rdfs.org/ns/void#"},
    {"foaf", "http://xmlns.com/foaf/0.1/"},
    {"dc", "http://purl.org/dc/elements/1.1/"},
    {"dct", "http://purl.org/dc/terms/"},
    {"dcterms", "http://purl.org/dc/terms/"},
    {"schema", "http://schema.org/"},
    {"geo", "http://www.opengis.net/ont/geosparql#"},
    {"dbo", "http://dbpedia.org/ontology/"},
    {"dbp", "http://dbpedia.org/property/"},
    {"dbr", "http://dbpedia.org/resource/"},
    {"wd", "http://www.wikidata.org/entity/"},
    {"wdt", "http://www.wikidata.org/prop/direct/"},
    {"p", "http://www.wikidata.org/prop/"},
    {"ps", "http://www.wikidata.org/prop/statement/"},
    {"pq", "http://www.wikidata.org/prop/qualifier/"},
    {"wikibase", "http://wikiba.se/ontology#"},
};

/// One that differs only in case, or else one that is a slip away. Null if there is none.
const PrefixMap::Prefix* find_near(std::string_view prefix, const PrefixMap& stored) {
  const PrefixMap::Prefix* near = nullptr;
  for (const PrefixMap::Prefix& each : stored.table()) {
    if (support::same_ignoring_case(each.first, prefix)) return &each;
    // Any two names of one letter are a slip apart.
    const bool is_long_enough = std::max(each.first.size(), prefix.size()) > 1;
    if (near == nullptr && is_long_enough && support::within_one_slip(each.first, prefix)) {
      near = &each;
    }
  }
  return near;
}

const PrefixMap::Prefix* find_by_iri(std::string_view iri, const PrefixMap& stored) {
  return stored.shorten(iri, [](std::string_view, std::string_view rest) { return rest.empty(); });
}

std::string suggest(const PrefixMap::Prefix& stored) {
  return fmt::format("did you mean {}:, which the store has as <{}>?", stored.first, stored.second);
}

}  // namespace

std::string advice_on_prefix(std::string_view prefix, const PrefixMap* stored) {
  const bool has_stored = stored != nullptr && !stored->table().empty();
  for (const auto& [name, iri] : kWellKnownPrefixes) {
    if (name != prefix) continue;
    if (const auto* same = has_stored ? find_by_iri(iri, *stored) : nullptr) return suggest(*same);
    return fmt::format("add this at the top: PREFIX {}: <{}>", name, iri);
  }
  if (prefix == "http" || prefix == "https" || prefix == "urn") {
    return "a full IRI stands in angle brackets";
  }
  if (const auto* near = has_stored ? find_near(prefix, *stored) : nullptr) return suggest(*near);
  return fmt::format("declare it at the top, as in PREFIX {}: <http://example.org/>{}",
                     support::excerpt(prefix),
                     has_stored ? "; `pathfinder prefixes` lists those of the store" : "");
}

}  // namespace pathfinder::sparql::syntax
