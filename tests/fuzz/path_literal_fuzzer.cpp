// Whatever the parser of path literals accepts must be the one spelling of its terms.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "query/values/path_literal.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace pathfinder;

  const std::string_view lexical(reinterpret_cast<const char*>(data), size);
  const auto parts = query::parse_path(lexical, *std::pmr::new_delete_resource());
  if (parts.empty()) return 0;
  if (parts.size() % 2 == 0) std::abort();

  std::string text;
  query::PathLiteralBuilder builder(text);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const rdf_store::Term term = rdf_store::from_text(parts[i].text);
    const bool in_place =
        i % 2 == 0 ? !parts[i].backwards : term.kind == rdf_store::Term::Kind::kIri;
    if (!in_place) std::abort();
    builder.add({rdf_store::to_text(term), parts[i].backwards});
  }
  builder.finish();

  const auto literal =
      rdf_store::Term::literal(std::string(lexical), rdf_store::vocabulary::kPathDatatype);
  if (text != rdf_store::to_text(literal)) std::abort();
  return 0;
}
