#pragma once

#include <string>
#include <string_view>

namespace pathfinder::support {

/// Whether `iri` starts with a scheme and a colon.
[[nodiscard]] bool is_absolute_iri(std::string_view iri) noexcept;

/// Whether the RDF and SPARQL grammars allow this byte between `<` and `>`. They ask less than
/// RFC 3987 does, and so do we.
constexpr bool is_iri_byte(char byte) noexcept {
  return static_cast<unsigned char>(byte) > ' ' && byte != '<' && byte != '>' && byte != '"' &&
         byte != '{' && byte != '}' && byte != '|' && byte != '^' && byte != '`' && byte != '\\';
}

/// Whether `iri` is absolute, UTF-8, and made of bytes that pass `is_iri_byte`.
[[nodiscard]] bool is_valid_iri(std::string_view iri) noexcept;

/// Resolves `reference` against `base` (RFC 3986, section 5.2). An absolute reference comes back
/// as written, as does any reference when `base` is not absolute.
[[nodiscard]] std::string resolve_iri(std::string_view base, std::string_view reference);

/// The `file:` IRI of a path, which may be relative to the working folder.
[[nodiscard]] std::string file_iri(std::string_view path);

}  // namespace pathfinder::support
