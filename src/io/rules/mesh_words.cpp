#include "io/rules/mesh_words.hpp"

#include <algorithm>

#include "io/rules/headings.hpp"
#include "io/syntax/tokens.hpp"
#include "schema/models/wireless.hpp"

namespace lambdaplan::io {

std::optional<Medium> medium_called(std::string_view word) {
  const std::string own = squashed(word);
  const auto is_one_of = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, own) > 0;
  };
  if (is_one_of({"wifi", "wlan", "wireless", "wirelessbackhaul", "wirelessaccess", "radio",
                 "microwave", "mw", "mmwave", "eband", "rf", "ptmp", "lte"}) ||
      own.ends_with("ghz") || own.starts_with("80211"))
    return Medium::radio;
  if (is_one_of({"wired", "cable", "ethernet", "lan", "fibre", "fiber", "copper", "wire", "coax",
                 "dsl", "gpon", "optical", "darkfibre", "darkfiber", "fibreoptic", "fiberoptic",
                 "opticalfibre", "opticalfiber"}))
    return Medium::cable;
  if (is_one_of({"vpn", "tunnel"})) return Medium::tunnel;
  return std::nullopt;
}

void read_media(CsvTable& links, Reading& reading) {
  if (find_heading(links.header, {key::wired.name})) return;
  for (const std::string_view heading : {"linktype", "medium", "type", "media", "mediatype",
                                         "linkmedium", "technology", "linktechnology"}) {
    const std::optional<std::size_t> column = find_heading(links.header, {heading});
    if (!column) continue;
    const auto has = [&](Medium medium) {
      return std::ranges::any_of(links.rows, [&](const CsvRow& row) {
        return medium_called(row.cells[*column]) == medium;
      });
    };
    const bool has_radio = has(Medium::radio);
    if (!has_radio && (!has(Medium::cable) || reading.is_optical())) continue;
    for (CsvRow& row : links.rows) {
      std::string& cell = row.cells[*column];
      if (const std::optional<Medium> medium = medium_called(cell)) {
        cell = *medium == Medium::radio ? "false" : "true";
      } else if (!has_radio) {
        cell.clear();
      }
    }
    links.header[*column] = key::wired.name;
    return;
  }
}

void read_site_types(CsvTable& sites) {
  const std::optional<std::size_t> column = find_heading(sites.header, {"sitetype", "type"});
  const auto is_served = [&](const CsvRow& row) {
    const std::string type = squashed(row.cells[*column]);
    return type == "dn" || type == "cn";
  };
  if (!column || find_heading(sites.header, {key::mesh_gateway.name}) ||
      std::ranges::none_of(sites.rows, is_served))
    return;
  for (CsvRow& row : sites.rows)
    row.cells[*column] = squashed(row.cells[*column]) == "pop" ? "true" : "";
  sites.header[*column] = key::mesh_gateway.name;
}

}  // namespace lambdaplan::io
