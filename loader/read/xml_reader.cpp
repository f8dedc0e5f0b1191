#include "loader/read/xml_reader.hpp"

#include <fmt/core.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>

#include <algorithm>
#include <mutex>
#include <new>
#include <vector>

#include "loader/reader.hpp"
#include "support/c_library.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::size_t kBlockSize = 64 * support::kKibibyte;

/// Entities may make a document this many times larger, and by kFreeGrowth besides.
constexpr std::size_t kMaxGrowth = 100;
constexpr std::size_t kFreeGrowth = 16 * support::kMebibyte;

std::string_view view(const xmlChar* text) {
  return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

XmlName name_of(const xmlChar* local, const xmlChar* prefix, const xmlChar* space) {
  return {view(prefix), view(local), trimmed(view(space))};
}

void free_parser(xmlParserCtxt* parser) {
  xmlFreeDoc(parser->myDoc);  // it holds the entities
  xmlFreeParserCtxt(parser);
}

/// libxml2 prints some faults, such as those of an encoding, besides returning them. This stops
/// that on the calling thread.
class Silence {
 public:
  Silence() { xmlSetGenericErrorFunc(nullptr, ignore); }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence() { xmlSetGenericErrorFunc(context_, handler_); }

 private:
  static void ignore(void*, const char*, ...) {}

  void* context_ = xmlGenericErrorContext;
  xmlGenericErrorFunc handler_ = xmlGenericError;
};

class XmlReader {
 public:
  XmlReader(const std::string& name, XmlHandler& handler) : name_(name), handler_(handler) {
    xmlSAXHandler handlers = {};
    xmlSAXVersion(&handlers, 2);
    handlers.externalSubset = nullptr;
    handlers.resolveEntity = nullptr;
    handlers.processingInstruction = nullptr;
    handlers.reference = nullptr;
    handlers.entityDecl = on_entity;
    handlers.startElementNs = on_start;
    handlers.endElementNs = on_end;
    handlers.characters = handlers.ignorableWhitespace = handlers.cdataBlock = on_text;
    handlers.comment = on_comment;
    handlers.serror = on_error;
    parser_.reset(xmlCreatePushParserCtxt(&handlers, nullptr, nullptr, 0, nullptr));
    if (!parser_) throw std::bad_alloc();
    parser_->_private = this;
    xmlCtxtUseOptions(parser_.get(), XML_PARSE_NOENT | XML_PARSE_NONET);
  }

  /// Takes the next piece, or nothing at the end. The first holds the XML declaration.
  void read(std::string_view bytes) {
    allowance_ += kMaxGrowth * bytes.size();
    ended_ = bytes.empty();
    const int status =
        xmlParseChunk(parser_.get(), bytes.data(), static_cast<int>(bytes.size()), ended_);
    guard_.rethrow();
    if (status != 0 && (parser_->wellFormed == 0 || parser_->disableSAX != 0)) {
      fail("this is not well-formed XML, or not in the encoding that it declares");
    }
  }

 private:
  /// `context` is the parser, or one that it made for an entity.
  template <typename Work>
  static void guarded(void* context, const Work& work) {
    auto* const parser = static_cast<xmlParserCtxt*>(context);
    auto& self = *static_cast<XmlReader*>(parser->_private);
    const auto placed = [&] {
      try {
        work(self);
      } catch (const XmlFault& fault) {
        self.fail(fault.what());
      }
    };
    if (self.guard_.run(placed)) return;
    parser->wellFormed = 0;  // as libxml2 does itself at a fatal error
    parser->disableSAX = 1;
  }

  static void on_error(void* context, xmlError* error) {
    if (error->level < XML_ERR_ERROR || error->code == XML_WAR_NS_URI) return;
    guarded(context, [&](XmlReader& self) {
      const std::string_view message = error->message != nullptr ? error->message : "bad XML";
      if (error->code == XML_ERR_INVALID_CHAR && message.find("UTF-8") != std::string_view::npos) {
        self.fail(
            "this is not UTF-8; the text is probably in Latin-1 or Windows-1252, so start it "
            "with <?xml version=\"1.0\" encoding=\"windows-1252\"?>");
      }
      // libxml2 calls this extra content.
      if (error->code == XML_ERR_DOCUMENT_END && self.ended_) {
        self.fail("the document is empty or cut off");
      }
      self.fail(message.substr(0, message.find('\n')));
    });
  }

  static void on_entity(void* context, const xmlChar* name, int type, const xmlChar* public_id,
                        const xmlChar* system_id, xmlChar* content) {
    guarded(context, [&](XmlReader& self) {
      if (type != XML_INTERNAL_GENERAL_ENTITY && type != XML_INTERNAL_PARAMETER_ENTITY) {
        self.fail(fmt::format("{} is an external entity, and those are not read", view(name)));
      }
      self.has_entities_ = true;
      xmlSAX2EntityDecl(context, name, type, public_id, system_id, content);
    });
  }

  static void on_start(void* context, const xmlChar* local, const xmlChar* prefix,
                       const xmlChar* space, int namespace_count, const xmlChar** namespaces,
                       int attribute_count, int, const xmlChar** attributes) {
    guarded(context, [&](XmlReader& self) {
      // This lifts the limit on CDATA, but also libxml2's own guard against entities.
      if (!self.has_entities_) self.parser_->options |= XML_PARSE_HUGE;
      if (++self.depth_ > kMaxNesting) {
        self.fail(fmt::format("elements nest deeper than the limit of {}", kMaxNesting));
      }
      for (int i = 0; i < namespace_count; ++i) {
        const xmlChar* const* const each = namespaces + 2 * i;
        self.handler_.declare(self.counted(view(each[0])), trimmed(self.counted(view(each[1]))));
      }
      self.attributes_.clear();
      for (int i = 0; i < attribute_count; ++i) {
        const xmlChar* const* const each = attributes + 5 * i;
        self.counted(view(each[0]));
        self.attributes_.push_back({name_of(each[0], each[1], each[2]),
                                    self.counted(support::from_c(each[3], each[4] - each[3]))});
      }
      self.counted(view(local));
      self.handler_.start(name_of(local, prefix, space), self.attributes_);
    });
  }

  static void on_end(void* context, const xmlChar* local, const xmlChar* prefix,
                     const xmlChar* space) {
    guarded(context, [&](XmlReader& self) {
      --self.depth_;
      self.handler_.end(name_of(local, prefix, space));
    });
  }

  static void on_text(void* context, const xmlChar* text, int size) {
    guarded(context, [&](XmlReader& self) {
      self.handler_.text(self.counted(support::from_c(text, size)));
    });
  }

  static void on_comment(void* context, const xmlChar* text) {
    guarded(context, [&](XmlReader& self) { self.handler_.comment(self.counted(view(text))); });
  }

  /// Takes `text` and the markup around it off the allowance.
  std::string_view counted(std::string_view text) {
    constexpr std::size_t kMarkup = 4;
    if (text.size() + kMarkup > allowance_) {
      fail(fmt::format("entities make the document more than {} times as large", kMaxGrowth));
    }
    allowance_ -= text.size() + kMarkup;
    return text;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    const std::size_t line = std::max(xmlSAX2GetLineNumber(parser_.get()), 1);
    const std::size_t column = std::max(xmlSAX2GetColumnNumber(parser_.get()), 1);
    throw support::SyntaxError(fmt::format("{}, line {}, column {}: {}", name_, line, column,
                                           support::terminal_safe(cause)),
                               line, column);
  }

  const std::string& name_;
  XmlHandler& handler_;
  support::CHandle<xmlParserCtxt, free_parser> parser_;
  support::CallbackGuard guard_;
  std::vector<XmlAttribute> attributes_;
  std::size_t depth_ = 0;
  std::size_t allowance_ = kFreeGrowth;
  bool has_entities_ = false;
  bool ended_ = false;
};

}  // namespace

void read_xml(PeekableSource& source, const std::string& name, XmlHandler& handler) {
  static std::once_flag started;  // libxml2 is thread-safe only after this
  std::call_once(started, xmlInitParser);
  const Silence silence;
  XmlReader reader(name, handler);
  source.peek(kBlockSize);  // so that the first piece is a whole one
  std::string block(kBlockSize, '\0');
  for (std::size_t size = 1; size > 0;) {
    size = source.read(block);
    reader.read({block.data(), size});
  }
}

std::string_view trimmed(std::string_view text) noexcept {
  constexpr std::string_view kSpace = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

}  // namespace pathfinder::loader
