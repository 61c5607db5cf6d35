#include "io/sndlib_text.hpp"

#include <set>

#include "base/ids.hpp"
#include "base/text.hpp"
#include "io/size_checks.hpp"
#include "io/third_party.hpp"
#include "io/tokens.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

constexpr Setting any_number{.range = any_sign};

/// Skips the format line and any title above the first section. False if there is no section.
bool skip_heading(Tokens& tokens) {
  constexpr int longest_heading = 20;
  for (int line = 0; line < longest_heading && !tokens.at_end(); ++line) {
    Tokens ahead = tokens;
    if ((ahead.accept("META") || ahead.accept("NODES")) && ahead.accept("(")) return true;
    tokens.skip_line();
  }
  return false;
}

class SndlibTextReader {
 public:
  SndlibTextReader(std::string_view text, Notes& notes) : tokens_(text), notes_(notes) {}

  Instance read() {
    if (!skip_heading(tokens_)) tokens_.fail("there is no NODES section; is the file truncated?");
    while (!tokens_.at_end()) read_section();
    if (!saw_demands_) {
      notes_.warnings.emplace_back("there is no DEMANDS section; is the file truncated?");
    }
    finish_sndlib(instance_, positions_, unused_, notes_);
    return std::move(instance_);
  }

 private:
  void read_section() {
    if (tokens_.accept("NODES")) {
      read_entries(&SndlibTextReader::read_node);
    } else if (tokens_.accept("LINKS")) {
      read_entries(&SndlibTextReader::read_link);
    } else if (tokens_.accept("DEMANDS")) {
      saw_demands_ = true;
      read_entries(&SndlibTextReader::read_demand);
    } else if (tokens_.accept("META")) {
      // Free text, whose parentheses need not balance: only one that starts a line closes it.
      tokens_.expect("(");
      while (!tokens_.accept(")")) tokens_.skip_line();
    } else if (tokens_.accept("ADMISSIBLE_PATHS")) {
      if (skip_group()) unused_.insert("admissible paths");
    } else {
      tokens_.fail("unknown section " + quote(tokens_.take("a section")));
    }
  }

  void read_entries(void (SndlibTextReader::*read_entry)()) {
    tokens_.expect("(");
    while (!tokens_.accept(")")) (this->*read_entry)();
  }

  /// Says whether the group held anything.
  bool skip_group() {
    tokens_.expect("(");
    if (tokens_.accept(")")) return false;
    for (int depth = 1; depth > 0;) {
      const std::string_view word = tokens_.take("\")\"");
      depth += word == "(" ? 1 : word == ")" ? -1 : 0;
    }
    return true;
  }

  std::string new_id(std::string_view noun, IdIndex& ids, std::size_t index, std::size_t limit) {
    std::string id(tokens_.take(fmt::format("a {} or \")\"", noun)));
    if (id == "(") tokens_.fail(fmt::format("expected a {} id, not \"(\"", noun));
    if (index == limit) tokens_.fail(fmt::format("more {}s than the limit of {}", noun, limit));
    if (!ids.add(id, static_cast<int>(index))) {
      tokens_.fail(fmt::format("duplicate {} id {}", noun, quote(id)));
    }
    return id;
  }

  void read_node() {
    instance_.nodes.push_back({new_id("node", nodes_, instance_.nodes.size(), limits::nodes), {}});
    Position& position = positions_.emplace_back();
    if (tokens_.accept("(")) {
      position = {tokens_.number("a longitude", any_number),
                  tokens_.number("a latitude", any_number)};
      tokens_.expect(")");
    }
    end_entry();
  }

  Connection read_ends(std::string_view noun, std::string id) {
    const auto end = [&] {
      const std::string name(tokens_.take("a node"));
      const std::optional<int> node = nodes_.find(name);
      if (!node && !tokens_.at_end()) {
        tokens_.fail(fmt::format("{} {}: unknown node {}", noun, quote(id), quote(name)));
      }
      return node.value_or(0);  // At the end of the file, the next step reports the truncation.
    };
    tokens_.expect("(");
    const int source = end();
    const int target = end();
    tokens_.expect(")");
    return {std::move(id), source, target, {}};
  }

  void read_link() {
    instance_.links.push_back(
        read_ends("link", new_id("link", links_, instance_.links.size(), limits::links)));
    while (tokens_.line_goes_on() && tokens_.peek() != "(" && tokens_.peek() != ")") {
      if (tokens_.number("a link's capacity or cost", key::value) > 0) {
        unused_.insert("link capacities and costs");
      }
    }
    if (tokens_.peek() == "(" && skip_group()) unused_.insert("capacity modules");
    end_entry();
  }

  void read_demand() {
    Demand demand =
        read_ends("demand", new_id("demand", demands_, instance_.demands.size(), limits::demands));
    const std::string name = "demand " + quote(demand.id);
    if (tokens_.number("the routing unit of " + name, key::value) != 1) {
      unused_.insert("routing units");
    }
    demand.fields.set(key::value.name, tokens_.number("the value of " + name, key::value));
    if (!tokens_.accept("UNLIMITED")) {
      tokens_.number("the path length limit of " + name, key::count);
      unused_.insert("path length limits");
    }
    instance_.demands.push_back(std::move(demand));
    end_entry();
  }

  void end_entry() {
    if (tokens_.line_goes_on() && tokens_.peek() != ")") {
      tokens_.fail(fmt::format("unexpected {} at the end of the line", quote(tokens_.peek())));
    }
  }

  Tokens tokens_;
  Notes& notes_;
  Instance instance_;
  std::vector<Position> positions_;
  IdIndex nodes_;
  IdIndex links_;
  IdIndex demands_;
  std::set<std::string> unused_;
  bool saw_demands_ = false;
};

}  // namespace

bool is_sndlib_text(std::string_view text) {
  Tokens tokens(text);
  return equal_ignoring_case(tokens.peek(), "?SNDlib") || skip_heading(tokens);
}

Instance read_sndlib_text(std::string_view text, Notes& notes) {
  const auto entries_of = [&](std::string_view heading) {
    const std::string_view rest = text.substr(std::min(text.size(), text.find(heading)));
    return rest.empty() ? rest : rest.substr(heading.size(), rest.find("\n)") - heading.size());
  };
  require_few_lines(entries_of("\nLINKS ("), limits::links, "links");
  require_few_lines(entries_of("\nDEMANDS ("), limits::demands, "demands");
  return SndlibTextReader(text, notes).read();
}

}  // namespace lambdaplan::io
