#include "report/explorer.hpp"

#include <algorithm>

#include "report/assets.hpp"
#include "report/markup.hpp"
#include "report/page_data.hpp"
#include "report/pictures.hpp"
#include "report/scales.hpp"

namespace lambdaplan::report {
namespace {

std::string answer_card(const Atlas& atlas, const Answer& answer) {
  std::string items;
  for (const Answer::Item& item : answer.items) {
    items += fmt::format("<li{}><span>{}</span> <b>{}</b></li>",
                         item.row ? fmt::format(R"( data-item="{}")", atlas.item(*item.row)) : "",
                         escaped(item.text), escaped(item.figure));
  }
  return fmt::format("<article{}><h2>{}</h2><strong>{}</strong>\n{}<ol>{}</ol></article>\n",
                     answer.is_pinned && !items.empty() ? R"( class="pinned")" : "",
                     escaped(answer.question), escaped(answer.headline), caption(answer.detail),
                     items);
}

std::string answer_cards(const Atlas& atlas) {
  std::string cards;
  for (const Answer& answer : atlas.content.answers) cards += answer_card(atlas, answer);
  return fmt::format("<div class=\"answers\">{}</div>\n", cards);
}

std::string still_figure(const Atlas& atlas, const Layer& layer) {
  return fmt::format("<figure>{}<figcaption>{}{}</figcaption></figure>\n", draw(atlas, layer),
                     legend(line_swatches(bands_of(layer.frames.front().scale, layer))),
                     caption(layer.caption));
}

/// For a page without its script, which otherwise puts a switch in their place.
std::string further_layers(const Atlas& atlas) {
  // More would be a tangle.
  constexpr std::size_t most_strokes = 1000;
  std::string sections;
  for (const Layer& layer : std::span(atlas.content.layers).subspan(1)) {
    if (layer.frames.front().strokes.size() <= most_strokes) {
      sections += section(layer.name, still_figure(atlas, layer));
    }
  }
  return sections;
}

std::string shortlist_section(const Atlas& atlas, const Shortlist& list) {
  constexpr std::size_t most_rows = 8;
  const Sheet& sheet = atlas.content.table(list.table);
  Table table{"", list.columns.empty() ? sheet.header : list.columns};
  std::vector<int> items;
  for (const int row : std::span(list.rows).first(std::min(list.rows.size(), most_rows))) {
    items.push_back(atlas.item({sheet.name, row}));
    List& cells = table.rows.emplace_back();
    for (const std::string& column : table.header) {
      cells.push_back(
          sheet.rows[row].at(std::ranges::find(sheet.header, column) - sheet.header.begin()));
    }
  }
  const std::string more = list.rows.size() > most_rows
                               ? fmt::format("These are the first {} of {}.", most_rows,
                                             readable(static_cast<double>(list.rows.size())))
                               : "";
  return section(list.title, html_table(table, items) + caption(more));
}

std::string picture_section(const Atlas& atlas, const Picture& picture) {
  const auto draw_any = [&]<class Drawing>(const Drawing& drawing) {
    if constexpr (std::is_same_v<Drawing, Curves>) {
      return draw(drawing);
    } else {
      return draw(atlas, drawing);
    }
  };
  return section(picture.title, std::visit(draw_any, picture.content));
}

}  // namespace

std::string explorer_page(const Atlas& atlas, std::string_view title, std::string_view subtitle,
                          std::string_view leading, std::string_view closing) {
  const Content& content = atlas.content;
  // The script's table opens with the fullest links, so their shortlist would only repeat it.
  std::string stills;
  std::string sections;
  for (const Shortlist& list : content.shortlists) {
    const bool is_repeated = list.table == "links" && stills.empty() &&
                             std::ranges::count(content.table("links").header, "load_change") == 0;
    (is_repeated ? stills : sections) += shortlist_section(atlas, list);
  }
  for (const Picture& picture : content.pictures) sections += picture_section(atlas, picture);
  const std::string body = fmt::format(
      R"({}<main>{}<section id="map" aria-label="Map">{}</section>
<div id="findings">{}<section id="tables" aria-label="Tables" hidden></section>
<div class="still">{}</div>{}<div class="still">{}</div>{}</div></main>
)",
      note_lists(content.notes), answer_cards(atlas), still_figure(atlas, content.layers.front()),
      leading, stills, sections, further_layers(atlas), closing);
  return html_page(title, subtitle, body, page_data(atlas));
}

std::string explorer_excerpt(const Atlas& atlas, std::string_view title,
                             std::string_view subtitle) {
  // A notebook would take a name with dollar signs for a formula.
  return fmt::format(
      "<div class=\"lambdaplan excerpt tex2jax_ignore "
      "mathjax_ignore\"><style>{}</style>\n<h1>{}</h1>{}{}{}{}</div>\n",
      summary_style.text, escaped(title), caption(subtitle), note_lists(atlas.content.notes),
      answer_cards(atlas), still_figure(atlas, atlas.content.layers.front()));
}

}  // namespace lambdaplan::report
