#include "loader/read/rdfxml_parser.hpp"

#include <fmt/core.h>
#include <raptor2.h>

#include <algorithm>
#include <mutex>
#include <new>

#include "loader/read/tokens.hpp"
#include "loader/read/xml_feed.hpp"
#include "loader/reader.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "support/c_library.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::Term;

constexpr std::size_t kBlockSize = 64 * support::kKibibyte;

/// Raptor needs a base, though the feed leaves it nothing to resolve.
constexpr std::string_view kUnusedBase = "pathfinder-no-base:/";

template <typename Object>
Object* made(Object* object) {
  if (object == nullptr) throw std::bad_alloc();
  return object;
}

/// Raptor only warns of some faults for which it leaves out a part of the document.
bool tells_of_loss(std::string_view warning) {
  return warning.ends_with("skipping.") || warning.ends_with("is forbidden.") ||
         warning.ends_with("has mixed content.");
}

class RdfXmlParser {
 public:
  RdfXmlParser(const std::string& name, const std::string& base, const StatementHandler& handler)
      : name_(name), handler_(handler), world_(made(raptor_new_world())), feed_(name, base) {
    // Otherwise Raptor starts and ends libcurl, under the feet of its other users.
    raptor_world_set_flag(world_.get(), RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
    raptor_world_set_log_handler(world_.get(), this, on_log);
    raptor_world_set_generate_bnodeid_handler(world_.get(), this, on_blank_node);
    parser_.reset(made(raptor_new_parser(world_.get(), "rdfxml")));
    raptor_parser_set_option(parser_.get(), RAPTOR_OPTION_NO_NET, nullptr, 1);
    raptor_parser_set_option(parser_.get(), RAPTOR_OPTION_NO_FILE, nullptr, 1);
    raptor_parser_set_option(parser_.get(), RAPTOR_OPTION_LOAD_EXTERNAL_ENTITIES, nullptr, 0);
    raptor_parser_set_option(parser_.get(), RAPTOR_OPTION_NORMALIZE_LANGUAGE, nullptr, 0);
    raptor_parser_set_statement_handler(parser_.get(), this, on_statement);
  }

  void run(PeekableSource& source) {
    const support::CHandle<raptor_uri, raptor_free_uri> base_uri(
        made(raptor_new_uri(world_.get(), support::to_c(std::string(kUnusedBase)))));
    check(raptor_parser_parse_start(parser_.get(), base_uri.get()));
    source.peek(kBlockSize);  // so that the first piece is a whole one
    std::string block(kBlockSize, '\0');
    for (std::size_t size = 1; size > 0;) {
      size = source.read(block);
      const std::string xml = feed_.rewrite({block.data(), size});
      // libxml2 refuses to be handed many megabytes at once.
      for (std::size_t at = 0; at < xml.size(); at += kBlockSize) {
        check(raptor_parser_parse_chunk(parser_.get(), support::to_c(xml) + at,
                                        std::min(kBlockSize, xml.size() - at), 0));
      }
    }
    check(raptor_parser_parse_chunk(parser_.get(), nullptr, 0, 1));
  }

 private:
  template <typename Work>
  static void guarded(void* handle, const Work& work) {
    auto& self = *static_cast<RdfXmlParser*>(handle);
    if (!self.guard_.run([&] { work(self); }) && self.parser_) {
      raptor_parser_parse_abort(self.parser_.get());
    }
  }

  static void on_log(void* handle, raptor_log_message* message) {
    if (message->level < RAPTOR_LOG_LEVEL_ERROR && !tells_of_loss(message->text)) return;
    guarded(handle, [&](RdfXmlParser& self) { self.fail(message->text, message->locator); });
  }

  /// Raptor's own labels, genid1 and so on, could be written ones too.
  static unsigned char* on_blank_node(void* handle, unsigned char* written) {
    if (written != nullptr) return written;
    constexpr std::size_t kSize = 24;
    auto* const label = static_cast<char*>(raptor_calloc_memory(kSize, 1));
    auto& self = *static_cast<RdfXmlParser*>(handle);
    static_assert(kAnonymous == "_:-");
    if (label != nullptr) fmt::format_to_n(label, kSize - 1, "-{}", ++self.anonymous_nodes_);
    return reinterpret_cast<unsigned char*>(label);
  }

  static void on_statement(void* handle, raptor_statement* statement) {
    guarded(handle, [&](RdfXmlParser& self) {
      self.handler_({self.text_of(*statement->subject), self.text_of(*statement->predicate),
                     self.text_of(*statement->object)});
    });
  }

  [[nodiscard]] std::string text_of(const raptor_term& term) const {
    if (term.type == RAPTOR_TERM_TYPE_URI) return to_text(Term::iri(iri_of(term.value.uri)));
    if (term.type == RAPTOR_TERM_TYPE_BLANK) {
      return to_text(Term::blank(
          std::string(support::from_c(term.value.blank.string, term.value.blank.string_len))));
    }
    const raptor_term_literal_value& literal = term.value.literal;
    std::string lexical(support::from_c(literal.string, literal.string_len));
    if (literal.datatype != nullptr) {
      return to_text(Term::literal(std::move(lexical), iri_of(literal.datatype)));
    }
    // Raptor's count of the tag's bytes is a single byte itself.
    std::string language =
        literal.language != nullptr ? reinterpret_cast<const char*>(literal.language) : "";
    feed_.unpack(lexical, language);
    if (language_tag_size(language) != language.size()) {
      fail(fmt::format("\"{}\" is no language tag, which looks like en or pt-BR", language));
    }
    return to_text(Term::tagged(std::move(lexical), language));
  }

  [[nodiscard]] std::string iri_of(raptor_uri* uri) const {
    std::size_t size = 0;
    const unsigned char* const bytes = raptor_uri_as_counted_string(uri, &size);
    std::string iri = feed_.unpack_iri(support::from_c(bytes, size));
    if (!rdf_store::is_term_iri(iri)) {
      fail(fmt::format("\"{}\" is not an absolute IRI, or has white space, '<' or '>'", iri));
    }
    return iri;
  }

  void check(int status) const {
    guard_.rethrow();
    if (status != 0) fail("this is not well-formed XML");
  }

  [[noreturn]] void fail(std::string_view cause, const raptor_locator* at = nullptr) const {
    if (at == nullptr && parser_) at = raptor_parser_get_locator(parser_.get());
    const std::size_t line = at != nullptr ? std::max(at->line, 1) : 1;
    throw support::SyntaxError(
        fmt::format("{}, line {}: {}", name_, line, support::terminal_safe(cause)), line, 1);
  }

  const std::string& name_;
  const StatementHandler& handler_;
  support::CallbackGuard guard_;
  std::size_t anonymous_nodes_ = 0;
  support::CHandle<raptor_world, raptor_free_world> world_;
  support::CHandle<raptor_parser, raptor_free_parser> parser_;
  XmlFeed feed_;  // goes before the world ends libxml2
};

}  // namespace

void parse_rdfxml(PeekableSource& source, const std::string& name, const std::string& base,
                  const StatementHandler& handler) {
  // Making and freeing a Raptor world starts and ends libxml2, which has one state a process.
  static std::mutex libxml2;
  const std::lock_guard lock(libxml2);
  RdfXmlParser(name, base, handler).run(source);
}

}  // namespace pathfinder::loader
