#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace pathfinder::loader {

/// Stands between an XML document and Raptor 2.0.15, and writes it again in UTF-8 with its entities
/// expanded, no DTD, and each tag ending on its old line.
///
/// Left alone, Raptor reads the files that parameter entities name, takes other external entities
/// for empty text, and drops the `xml:lang` of property attributes. The feed refuses external
/// entities, and puts the language into the attribute's value.
class XmlFeed {
 public:
  /// `name` is for errors.
  explicit XmlFeed(const std::string& name);
  ~XmlFeed();

  /// Takes the next piece, or nothing at the end, and returns what has come of it. The first piece
  /// holds the XML declaration. Throws SyntaxError.
  std::string rewrite(std::string_view bytes);

  /// If `lexical` is a value into which the feed has put a language, moves that to `language`.
  void take_language(std::string& lexical, std::string& language) const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::loader
