// An .xlsx file is an archive of XML parts (ECMA-376).
#include "io/syntax/workbook.hpp"

#include <algorithm>
#include <map>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "io/syntax/csv.hpp"
#include "io/syntax/encoding.hpp"
#include "io/syntax/tokens.hpp"
#include "io/syntax/xml.hpp"

namespace lambdaplan::io {
namespace {

constexpr Setting row_number{.kind = Kind::whole, .range = {.least = 1, .most = 1U << 20U}};

/// Calls `read(document)`.
void with_part(Archive& archive, const std::string& name, const auto& read) {
  std::string bytes = archive.unpack(name);
  at_place(printable(name), [&] {
    Notes ignored;
    const std::string text = decode_text(std::move(bytes), ignored);
    read(XmlDocument(text));
  });
}

/// Joins its runs, and leaves out their phonetic hints. Excel writes a carriage return as a code.
std::string rich_text(Tag holder) {
  std::string text;
  for (const Tag run : XmlDocument::all_within(holder, "t")) {
    if (XmlDocument::is_named(run.parent(), "rPh")) continue;
    // The parser drops a run that is only white space.
    text += run.first_child().empty() ? " " : run.child_value();
  }
  for (std::size_t at = 0; (at = text.find("_x000D_", at)) != std::string::npos;) {
    text.replace(at, 7, 7, ' ');
  }
  return text;
}

/// Of a reference such as "AB12".
std::size_t column_in(std::string_view reference) {
  constexpr std::size_t most_letters = 3;
  std::size_t column = 0;
  for (const char letter : reference.substr(0, most_letters)) {
    if (letter < 'A' || letter > 'Z') break;
    column = 26 * column + (letter - 'A' + 1);
  }
  if (column == 0) refuse("{} is no reference to a cell", quote(reference));
  return column - 1;
}

/// A cell that is merged with those below it stands for each of them.
class MergedCells {
 public:
  explicit MergedCells(const XmlDocument& xml) {
    for (const Tag tag :
         XmlDocument::all_named(xml.optional_child(xml.root(), "mergeCells"), "mergeCell")) {
      const std::string range = xml.attribute(tag, "ref");
      const std::vector<std::string_view> rows = split_at(range, "ABCDEFGHIJKLMNOPQRSTUVWXYZ:");
      const std::size_t column = column_in(range);
      if (rows.size() != 2 || column != column_in(range.substr(range.find(':') + 1))) continue;
      const auto row = [&](std::string_view text) {
        return as_count(*at_place(xml.place(tag), [&] { return row_number.parse(text); })
                             .get<double>()) -
               1;
      };
      last_rows_[{row(rows[0]), column}] = row(rows[1]);
    }
  }

  void write(SheetWriter& writer, std::size_t row, std::size_t column, const std::string& text) {
    if (const auto start = last_rows_.find({row, column}); start != last_rows_.end())
      open_[column] = {start->second, text};
    // Some programs do not list the cells that a merge covers.
    for (auto each = open_.lower_bound(row == row_ ? column_ + 1 : 0);
         each != open_.end() && each->first < column; ++each) {
      if (row <= each->second.first) writer.add(row, each->first, each->second.second);
    }
    const auto own = open_.find(column);
    writer.add(row, column,
               own != open_.end() && row <= own->second.first ? own->second.second : text);
    row_ = row;
    column_ = column;
  }

 private:
  /// By the first row and the column.
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> last_rows_;
  /// By column: the last row, and the text.
  std::map<std::size_t, std::pair<std::size_t, std::string>> open_;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
};

class XlsxReader {
 public:
  explicit XlsxReader(Archive& archive) : archive_(archive) {}

  std::vector<Sheet> read() {
    with_part(archive_, "xl/_rels/workbook.xml.rels",
              [&](const XmlDocument& xml) { read_relations(xml); });
    std::vector<Sheet> sheets;
    with_part(archive_, "xl/workbook.xml", [&](const XmlDocument& xml) {
      std::vector<Tag> listed = XmlDocument::all_within(xml.root(), "sheet");
      limits::require_within(listed.size(), limits::archive_entries, "sheets");
      std::ranges::stable_partition(listed, [](Tag sheet) {
        return XmlDocument::optional_attribute(sheet, "state").value_or("visible") == "visible";
      });
      for (const Tag sheet : listed) {
        const auto part = parts_.find(xml.attribute(sheet, "id"));
        if (part == parts_.end()) xml.fail(sheet, "the sheet has no part in the archive");
        Sheet& added = sheets.emplace_back(Sheet{xml.attribute(sheet, "name"), ""});
        with_part(archive_, part->second,
                  [&](const XmlDocument& cells) { added.text = text_of(cells); });
      }
    });
    return sheets;
  }

