#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace pathfinder::loader {

/// Stands between an XML document and Raptor 2.0.15, and writes it again in UTF-8 with its entities
/// expanded, no DTD, and each tag ending on its old line.
///
/// Left alone, Raptor reads the files that parameter entities name, takes other external entities
/// for empty text, drops the `xml:lang` of property attributes and squeezes their white space. The
/// feed refuses external entities, and packs such an attribute's language and value into one word.
///
/// Raptor also drops the query of a base, and adds a slash to one with no path. So the feed
/// resolves each reference itself, and packs the result too.
class XmlFeed {
 public:
  /// `name` is for errors. `base` may be empty.
  XmlFeed(const std::string& name, const std::string& base);
  ~XmlFeed();

  /// Takes the next piece, or nothing at the end, and returns what has come of it. The first piece
  /// holds the XML declaration. Throws SyntaxError.
  std::string rewrite(std::string_view bytes);

  /// If `lexical` is a word that the feed has packed, restores the value and sets `language`.
  void unpack(std::string& lexical, std::string& language) const;
  /// The IRI that Raptor's `iri` stands for.
  [[nodiscard]] std::string unpack_iri(std::string_view iri) const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::loader
