#include "report/forms.hpp"

#include <map>

#include "base/text.hpp"
#include "io/syntax/tokens.hpp"
#include "lambdaplan/io.hpp"
#include "report/exports.hpp"
#include "report/pages.hpp"

namespace lambdaplan::report {

Form form_of(const std::filesystem::path& file, Form usual) {
  const std::map<std::string, Form> endings{{".csv", Form::csv},
                                            {".xlsx", Form::xlsx},
                                            {".html", Form::html},
                                            {".htm", Form::html},
                                            {".geojson", Form::geojson}};
  const auto found = endings.find(io::lower_case(file.extension().string()));
  return found != endings.end() ? found->second : usual;
}

void require_form(Form form, const Instance& instance) {
  if (form == Form::csv)
    refuse(
        "a plan is several tables, and no one CSV file; a name that ends in .xlsx holds them all");
  if (form == Form::geojson) require_on_earth(instance);
}

std::string plan_as(Form form, const SavedPlan& plan) {
  if (form == Form::json) return to_json(plan);
  if (plan.instance) require_form(form, *plan.instance);
  return form == Form::xlsx   ? to_xlsx(tables_of(plan))
         : form == Form::html ? to_html(plan)
                              : to_geojson(plan);
}

std::string sweep_as(Form form, Table table) {
  if (form == Form::html) return sweep_page(table);
  table.name = "sweep";
  return form == Form::xlsx ? to_xlsx({table}) : to_csv(table);
}

}  // namespace lambdaplan::report
