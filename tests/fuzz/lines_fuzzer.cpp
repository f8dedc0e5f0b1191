// Lines of N-Quads must mean the same with the fast path and without it, and read back unchanged.

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "loader/read/serd_parser.hpp"
#include "tests/fuzz/rdf_round_trip.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace pathfinder::loader;

  for (const RdfFormat format : {RdfFormat::kNTriples, RdfFormat::kNQuads}) {
    std::string_view text(reinterpret_cast<const char*>(data), size);
    FuzzedQuads fast;
    parse_lines(format, text, fast.collector(), [](const Fault&) { return true; });
    FuzzedQuads slow;
    while (!text.empty()) {
      const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
      text.remove_prefix(std::min(line.size() + 1, text.size()));
      try {
        parse_line_with_serd(format, line, slow.collector());
      } catch (const Fault& fault) {
        if (fault.line() != 1) std::abort();
      }
    }
    if (fast != slow) std::abort();
    fast.check_round_trips();
  }
  return 0;
}
