#include "io/syntax/xml.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/syntax/size_checks.hpp"
#include "io/syntax/tokens.hpp"

namespace lambdaplan::io {
namespace {

constexpr std::string_view xml_space = " \t\n";

std::string without_outer_space(std::string_view text) {
  const std::size_t first = text.find_first_not_of(xml_space);
  return std::string(first == std::string_view::npos
                         ? ""
                         : text.substr(first, text.find_last_not_of(xml_space) + 1 - first));
}

bool is_local_name(std::string_view qualified, std::string_view name) {
  return equal_ignoring_case(qualified.substr(qualified.find(':') + 1), name);
}

/// The entities of HTML 3.2, which GML takes over, stand for the characters from 160 on.
constexpr std::string_view latin1_entities =
    " nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn "
    "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave "
    "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml "
    "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN "
    "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave "
    "iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute "
    "ucirc uuml yacute thorn yuml ";

/// XML knows those only by their numbers.
std::string with_entities_numbered(std::string_view text) {
  constexpr std::size_t longest_entity = 8;
  std::string numbered;
  for (std::size_t at = 0; at < text.size(); ++at) {
    numbered += text[at];
    const std::size_t length = text[at] == '&' ? text.substr(at + 1, longest_entity).find(';') : 0;
    if (length == 0 || length == std::string_view::npos) continue;
    const std::size_t found =
        latin1_entities.find(fmt::format(" {} ", text.substr(at + 1, length)));
    if (found == std::string_view::npos) continue;
    numbered += fmt::format("#{}", 160 + std::ranges::count(latin1_entities.substr(0, found), ' '));
    at += length;
  }
  return numbered;
}

}  // namespace

bool is_xml(std::string_view text) {
  const std::size_t first = text.find_first_not_of(xml_space);
  return first != std::string_view::npos && text[first] == '<';
}

std::string with_entities_decoded(std::string_view text) {
  if (text.find('&') == std::string_view::npos) return std::string(text);
  pugi::xml_document document;
  const std::string tag = fmt::format("<a b=\"{}\"/>", with_entities_numbered(text));
  const bool parsed =
      document.load_buffer(tag.data(), tag.size(), pugi::parse_escapes, pugi::encoding_utf8);
  return std::string(parsed ? document.first_child().first_attribute().value() : text);
}

XmlDocument::XmlDocument(std::string_view text) : text_(text) {
  require_few(text, "<node ", limits::nodes, "nodes");
  for (const std::string_view tag : {"<link ", "<edge "}) {
    require_few(text, tag, limits::links, "links");
  }
  for (const std::string_view tag : {"<demand ", "<demandEntry "}) {
    require_few(text, tag, limits::demands, "demands");
  }
  const pugi::xml_parse_result result =
      document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    const bool at_end = text.find_first_of("<>", result.offset + 1) == std::string_view::npos;
    refuse("{}: bad XML: {}{}", place_at(result.offset), result.description(),
           at_end ? "; is the file truncated?" : "");
  }
  if (!root().next_sibling().empty()) {
    fail(root().next_sibling(), "a second document follows the first");
  }
}

bool XmlDocument::is_named(Tag element, std::string_view name) {
  return element.type() == pugi::node_element && is_local_name(element.name(), name);
}

Tag XmlDocument::optional_child(Tag parent, std::string_view name) const {
  Tag found;
  for (const Tag candidate : parent.children()) {
    if (!is_named(candidate, name)) continue;
    if (!found.empty()) {
      fail(candidate, fmt::format("a second <{}> in <{}>", name, printable(parent.name())));
    }
    found = candidate;
  }
  return found;
}

Tag XmlDocument::child(Tag parent, std::string_view name) const {
  const Tag found = optional_child(parent, name);
  if (found.empty()) fail(parent, fmt::format("<{}> has no <{}>", printable(parent.name()), name));
  return found;
}

std::vector<Tag> XmlDocument::children(Tag parent, std::string_view name) const {
  std::vector<Tag> found;
  for (const Tag candidate : parent.children()) {
    if (!is_named(candidate, name)) {
      fail(candidate, fmt::format("expected <{}> in <{}>", name, printable(parent.name())));
    }
    found.push_back(candidate);
  }
  return found;
}

std::vector<Tag> XmlDocument::all_named(Tag parent, std::string_view name) {
  std::vector<Tag> found;
  for (const Tag candidate : parent.children()) {
    if (is_named(candidate, name)) found.push_back(candidate);
  }
  return found;
}

std::vector<Tag> XmlDocument::all_within(Tag ancestor, std::string_view name) {
  std::vector<Tag> found;
  // The library's walk needs no stack, however deep the document is.
  ancestor.find_node([&](Tag candidate) {
    if (is_named(candidate, name)) found.push_back(candidate);
    return false;
  });
  return found;
}

std::string XmlDocument::text(Tag element) const {
  std::string joined;
  for (const Tag part : element.children()) {
    if (part.type() == pugi::node_element) {
      fail(part, fmt::format("<{}> must hold only text", printable(element.name())));
    }
    joined += part.value();
  }
  return without_outer_space(joined);
}

std::optional<std::string> XmlDocument::optional_attribute(Tag element, std::string_view name) {
  for (const pugi::xml_attribute candidate : element.attributes()) {
    if (is_local_name(candidate.name(), name)) return without_outer_space(candidate.value());
  }
  return std::nullopt;
}

std::string XmlDocument::attribute(Tag element, std::string_view name) const {
  if (std::optional<std::string> found = optional_attribute(element, name)) {
    return std::move(*found);
  }
  fail(element, fmt::format("<{}> has no attribute {}", printable(element.name()), quote(name)));
}

double XmlDocument::number(Tag element, const Setting& range) const {
  const std::string content = text(element);
  try {
    return *range.parse(content).get<double>();
  } catch (const InputError& error) {
    fail(element, fmt::format("<{}> {}", printable(element.name()), error.what()));
  }
}

double XmlDocument::number(Tag element, std::string_view attribute_name,
                           const Setting& range) const {
  const std::string content = attribute(element, attribute_name);
  try {
    return *range.parse(content).get<double>();
  } catch (const InputError& error) {
    fail(element, fmt::format("{} {}", attribute_name, error.what()));
  }
}

void XmlDocument::fail(Tag element, std::string_view cause) const {
  refuse("{}: {}", place(element), cause);
}

std::string XmlDocument::place_at(std::ptrdiff_t offset) const {
  const std::size_t end = std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text_));
  const auto [first, last] = std::minmax(counted_, end);
  line_ += (end > counted_ ? 1 : -1) * std::ranges::count(text_.substr(first, last - first), '\n');
  counted_ = end;
  return fmt::format("line {}", line_);
}

}  // namespace lambdaplan::io
