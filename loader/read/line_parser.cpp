#include "loader/read/line_parser.hpp"

#include <algorithm>

#include "loader/read/plain_line.hpp"
#include "loader/read/serd_parser.hpp"
#include "loader/read/tokens.hpp"

namespace pathfinder::loader {

std::size_t parse_lines(RdfFormat format, std::string_view lines, const StatementHandler& handler,
                        const FaultHandler& on_fault) {
  PlainLineParser plain(format);
  Statement statement;
  std::size_t count = 0;
  for (; !lines.empty(); ++count) {
    std::size_t size = plain.parse(lines, statement);
    if (size > 0) {
      handler(statement);
    } else {
      size = std::find_if(lines.begin(), lines.end(), is_line_end) - lines.begin();
      try {
        if (size > 0) parse_line_with_serd(format, lines.substr(0, size), handler);
      } catch (Fault& fault) {
        fault.follow(count);
        if (!on_fault(std::move(fault))) break;
      }
    }
    lines.remove_prefix(size);
    if (!lines.empty()) lines.remove_prefix(lines.starts_with("\r\n") ? 2 : 1);
  }
  return count;
}

}  // namespace pathfinder::loader
