"""Write the tokens and rules of the generated parser as a header that does not need ANTLR.

Also check that the parser is LL(1), and make it build its tables on first use.

Usage: symbols.py NAME FOLDER, where FOLDER holds what ANTLR made of NAME.g4.
"""

import re
import sys
from pathlib import Path


def section(interp: str, title: str) -> list[str]:
    return interp.split(f"{title}:\n")[1].split("\n\n")[0].splitlines()


def constant(name: str) -> str:
    """GROUP_CONCAT and groupConcat_ both become kGroupConcat."""
    words = name.lower().split("_") if name.isupper() else [name.rstrip("_")]
    return "k" + "".join(word[0].upper() + word[1:] for word in words)


def header(grammar: str, interp: str) -> str:
    # Entry 0 of the token lists is ANTLR's "no token".
    literals = section(interp, "token literal names")[1:]
    spellings = ["" if literal == "null" else literal[1:-1] for literal in literals]
    names = section(interp, "token symbolic names")[1:]
    spellings += [""] * (len(names) - len(spellings))
    tokens = [spelling if name == "null" else name for name, spelling in zip(names, spellings)]
    rules = section(interp, "rule names")
    return f"""// Generated from {grammar}.g4 by symbols.py.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace pathfinder::{grammar.lower()}::syntax {{

enum class Token : std::uint8_t {{ kNone, {", ".join(map(constant, tokens))}, kEnd }};
enum class Rule : std::uint8_t {{ {", ".join(map(constant, rules))}, kNone }};

struct Symbols {{
  using Token = syntax::Token;
  using Rule = syntax::Rule;

  /// By token; empty for one that has no fixed spelling.
  static constexpr std::array<std::string_view, {len(tokens) + 2}> kSpellings = {{
      "", {", ".join(f'"{spelling}"' for spelling in spellings)}, ""}};

  /// By rule.
  static constexpr std::array<bool, {len(rules)}> kLeavesNode = {{
      {", ".join("false" if rule.endswith("_") else "true" for rule in rules)}}};
}};

}}  // namespace pathfinder::{grammar.lower()}::syntax
"""


def rules_that_predict(parser: str) -> list[str]:
    pieces = re.split(r"^\S+ \w+Parser::(\w+)\(\) \{$", parser, flags=re.MULTILINE)
    return [name for name, body in zip(pieces[1::2], pieces[2::2]) if "adaptivePredict" in body]


def with_lazy_tables(grammar: str, parser: str) -> str:
    """ANTLR builds them before main(), which costs every command a millisecond a grammar."""
    eager = f"{grammar}Parser::Initializer {grammar}Parser::_init;"
    if eager not in parser:
        return parser
    constructor = ": ParserBase(input) {"
    return parser.replace(eager, "").replace(constructor, constructor + " static Initializer once;")


def main() -> None:
    grammar, folder = sys.argv[1], Path(sys.argv[2])
    parser = folder / f"{grammar}Parser.cpp"
    if rules := rules_that_predict(parser.read_text()):
        sys.exit(f"{grammar}.g4: these rules are not LL(1): {', '.join(rules)}")
    parser.write_text(with_lazy_tables(grammar, parser.read_text()))
    interp = (folder / f"{grammar}.interp").read_text()
    (folder / "symbols.hpp").write_text(header(grammar, interp))


if __name__ == "__main__":
    main()
