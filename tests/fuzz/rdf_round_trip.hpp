#pragma once

#include <absl/strings/str_replace.h>

#include <array>
#include <cstdlib>
#include <set>
#include <string>
#include <string_view>

#include "loader/read/line_parser.hpp"
#include "loader/read/turtle_parser.hpp"
#include "loader/writer.hpp"
#include "rdf_store/term.hpp"

namespace pathfinder::loader {

/// The statements that a parser has given, which must survive being written and read again.
class FuzzedQuads {
 public:
  [[nodiscard]] StatementHandler collector() {
    return [this](const Statement& each) {
      quads_.insert({portable(each.subject), portable(each.predicate), portable(each.object),
                     portable(each.graph)});
    };
  }

  void check_round_trips() const {
    FuzzedQuads as_lines;
    parse_lines(RdfFormat::kNQuads, written(RdfFormat::kNQuads), as_lines.collector(),
                [](const Fault&) -> bool { std::abort(); });
    FuzzedQuads as_trig;
    const std::string trig = written(RdfFormat::kTriG);
    parse_turtle(Scanner(trig), {.format = RdfFormat::kTriG}, as_trig.collector());
    if (as_lines != *this || as_trig != *this) std::abort();
  }

  friend bool operator==(const FuzzedQuads&, const FuzzedQuads&) = default;

 private:
  /// A parser's own labels, and those of XML, are not all labels of Turtle.
  static std::string portable(std::string_view term) {
    if (term.starts_with("_:")) {
      return absl::StrReplaceAll({term.data(), term.size()}, {{"-", "h"}, {".", "d"}});
    }
    std::string text;
    if (rdf_store::is_triple_text(term)) {
      const auto [s, p, o] = rdf_store::split_triple_text(term);
      rdf_store::append_triple_text({portable(s), p, portable(o)}, text);
    } else if (!term.empty()) {
      text = to_text(rdf_store::from_text(term));
      if (text != term) std::abort();
    }
    return text;
  }

  [[nodiscard]] std::string written(RdfFormat format) const {
    std::string text;
    support::Output output([&text](std::string_view bytes) { text += bytes; });
    const auto writer = make_writer(format, output, {{"", "a:"}});
    for (const auto& [s, p, o, g] : quads_) writer->write({s, p, o, g});
    writer->finish();
    output.flush();
    return text;
  }

  std::set<std::array<std::string, 4>> quads_;
};

}  // namespace pathfinder::loader
