#pragma once

#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "loader/reader.hpp"
#include "loader/writer.hpp"
#include "support/error.hpp"
#include "tests/w3c/isomorphism.hpp"

// What the tests of the readers and the writers share.

namespace pathfinder::loader {

inline constexpr RdfFormat kNTriples = RdfFormat::kNTriples, kNQuads = RdfFormat::kNQuads,
                           kTurtle = RdfFormat::kTurtle, kTriG = RdfFormat::kTriG,
                           kRdfXml = RdfFormat::kRdfXml;

inline const std::string kXsd = "http://www.w3.org/2001/XMLSchema#";
inline const std::string kPrologue =
    "PREFIX : <a:> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>\n";

inline w3c::Rows read(std::string_view text, RdfFormat format) {
  return w3c::quads_of({.name = "data", .bytes = text, .format = format, .base = "b:/d/"});
}

inline std::string error_of(std::string_view text, RdfFormat format) {
  try {
    return "accepted: " + w3c::to_string(w3c::quads_of({"data", text, format}));
  } catch (const support::InputError& error) {
    return error.what();
  }
}

inline std::string rdfxml(const std::string& body, const std::string& prolog = "") {
  return prolog +
         "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:e='a:'>\n" + body +
         "</rdf:RDF>";
}

inline std::string written(const w3c::Rows& quads, RdfFormat format,
                           const Prefixes& prefixes = {}) {
  std::string text;
  support::Output output([&text](std::string_view bytes) { text += bytes; });
  const auto writer = make_writer(format, output, prefixes);
  for (const w3c::Row& quad : quads) writer->write({quad[0], quad[1], quad[2], quad[3]});
  writer->finish();
  output.flush();
  return text;
}

inline std::string repeated(std::string_view piece, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) text += piece;
  return text;
}

/// One of `samples` with a few pieces put in, over or out.
inline std::string mutated(const std::vector<std::string>& samples, std::mt19937& random) {
  using namespace std::string_literals;
  static const std::vector<std::string> pieces = {
      "",        " ",       "\t",      ".",       "_:",  "-",   "_",    "@", "^^", "<", ">",
      "\"",      "\\",      "#",       "é",       "1",   "\r",  "\xC3", ":", "{",  "}", "[",
      "\\u0022", "\\uD83D", "\\uDE00", "\\U0011", "\\t", "]",   "(",    ")", ";",  ",", "'''",
      "\0"s,     "\x7F",    "%",       "|",       "a",   "<<(", ")>>",  "~", "--"};
  std::string text = samples[random() % samples.size()];
  for (auto changes = random() % 3; changes > 0; --changes) {
    text.replace(random() % text.size(), random() % 2, pieces[random() % pieces.size()]);
  }
  return text;
}

}  // namespace pathfinder::loader
