// Whatever the parser of Turtle and TriG gives, even before an error, must read back unchanged.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "tests/fuzz/rdf_round_trip.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace pathfinder::loader;

  // A line is a chunk, in a buffer of its own, so a view that outlives its chunk is caught.
  std::string_view text(reinterpret_cast<const char*>(data), size);
  std::vector<char> chunk;
  const auto next_line = [&]() -> std::string_view {
    if (text.empty()) return {};
    const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1);
    text.remove_prefix(line.size());
    chunk = std::vector<char>(line.begin(), line.end());
    return {chunk.data(), chunk.size()};
  };
  FuzzedQuads quads;
  try {
    parse_turtle(Scanner(next_line), {.format = RdfFormat::kTriG, .base = "a:/b"},
                 quads.collector());
  } catch (const Fault& fault) {
    if (fault.line() > size + 1) std::abort();
  }
  quads.check_round_trips();
  return 0;
}
