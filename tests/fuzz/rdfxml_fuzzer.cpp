// Whatever the parser of RDF/XML gives, even before an error, must read back unchanged.

#include <cstddef>
#include <cstdint>

#include "loader/read/rdfxml_parser.hpp"
#include "tests/fuzz/rdf_round_trip.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace pathfinder;

  std::string_view text(reinterpret_cast<const char*>(data), size);
  loader::PeekableSource source([&text](std::span<char> buffer) {
    const std::size_t copied = text.copy(buffer.data(), buffer.size());
    text.remove_prefix(copied);
    return copied;
  });
  loader::FuzzedQuads quads;
  try {
    parse_rdfxml(source, "input", {.base = "a:/b"}, quads.collector());
  } catch (const support::SyntaxError& error) {
    if (error.line() > size + 1) std::abort();
  }
  quads.check_round_trips();
  return 0;
}
