// Whatever the parser of path literals accepts must be the one spelling of its terms.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "query/values/path_literal.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"

namespace {

using namespace pathfinder;
using Kind = rdf_store::Term::Kind;

/// Takes a term apart, down to the innermost triple term, and puts it together again.
std::string respelled(std::string_view text) {
  if (!rdf_store::is_triple_text(text)) return rdf_store::to_text(rdf_store::from_text(text));
  const auto [subject, predicate, object] = rdf_store::split_triple_text(text);
  std::string result;
  rdf_store::append_triple_text({respelled(subject), respelled(predicate), respelled(object)},
                                result);
  return result;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view lexical(reinterpret_cast<const char*>(data), size);
  const auto parts = query::parse_path(lexical, *std::pmr::new_delete_resource());
  if (parts.empty()) return 0;
  if (parts.size() % 2 == 0) std::abort();

  std::string text;
  query::PathLiteralBuilder builder(text);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const rdf_store::Term term = rdf_store::from_text(parts[i].text);
    const bool in_place =
        i % 2 == 0 ? !parts[i].backwards && parts[i].reifier.empty() : term.kind == Kind::kIri;
    if (!in_place) std::abort();
    std::string reifier;
    if (!parts[i].reifier.empty()) {
      const rdf_store::Term name = rdf_store::from_text(parts[i].reifier);
      if (name.kind != Kind::kIri && name.kind != Kind::kBlank) std::abort();
      reifier = rdf_store::to_text(name);
    }
    builder.add({respelled(parts[i].text), parts[i].backwards, reifier});
  }
  builder.finish();

  const auto literal =
      rdf_store::Term::literal(std::string(lexical), rdf_store::vocabulary::kPathDatatype);
  if (text != rdf_store::to_text(literal)) std::abort();
  return 0;
}
