#include "io/xml.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/size_checks.hpp"
#include "io/tokens.hpp"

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

}  // namespace

bool is_xml(std::string_view text) {
  const std::size_t first = text.find_first_not_of(xml_space);
  return first != std::string_view::npos && text[first] == '<';
}

std::string with_entities_decoded(std::string_view text) {
  if (text.find('&') == std::string_view::npos) return std::string(text);
  pugi::xml_document document;
  const std::string tag = fmt::format("<a b=\"{}\"/>", text);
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

bool XmlDocument::is_named(Element element, std::string_view name) {
  return element.type() == pugi::node_element && is_local_name(element.name(), name);
}

XmlDocument::Element XmlDocument::optional_child(Element parent, std::string_view name) const {
  Element found;
  for (const Element candidate : parent.children()) {
    if (!is_named(candidate, name)) continue;
    if (!found.empty()) {
      fail(candidate, fmt::format("a second <{}> in <{}>", name, printable(parent.name())));
    }
    found = candidate;
  }
  return found;
}

XmlDocument::Element XmlDocument::child(Element parent, std::string_view name) const {
  const Element found = optional_child(parent, name);
  if (found.empty()) fail(parent, fmt::format("<{}> has no <{}>", printable(parent.name()), name));
  return found;
}

std::vector<XmlDocument::Element> XmlDocument::children(Element parent,
                                                        std::string_view name) const {
  std::vector<Element> found;
  for (const Element candidate : parent.children()) {
    if (!is_named(candidate, name)) {
      fail(candidate, fmt::format("expected <{}> in <{}>", name, printable(parent.name())));
    }
    found.push_back(candidate);
  }
  return found;
}

std::vector<XmlDocument::Element> XmlDocument::all_named(Element parent, std::string_view name) {
  std::vector<Element> found;
  for (const Element candidate : parent.children()) {
    if (is_named(candidate, name)) found.push_back(candidate);
  }
  return found;
}

std::string XmlDocument::text(Element element) const {
  std::string joined;
  for (const Element part : element.children()) {
    if (part.type() == pugi::node_element) {
      fail(part, fmt::format("<{}> must hold only text", printable(element.name())));
    }
    joined += part.value();
  }
  return without_outer_space(joined);
}

std::optional<std::string> XmlDocument::optional_attribute(Element element, std::string_view name) {
  for (const pugi::xml_attribute candidate : element.attributes()) {
    if (is_local_name(candidate.name(), name)) return without_outer_space(candidate.value());
  }
  return std::nullopt;
}

std::string XmlDocument::attribute(Element element, std::string_view name) const {
  if (std::optional<std::string> found = optional_attribute(element, name)) {
    return std::move(*found);
  }
  fail(element, fmt::format("<{}> has no attribute {}", printable(element.name()), quote(name)));
}

double XmlDocument::number(Element element, const Setting& range) const {
  const std::string content = text(element);
  try {
    return *range.parse(content).get<double>();
  } catch (const InputError& error) {
    fail(element, fmt::format("<{}> {}", printable(element.name()), error.what()));
  }
}

double XmlDocument::number(Element element, std::string_view attribute_name,
                           const Setting& range) const {
  const std::string content = attribute(element, attribute_name);
  try {
    return *range.parse(content).get<double>();
  } catch (const InputError& error) {
    fail(element, fmt::format("{} {}", attribute_name, error.what()));
  }
}

void XmlDocument::fail(Element element, std::string_view cause) const {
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