 private:
  void read_relations(const XmlDocument& xml) {
    for (const Tag relation : XmlDocument::all_named(xml.root(), "Relationship")) {
      const std::string target = xml.attribute(relation, "Target");
      const std::string part = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      parts_[xml.attribute(relation, "Id")] = part;
      if (!xml.attribute(relation, "Type").ends_with("/sharedStrings")) continue;
      with_part(archive_, part, [&](const XmlDocument& strings) {
        for (const Tag item : XmlDocument::all_named(strings.root(), "si")) {
          shared_.push_back(rich_text(item));
        }
      });
    }
  }

  [[nodiscard]] std::string cell_text(const XmlDocument& xml, Tag cell) const {
    const std::string type = XmlDocument::optional_attribute(cell, "t").value_or("n");
    if (type == "inlineStr") return rich_text(cell);
    const Tag value = xml.optional_child(cell, "v");
    const std::string text = xml.text(value);
    if (text.empty()) {
      // A program may save a formula without its result, which must not pass for an empty cell.
      const Tag formula = xml.optional_child(cell, "f");
      return formula.empty() || type == "str" ? "" : "=" + xml.text(formula);
    }
    if (type == "b") return text == "1" ? "true" : "false";
    if (type == "s") {
      const Range known{.most = static_cast<double>(shared_.size()) - 1};
      return shared_[as_count(xml.number(value, {.kind = Kind::whole, .range = known}))];
    }
    const std::optional<double> number = type == "n" ? parse_number(text) : std::nullopt;
    return number ? describe(*number) : text;
  }

  std::string text_of(const XmlDocument& xml) {
    SheetWriter writer(written_);
    MergedCells merged(xml);
    std::size_t row = 0;
    for (const Tag tag :
         XmlDocument::all_named(xml.optional_child(xml.root(), "sheetData"), "row")) {
      if (XmlDocument::optional_attribute(tag, "r"))
        row = as_count(xml.number(tag, "r", row_number)) - 1;
      std::size_t column = 0;
      for (const Tag cell : XmlDocument::all_named(tag, "c")) {
        if (const auto reference = XmlDocument::optional_attribute(cell, "r"))
          column = column_in(*reference);
        merged.write(writer, row, column++, cell_text(xml, cell));
      }
      ++row;
    }
    return writer.take();
  }

  Archive& archive_;
  std::map<std::string, std::string> parts_;
  std::vector<std::string> shared_;
  std::size_t written_ = 0;
};

}  // namespace

void SheetWriter::append(std::size_t count, char letter) {
  limits::require_within(written_ += count, limits::unpacked_bytes, "unpacked bytes");
  text_.append(count, letter);
}

void SheetWriter::add(std::size_t row, std::size_t column, std::string_view cell) {
  if (cell.empty()) return;
  if (is_filled_ && std::pair(row, column) <= std::pair(row_, column_)) {
    refuse("row {}: the cells are not in order", row + 1);
  }
  if (row > row_) {
    if (is_filled_ && first_rows_.size() < most_title_lines)
      first_rows_.emplace_back(text_.size(), column_);
    append(row - row_, '\n');
    column_ = 0;
  }
  append(column - column_, '\t');
  // In quotes, so that no other separator splits it.
  append(1, '"');
  for (const char letter : cell) {
    append(letter == '"' ? 2 : 1,
           letter == '\n' || letter == '\r' || letter == '\0' ? ' ' : letter);
  }
  append(1, '"');
  row_ = row;
  column_ = column;
  is_filled_ = true;
  last_column_ = std::max(last_column_, column);
}

std::string SheetWriter::take() {
  // As a spreadsheet does, so that a remark beside a table is in a column without a heading.
  std::ranges::reverse(first_rows_);
  for (const auto& [end, column] : first_rows_) {
    limits::require_within(written_ += last_column_ - column, limits::unpacked_bytes,
                           "unpacked bytes");
    text_.insert(end, last_column_ - column, '\t');
  }
  return std::move(text_);
}

bool is_xlsx(const Archive& archive) { return archive.has("xl/workbook.xml"); }

std::vector<Sheet> read_xlsx(Archive& archive) { return XlsxReader(archive).read(); }

}  // namespace lambdaplan::io
